#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "kernel/simd/dispatch.hpp"
#include "kernel/subwords/subword_count.hpp"
#include "support/numbers/integer_math.hpp"
#include "support/numbers/share.hpp"
#include "support/text/options.hpp"
#include "support/threads/parallel.hpp"
#include "support/threads/scopes.hpp"
#include "wordrec/count.hpp"
#include "wordrec/error.hpp"
#include "words/letters.hpp"

namespace wordrec::kernel {
namespace {

/// Level l counts the k^l patterns of l letters. The last letter is the most significant, so that one
/// letter of the word adds a whole level to a contiguous part of the next.
template <class Count>
using Levels = std::vector<std::vector<Count>>;

template <class Count>
Levels<Count> deck_of_empty_word(std::size_t k, std::size_t length) {
  Levels<Count> levels(length + 1);
  for (std::size_t level = 0, size = 1; level <= length; ++level, size *= k) levels[level].resize(size);
  levels[0][0] = 1;
  return levels;
}

void add_product(Uint128& sum, Uint128 a, std::uint64_t b) { sum += a * b; }

void add_product(mpz_class& sum, const mpz_class& a, Uint128 b) {
  const std::array<mp_limb_t, 2> limbs{static_cast<mp_limb_t>(b), static_cast<mp_limb_t>(b >> 64)};
  mpz_t two_limbs;
  mpz_addmul(sum.get_mpz_t(), a.get_mpz_t(), mpz_roinit_n(two_limbs, limbs.data(), 2));
}

void add_product(mpz_class& sum, const mpz_class& a, std::uint64_t b) {
  mpz_addmul_ui(sum.get_mpz_t(), a.get_mpz_t(), b);
}
void add_product(mpz_class& sum, const mpz_class& a, const mpz_class& b) {
  mpz_addmul(sum.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
}

/// The deck of a concatenation: an occurrence has some letters in the first part and the others in the
/// second.
template <class Sum, class Count>
void append(Levels<Sum>& first, const Levels<Count>& second) {
  for (std::size_t level = first.size() - 1; level > 0; --level) {
    for (std::size_t split = 0; split < level; ++split) {
      auto sum = first[level].begin();
      for (const Count& tail : second[level - split]) {
        if constexpr (std::is_same_v<Sum, mpz_class>) stop_if_cancelled();
        for (const Sum& head : first[split]) add_product(*sum++, head, tail);
      }
    }
  }
}

template <class Count>
void clear(Levels<Count>& levels) {
  for (std::size_t level = 1; level < levels.size(); ++level)
    std::fill(levels[level].begin(), levels[level].end(), 0);
}

/// Sets `deck` to that of a chunk. A large deck would not stay in the first cache, so it is split by the
/// first letters of its patterns into parts that do, and each part takes a pass over the chunk.
void count_chunk(WordView chunk, std::size_t k, Levels<std::uint64_t>& deck) {
  constexpr std::size_t cache_bytes = 24 << 10;
  const Kernels& kernels = active();
  const std::size_t length = deck.size() - 1;
  clear(deck);
  std::vector<std::uint64_t*> levels;
  for (auto& level : deck) levels.push_back(level.data());
  // The parts start at level `top`.
  std::size_t top = length;
  std::size_t part_size = kernels.lanes;
  for (; top > 1 && 8 * (part_size * k + kernels.lanes) <= cache_bytes &&
         deck[top - 2].size() % kernels.lanes == 0;
       --top)
    part_size = part_size * k + kernels.lanes;
  const std::size_t stride = deck[top - 1].size();
  if (8 * deck[length].size() <= cache_bytes || top + 2 > length || chunk.size() < 64 ||
      stride * chunk.size() > 1 << 20) {
    constexpr std::size_t additions_between_stops = 1 << 24;
    const std::size_t step = 1 + additions_between_stops / deck[length - 1].size();
    for (std::size_t at = 0; at < chunk.size(); at += step) {
      stop_if_cancelled();
      kernels.extend_deck(&chunk[at], std::min(step, chunk.size() - at), k, length, levels.data());
    }
    return;
  }

  RawBuffer<std::uint64_t> gains(chunk.size() * stride);
  for (std::size_t at = 0; at < chunk.size(); ++at) {
    std::copy_n(levels[top - 1], stride, &gains[at * stride]);
    kernels.extend_deck(&chunk[at], 1, k, top - 1, levels.data());
  }
  RawBuffer<std::uint64_t> part(part_size);
  for (std::size_t column = 0; column < deck[top].size(); column += kernels.lanes) {
    stop_if_cancelled();
    std::fill(part.begin(), part.end(), 0);
    kernels.extend_subtree(chunk.data(), chunk.size(), k, length - top, static_cast<Letter>(column / stride),
                           &gains[column % stride], stride, part.data());
    const std::uint64_t* counts = part.data();
    for (std::size_t level = top; level <= length; ++level) {
      for (std::size_t at = column; at < deck[level].size(); at += deck[top].size(), counts += kernels.lanes)
        std::copy_n(counts, kernels.lanes, &deck[level][at]);
    }
  }
}

/// Chunks are counted in 64 bits, and joined in 128 for as long as those last. Only that sum costs products
/// of long integers.
Levels<mpz_class> deck_by_chunks(WordView word, std::size_t k, std::size_t length, std::size_t chunk_size,
                                 ProgressReporter reporter) {
  Levels<mpz_class> whole = deck_of_empty_word<mpz_class>(k, length);
  Levels<std::uint64_t> chunk = deck_of_empty_word<std::uint64_t>(k, length);
  if (word.size() <= chunk_size) {
    count_chunk(word, k, chunk);
    append(whole, chunk);
    reporter.advance(1);
    return whole;
  }
  Levels<Uint128> stretch = deck_of_empty_word<Uint128>(k, length);
  const std::size_t stretch_size = longest_safe_chunk(length, word.size(), 128);
  for (std::size_t begin = 0; begin < word.size(); begin += stretch_size) {
    const std::size_t end = std::min(begin + stretch_size, word.size());
    clear(stretch);
    for (std::size_t at = begin; at < end; at += chunk_size) {
      const std::size_t size = std::min(chunk_size, end - at);
      count_chunk(word.subspan(at, size), k, chunk);
      append(stretch, chunk);
      reporter.advance(share_of(size, word.size()));
    }
    append(whole, stretch);
  }
  return whole;
}

std::vector<mpz_class> in_lexicographic_order(std::vector<mpz_class>& counts, std::size_t k,
                                              std::size_t length) {
  std::vector<mpz_class> ordered(counts.size());
  for (std::size_t index = 0; index < counts.size(); ++index) {
    std::size_t reversed = 0;
    for (std::size_t rest = index, i = 0; i < length; ++i, rest /= k) reversed = reversed * k + rest % k;
    ordered[reversed].swap(counts[index]);
  }
  return ordered;
}

}  // namespace

std::size_t deck_size(std::size_t k, std::size_t length) {
  if (length > most_deck_patterns) {
    throw LimitError(
        fmt::format("a deck's patterns have at most {} letters, the limit; use fewer", most_deck_patterns));
  }
  std::size_t size = 1;
  for (std::size_t i = 0; i < length; ++i) {
    if (__builtin_mul_overflow(size, k, &size) || size > most_deck_patterns) {
      throw LimitError(
          fmt::format("a deck of {}^{} patterns is past the limit of {}; use a shorter deck or fewer letters",
                      k, length, most_deck_patterns));
    }
  }
  return size;
}

std::vector<mpz_class> deck(WordView word, std::size_t k, std::size_t length, ProgressReporter reporter) {
  const std::size_t patterns = deck_size(k, length);
  check_letters(word, k);
  if (length > word.size()) return std::vector<mpz_class>(patterns);
  if (k == 1 || length == 0) return {count_subword(word, Word(length, 0))};

  const std::size_t chunk_size = longest_safe_chunk(length, std::min<std::size_t>(word.size(), 1 << 20));
  // A product of long integers costs as much as some fifty additions in vector lanes.
  const double additions = static_cast<double>(word.size()) * static_cast<double>(patterns) *
                           (share_of(1, k - 1) + 50 * share_of(length, chunk_size));
  if (additions > most_additions) {
    throw LimitError(
        fmt::format("a deck of {}^{} patterns in a word of {} letters would take about {:.0e} additions, "
                    "past the limit of {:.0e}{}",
                    k, length, word.size(), additions, most_additions,
                    remedies({"use a shorter deck", "cut the word with " + option("window")})));
  }
  const auto fit_in_memory = static_cast<std::size_t>(most_count_bytes / 256) / patterns;
  const std::size_t count =
      additions < 1e6
          ? 1
          : std::clamp<std::size_t>(word.size() / 4096, 1, std::min(thread_count(), fit_in_memory));
  std::vector<Levels<mpz_class>> pieces(count);
  parallel_for(count, [&](std::size_t i) {
    pieces[i] =
        deck_by_chunks(piece_of(word, i, count), k, length, chunk_size, reporter.part(share_of(1, count)));
  });
  for (std::size_t i = 1; i < count; ++i) append(pieces[0], pieces[i]);
  return in_lexicographic_order(pieces[0][length], k, length);
}

}  // namespace wordrec::kernel

std::vector<mpz_class> wordrec::deck(WordView word, std::size_t alphabet_size, std::size_t pattern_length) {
  const CallScope call;
  return kernel::deck(word, alphabet_size, pattern_length);
}
