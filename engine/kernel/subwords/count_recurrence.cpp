// The recurrence count[j] += count[j - 1] on long integers whose limbs have room for delayed carries, so
// that an addition is a few vector instructions with no chain between them.

#include <algorithm>
#include <array>

#include "kernel/simd/dispatch.hpp"
#include "kernel/subwords/subword_count.hpp"
#include "support/memory/buffer.hpp"
#include "support/numbers/integer_math.hpp"
#include "support/numbers/share.hpp"

namespace wordrec::kernel {
namespace {

/// The integer whose limbs, `step` apart, may hold delayed carries.
mpz_class from_limbs(const std::uint64_t* limbs, std::size_t count, std::size_t step) {
  RawBuffer<std::uint64_t> settled(count + 1);
  std::uint64_t carry = 0;
  for (std::size_t limb = 0; limb < count; ++limb) {
    carry += limbs[limb * step];
    settled[limb] = carry & ((std::uint64_t{1} << limb_bits) - 1);
    carry >>= limb_bits;
  }
  settled[count] = carry;
  mpz_class value;
  mpz_import(value.get_mpz_t(), settled.size(), -1, 8, 0, 64 - limb_bits, settled.data());
  return value;
}

class Table {
 public:
  /// Rows 0 to `length`.
  explicit Table(std::size_t length)
      : length_(length),
        limbs_(RawBuffer<std::uint64_t>::filled((length + 1) * stride_, 0)),
        slices_(length + 1, 1) {
    limbs_[0] = 1;
  }

  [[nodiscard]] Rows rows() { return {limbs_.data(), stride_, slices_.data()}; }

  /// Settles the carries of rows `first` to `last`, and lengthens rows so that, until the next call, each is
  /// as long as the one before it. Rows past `last` must be zero.
  void carry(std::size_t first, std::size_t last) {
    std::uint32_t least = 1;
    for (std::size_t j = first; j <= length_; ++j) {
      if (j <= last && row(j)[slices_[j] * limbs_per_slice - 1] >> limb_bits != 0) ++slices_[j];
      least = slices_[j] = std::max(slices_[j], least);
      if (least * limbs_per_slice > stride_) grow_stride();
      if (j <= last) active().carry(row(j), least);
    }
    most_slices_ = least;
  }

  [[nodiscard]] PrefixCounts counts() {
    PrefixCounts counts(length_ + 1);
    for (std::size_t j = 0; j <= length_; ++j)
      counts[j] = from_limbs(row(j), most_slices_ * limbs_per_slice, 1);
    return counts;
  }

 private:
  std::uint64_t* row(std::size_t j) { return limbs_.data() + j * stride_; }

  void grow_stride() {
    // An odd number of cache lines spreads the rows over all cache sets.
    const std::size_t stride = ((stride_ / limbs_per_slice * 5 / 4 + 1) | 1) * limbs_per_slice;
    auto longer = RawBuffer<std::uint64_t>::filled((length_ + 1) * stride, 0);
    for (std::size_t j = 0; j <= length_; ++j) std::copy_n(row(j), stride_, longer.data() + j * stride);
    limbs_ = std::move(longer);
    stride_ = stride;
  }

  std::size_t length_;
  std::size_t stride_ = limbs_per_slice;
  RawBuffer<std::uint64_t> limbs_;
  std::vector<std::uint32_t> slices_;
  std::uint32_t most_slices_ = 1;
};

/// For each letter, the rows that it extends, descending.
class Targets {
 public:
  explicit Targets(WordView pattern) : rows_(pattern.size()) {
    for (const Letter letter : pattern) ++ends_[letter];
    for (std::size_t letter = 1; letter < ends_.size(); ++letter) ends_[letter] += ends_[letter - 1];
    std::array<std::uint32_t, max_alphabet_size> next = ends_;
    for (std::size_t j = 0; j < pattern.size(); ++j)
      rows_[--next[pattern[j]]] = static_cast<std::uint32_t>(j + 1);
  }
  [[nodiscard]] std::span<const std::uint32_t> of(std::size_t letter) const {
    return {rows_.data() + (letter == 0 ? 0 : ends_[letter - 1]), rows_.data() + ends_[letter]};
  }

 private:
  std::vector<std::uint32_t> rows_;
  std::array<std::uint32_t, max_alphabet_size> ends_{};
};

/// How many vectors the rows of a pattern take in a LaneTable, or 0 if it is too long for one.
std::size_t vectors_for(WordView pattern) {
  for (const std::size_t vectors : lane_table_sizes) {
    if (pattern.size() <= vectors * active().lanes) return vectors;
  }
  return 0;
}

/// All rows at once, in registers: no address and no branch depends on the word. Returns the LaneTable's
/// limbs.
RawBuffer<std::uint64_t> count_in_lanes(WordView word, WordView pattern, std::size_t vectors,
                                        ProgressReporter reporter) {
  constexpr std::size_t letters_per_report = 1 << 18;
  const std::size_t stride = vectors * active().lanes;
  auto masks = RawBuffer<std::uint8_t>::filled(max_alphabet_size * vectors, 0);
  for (std::size_t j = 0; j < pattern.size(); ++j)
    masks[pattern[j] * vectors + j % vectors] |= static_cast<std::uint8_t>(1U << (j / vectors));
  auto limbs = RawBuffer<std::uint64_t>::filled(2 * stride, 0);
  for (std::size_t at = 0; at < word.size();) {
    const LaneTable table{limbs.data(), limbs.size() / stride - 1, vectors, masks.data()};
    const std::size_t taken =
        active().run_in_lanes(table, word.data() + at, std::min(word.size() - at, letters_per_report));
    at += taken;
    reporter.advance(share_of(taken, word.size()));
    if (std::all_of(limbs.end() - stride, limbs.end(), [](std::uint64_t limb) { return limb == 0; }))
      continue;
    limbs.resize(limbs.size() + stride);
    std::fill(limbs.end() - stride, limbs.end(), 0);
  }
  return limbs;
}

/// The count of the first j + 1 letters.
mpz_class read_lanes(const RawBuffer<std::uint64_t>& limbs, std::size_t vectors, std::size_t j) {
  const std::size_t stride = vectors * active().lanes;
  return from_limbs(&limbs[j % vectors * active().lanes + j / vectors], limbs.size() / stride, stride);
}

/// Only the rows between the leftmost embedding, above which all is zero, and the rightmost one.
PrefixCounts count_in_band(WordView word, WordView pattern, std::span<const std::size_t> deadlines,
                           ProgressReporter reporter) {
  Table table(pattern.size());
  const Targets targets(pattern);
  std::size_t reached = 0;
  std::size_t expired = 0;
  // For each letter, how many of its rows are reached, and how many have expired.
  std::array<std::uint32_t, max_alphabet_size> open{};
  std::array<std::uint32_t, max_alphabet_size> closed{};
  for (std::size_t at = 0; at < word.size(); ++at) {
    const Letter letter = word[at];
    if (reached < pattern.size() && pattern[reached] == letter) ++open[pattern[reached++]];
    while (expired < std::min(reached, deadlines.size()) && deadlines[expired] < at)
      ++closed[pattern[expired++]];
    const std::span<const std::uint32_t> rows = targets.of(letter).last(open[letter]);
    if (active().add_rows(table.rows(), rows.data(), open[letter] - closed[letter]))
      table.carry(expired, reached);
    if (open[letter] - closed[letter] > 64) stop_if_cancelled();
    if (at % 256 == 255) reporter.advance(share_of(256, word.size()));
  }
  return table.counts();
}

}  // namespace

PrefixCounts count_by_recurrence(WordView word, WordView pattern, std::span<const std::size_t> deadlines,
                                 ProgressReporter reporter) {
  const std::size_t vectors = vectors_for(pattern);
  // With eight lanes, the registers hold all rows, which is quicker still.
  if (pattern.size() <= 128 && word.size() >= 4096 && active().lanes < 8)
    return count_by_rows(word, pattern, reporter);
  if (vectors == 0) return count_in_band(word, pattern, deadlines, reporter);
  const RawBuffer<std::uint64_t> limbs = count_in_lanes(word, pattern, vectors, reporter);
  PrefixCounts counts{1};
  for (std::size_t j = 0; j < pattern.size(); ++j) counts.push_back(read_lanes(limbs, vectors, j));
  return counts;
}

std::optional<mpz_class> count_in_one_pass(WordView word, WordView pattern) {
  const std::size_t vectors = vectors_for(pattern);
  if (vectors == 0) return std::nullopt;
  return read_lanes(count_in_lanes(word, pattern, vectors, {}), vectors, pattern.size() - 1);
}

}  // namespace wordrec::kernel
