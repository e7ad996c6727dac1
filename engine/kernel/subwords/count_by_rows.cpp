// The recurrence, one row at a time over a stretch of the word. A row changes only where its own letter
// occurs, and is only as long as its own count, so this does a fraction of the work of all rows in the lanes.

#include <algorithm>
#include <numeric>

#include "kernel/simd/dispatch.hpp"
#include "kernel/subwords/subword_count.hpp"
#include "support/memory/buffer.hpp"
#include "support/numbers/integer_math.hpp"
#include "support/numbers/share.hpp"

namespace wordrec::kernel {
namespace {

/// A row grows by at most 10 bits over the one before, so a limb has room for two rows between carries.
constexpr std::size_t stretch_letters = 960;
constexpr std::size_t growth_bits = 10;
constexpr std::size_t plane_size = stretch_letters / 64;

class RowTable {
 public:
  explicit RowTable(WordView pattern)
      : pattern_(pattern), rows_(pattern.size() + 1), pair_of_row_(pattern.size()) {
    rows_[0] = {1};
    for (std::size_t j = 0; j < pattern.size(); ++j) {
      if (std::find(letters_.begin(), letters_.end(), pattern[j]) == letters_.end())
        letters_.push_back(pattern[j]);
      if (j == 0) continue;
      const std::pair pair(pattern[j - 1], pattern[j]);
      pair_of_row_[j] =
          static_cast<std::size_t>(std::find(pairs_.begin(), pairs_.end(), pair) - pairs_.begin());
      if (pair_of_row_[j] == pairs_.size()) pairs_.push_back(pair);
    }
    ranks_.resize((pairs_.size() + 1) * rank_stride);
  }

  void add(WordView stretch) {
    find_ranks(stretch);
    // Row 0 is 1 throughout. Its ranks, the last ones, are all zero.
    std::size_t limbs = active().lanes;
    std::size_t values_before = 1;
    std::size_t bits = 1;
    before_.resize(limbs);
    std::fill(before_.begin(), before_.end(), 0);
    before_[0] = 1;
    for (std::size_t j = 0; j < pattern_.size(); ++j) {
      std::vector<std::uint64_t>& row = rows_[j + 1];
      bits = std::max(bits + growth_bits, bits_of(row)) + 1;
      if (bits > limbs * sweep_limb_bits)
        lengthen_before(values_before, limbs,
                        ceil_div(bits, sweep_limb_bits * active().lanes) * active().lanes);
      const std::size_t count = counts_[pattern_[j]];
      row.resize(limbs);
      values_.resize((count + 1) * limbs);
      std::copy(row.begin(), row.end(), values_.begin());
      active().sweep_row({before_.data(), &ranks_[(j == 0 ? pairs_.size() : pair_of_row_[j]) * rank_stride],
                          count, limbs, values_.data(), j % 2 == 1});
      std::uint64_t carry = 0;
      for (std::size_t limb = 0; limb < limbs; ++limb, carry >>= sweep_limb_bits) {
        carry += values_[count * limbs + limb];
        row[limb] = carry & ((std::uint64_t{1} << sweep_limb_bits) - 1);
      }
      std::swap(before_, values_);
      values_before = count + 1;
    }
  }

  [[nodiscard]] PrefixCounts counts() const {
    PrefixCounts counts(rows_.size());
    for (std::size_t j = 0; j < rows_.size(); ++j)
      mpz_import(counts[j].get_mpz_t(), rows_[j].size(), -1, 8, 0, 64 - sweep_limb_bits, rows_[j].data());
    return counts;
  }

 private:
  static constexpr std::size_t rank_stride = stretch_letters + buffer_slack / 4;

  static std::size_t bits_of(const std::vector<std::uint64_t>& row) {
    std::size_t used = row.size();
    while (used > 0 && row[used - 1] == 0) --used;
    return used == 0 ? 0 : (used - 1) * sweep_limb_bits + std::bit_width(row[used - 1]);
  }

  /// For each occurrence of a pair's second letter, how many of its first letter come before.
  void find_ranks(WordView stretch) {
    const Kernels& kernels = active();
    for (const Letter letter : letters_)
      counts_[letter] =
          kernels.make_plane(stretch.data(), stretch.size(), letter, &planes_[letter * plane_size]);
    for (std::size_t index = 0; index < pairs_.size(); ++index) {
      const auto [first, second] = pairs_[index];
      std::uint32_t* ranks = &ranks_[index * rank_stride];
      if (first == second) {
        std::iota(ranks, ranks + counts_[first], 0);
      } else {
        kernels.zeros_before_ones(&planes_[first * plane_size], &planes_[second * plane_size],
                                  ceil_div(stretch.size(), 64), ranks);
      }
    }
  }

  void lengthen_before(std::size_t values, std::size_t& limbs, std::size_t longer) {
    values_.resize(values * longer);
    std::fill(values_.begin(), values_.end(), 0);
    for (std::size_t value = 0; value < values; ++value) {
      for (std::size_t limb = 0; limb < limbs; limb += 2)
        std::memcpy(&values_[value * longer + limb], &before_[value * limbs + limb], 16);
    }
    std::swap(before_, values_);
    limbs = longer;
  }

  WordView pattern_;
  std::vector<std::vector<std::uint64_t>> rows_;
  std::vector<Letter> letters_;
  std::vector<std::pair<Letter, Letter>> pairs_;
  std::vector<std::size_t> pair_of_row_;
  std::array<std::size_t, max_alphabet_size> counts_{};
  RawBuffer<std::uint64_t> planes_{max_alphabet_size * plane_size};
  Buffer<std::uint32_t> ranks_;
  RawBuffer<std::uint64_t> before_, values_;
};

}  // namespace

PrefixCounts count_by_rows(WordView word, WordView pattern, ProgressReporter reporter) {
  RowTable table(pattern);
  RawBuffer<Letter> last(stretch_letters);
  for (std::size_t at = 0, stretches = 0; at < word.size(); at += stretch_letters) {
    WordView stretch = word.subspan(at, std::min(stretch_letters, word.size() - at));
    // The kernels read whole vectors, and a caller's word has no slack.
    if (stretch.size() < stretch_letters)
      stretch = {last.data(), std::copy(stretch.begin(), stretch.end(), last.data())};
    table.add(stretch);
    if (++stretches % 256 == 0) reporter.advance(share_of(256 * stretch_letters, word.size()));
  }
  return table.counts();
}

}  // namespace wordrec::kernel
