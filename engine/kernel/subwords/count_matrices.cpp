#include <algorithm>
#include <array>
#include <cassert>

#include "kernel/simd/dispatch.hpp"
#include "kernel/subwords/subword_count.hpp"
#include "support/numbers/share.hpp"
#include "support/threads/made_once.hpp"

namespace wordrec::kernel {
namespace {

using Matrices = std::array<std::uint64_t, longest_short_pattern * longest_short_pattern * chunks_per_call>;

/// Multiplies each row by the matrix of one chunk.
void absorb(std::vector<PrefixCounts>& rows, const Matrices& matrices, std::size_t length,
            std::size_t chunk) {
  for (std::size_t start = 0; start < rows.size(); ++start) {
    PrefixCounts& counts = rows[start];
    for (std::size_t end = length; end > start; --end) {
      for (std::size_t from = start; from < end; ++from) {
        mpz_addmul_ui(counts[end - start].get_mpz_t(), counts[from - start].get_mpz_t(),
                      matrices[(from * length + end - 1) * chunks_per_call + chunk]);
      }
    }
  }
}

/// The matrix of a word too short for the lanes, as chunk 0.
void fill_one_matrix(WordView word, WordView pattern, Matrices& matrices) {
  const auto entry = [&](std::size_t i, std::size_t j) -> std::uint64_t& {
    return matrices[(i * pattern.size() + j) * chunks_per_call];
  };
  for (std::size_t j = 0; j < pattern.size(); ++j) {
    for (std::size_t i = 0; i <= j; ++i) entry(i, j) = 0;
  }
  for (const Letter letter : word) {
    for (std::size_t j = pattern.size(); j-- > 0;) {
      if (pattern[j] != letter) continue;
      for (std::size_t i = 0; i < j; ++i) entry(i, j) += entry(i, j - 1);
      ++entry(j, j);
    }
  }
}

}  // namespace

std::size_t longest_safe_chunk(std::size_t length, std::size_t most, std::size_t bits) {
  std::size_t low = std::min<std::size_t>(64, most);
  mpz_class worst;
  while (low < most) {
    const std::size_t size = (low + most + 1) / 2;
    mpz_bin_uiui(worst.get_mpz_t(), size, std::min(length, size / 2));
    if (mpz_sizeinbase(worst.get_mpz_t(), 2) <= bits) {
      low = size;
    } else {
      most = size - 1;
    }
  }
  return low;
}

std::vector<PrefixCounts> count_by_matrices(WordView word, WordView pattern, std::size_t rows,
                                            ProgressReporter reporter) {
  assert(!pattern.empty() && pattern.size() <= longest_short_pattern);
  const auto& chunk_sizes = made_once([] {
    std::array<std::size_t, longest_short_pattern + 1> sizes{};
    // The cap is no power of two, or all lanes would read from one cache set.
    for (std::size_t length = 1; length < sizes.size(); ++length)
      sizes[length] = longest_safe_chunk(length, 20'000);
    return sizes;
  });
  std::vector<PrefixCounts> counts(rows);
  for (std::size_t start = 0; start < rows; ++start) {
    counts[start].resize(pattern.size() - start + 1);
    counts[start][0] = 1;
  }
  const std::size_t total = word.size();
  Matrices matrices;
  while (word.size() >= 8 * chunks_per_call) {
    const std::size_t chunk_size =
        std::min(chunk_sizes[pattern.size()], word.size() / chunks_per_call) / 8 * 8;
    active().chunk_matrices(word.data(), chunk_size, pattern.data(), pattern.size(), matrices.data());
    for (std::size_t chunk = 0; chunk < chunks_per_call; ++chunk)
      absorb(counts, matrices, pattern.size(), chunk);
    word = word.subspan(chunk_size * chunks_per_call);
    reporter.advance(share_of(chunk_size * chunks_per_call, total));
  }
  fill_one_matrix(word, pattern, matrices);
  absorb(counts, matrices, pattern.size(), 0);
  return counts;
}

}  // namespace wordrec::kernel
