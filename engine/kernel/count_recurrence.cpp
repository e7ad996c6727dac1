// The recurrence count[j] += count[j - 1] on wide integers whose limbs have room for delayed carries, so
// that an addition is a few vector instructions with no chain between them.

#include <algorithm>
#include <array>

#include "kernel/dispatch.hpp"
#include "kernel/subword_count.hpp"
#include "words/buffer.hpp"
#include "words/integer_math.hpp"

namespace wordrec::kernel {
namespace {

/// Up to here, all rows are worked at the width of the widest and outside the band too: regular loops win.
constexpr std::size_t most_uniform_rows = 96;
constexpr std::size_t letters_per_report = 1 << 14;

class Table {
 public:
  /// Rows 0 to `length`, and after them a zero row and a sink for padded additions.
  explicit Table(std::size_t length)
      : length_(length),
        limbs_(Buffer<std::uint64_t>::filled((length + 3) * stride_, 0)),
        slices_(length + 3, 1) {
    limbs_[0] = 1;
  }

  [[nodiscard]] Rows rows() { return {limbs_.data(), stride_, slices_.data()}; }
  [[nodiscard]] std::size_t widest() const { return widest_; }
  [[nodiscard]] std::size_t sink() const { return length_ + 2; }

  /// Settles the carries of rows `first` to `last`, and widens rows so that, until the next call, each is as
  /// wide as the one before it. Rows past `last` must be zero.
  void carry(std::size_t first, std::size_t last) {
    std::uint32_t least = 1;
    for (std::size_t j = first; j <= length_; ++j) {
      if (j <= last && row(j)[slices_[j] * limbs_per_slice - 1] >> limb_bits != 0) ++slices_[j];
      least = slices_[j] = std::max(slices_[j], least);
      if (least * limbs_per_slice > stride_) widen();
      if (j <= last) active().carry(row(j), least);
    }
    widest_ = least;
  }

  /// For additions that fill every row to the width of the widest.
  void carry_uniformly() {
    std::fill_n(slices_.begin(), length_ + 1, widest_);
    carry(0, length_);
  }

  [[nodiscard]] PrefixCounts counts() {
    PrefixCounts counts(length_ + 1);
    std::vector<std::uint64_t> settled;
    for (std::size_t j = 0; j <= length_; ++j) {
      settled.clear();
      std::uint64_t carry = 0;
      for (std::size_t limb = 0; limb < widest_ * limbs_per_slice; ++limb) {
        carry += row(j)[limb];
        settled.push_back(carry & ((std::uint64_t{1} << limb_bits) - 1));
        carry >>= limb_bits;
      }
      settled.push_back(carry);
      mpz_import(counts[j].get_mpz_t(), settled.size(), -1, 8, 0, 64 - limb_bits, settled.data());
    }
    return counts;
  }

 private:
  std::uint64_t* row(std::size_t j) { return limbs_.data() + j * stride_; }

  void widen() {
    // An odd number of cache lines spreads the rows over all cache sets.
    const std::size_t stride = ((stride_ / limbs_per_slice * 5 / 4 + 1) | 1) * limbs_per_slice;
    auto wider = Buffer<std::uint64_t>::filled((length_ + 3) * stride, 0);
    for (std::size_t j = 0; j <= length_; ++j) std::copy_n(row(j), stride_, wider.data() + j * stride);
    limbs_ = std::move(wider);
    stride_ = stride;
  }

  std::size_t length_;
  std::size_t stride_ = limbs_per_slice;
  Buffer<std::uint64_t> limbs_;
  std::vector<std::uint32_t> slices_;
  std::uint32_t widest_ = 1;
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

/// Every letter gets equally many additions, so that no branch depends on the word.
void run_uniformly(Table& table, const Targets& targets, WordView word, Meter meter) {
  std::size_t count = 0;
  for (std::size_t letter = 0; letter < max_alphabet_size; ++letter)
    count = std::max(count, targets.of(letter).size());
  Buffer<std::uint32_t> offsets(max_alphabet_size * count);
  std::size_t stride = 0;
  for (std::size_t at = 0, reported = 0; at < word.size();) {
    const Rows rows = table.rows();
    if (rows.stride != stride) {
      stride = rows.stride;
      std::fill(offsets.begin(), offsets.end(), static_cast<std::uint32_t>(table.sink() * stride));
      for (std::size_t letter = 0; letter < max_alphabet_size; ++letter) {
        std::uint32_t* offset = offsets.data() + letter * count;
        for (const std::uint32_t row : targets.of(letter))
          *offset++ = static_cast<std::uint32_t>(row * stride);
      }
    }
    at += active().add_rows_along(rows, table.widest(), offsets.data(), count, word.data() + at,
                                  word.size() - at);
    table.carry_uniformly();
    if (at - reported >= letters_per_report)
      meter.advance(share_of(at - std::exchange(reported, at), word.size()));
  }
}

/// Only the rows between the leftmost embedding, above which all is zero, and the rightmost one.
void run_in_band(Table& table, const Targets& targets, WordView word, WordView pattern,
                 std::span<const std::size_t> deadlines, Meter meter) {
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
    if (at % 256 == 255) meter.advance(share_of(256, word.size()));
  }
}

}  // namespace

PrefixCounts count_by_recurrence(WordView word, WordView pattern, std::span<const std::size_t> deadlines,
                                 Meter meter) {
  Table table(pattern.size());
  const Targets targets(pattern);
  if (pattern.size() <= most_uniform_rows && word.size() >= 16 * pattern.size() + 512) {
    run_uniformly(table, targets, word, meter);
  } else {
    run_in_band(table, targets, word, pattern, deadlines, meter);
  }
  return table.counts();
}

}  // namespace wordrec::kernel
