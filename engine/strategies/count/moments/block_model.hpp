#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <span>

#include "support/hints.hpp"
#include "support/numbers/integer_math.hpp"

namespace wordrec::strategy {

/// The means and the spreads of block lengths have so many bits after the point.
inline constexpr int spread_bits = 8;
inline constexpr std::int64_t spread_one = 1 << spread_bits;

/// The cost of each block length: minus the log of its chance, in units of 1/log_unit.
class BlockCosts {
 public:
  /// As if the remaining zeros and ones came in a random order. @pre ones >= 1
  BlockCosts(std::uint64_t zeros, std::uint64_t ones)
      : per_block_(static_cast<std::int32_t>(small_log2(zeros + ones) - small_log2(ones))),
        per_zero_(static_cast<std::int32_t>(small_log2(zeros + ones - 1) - small_log2(zeros))) {}
  BlockCosts() = default;

  /// Real words have far more long blocks than random ones. So a length that would cost more than
  /// `most_geometric_bits` costs at most `tail_bits` + 2 log(length + 1), which is a power law.
  [[nodiscard, gnu::always_inline]] std::int64_t of(std::uint32_t length) const {
    const std::int64_t geometric = per_block_ + std::int64_t{per_zero_} * length;
    // To lift the limit past a cheap length does what a branch would do, which would often miss.
    const std::int64_t lifted = without_branch(
        geometric <= most_geometric_bits * log_unit ? (most_geometric_bits - tail_bits) * log_unit : 0);
    return std::min(geometric, lifted + tail_bits * log_unit + 2 * small_log2(std::uint64_t{length} + 1));
  }

  /// of() for each length from 0 on. @pre there are at most 256.
  void tabulate(std::span<std::int32_t> costs) const;

 private:
  static constexpr std::int32_t most_geometric_bits = 8, tail_bits = 6;

  std::int32_t per_block_ = 0, per_zero_ = 0;
};

/// Learns the lengths of a pair's blocks from those that have been read. The chance of a length is a mixture
/// of their histogram and a prior, of which only the larger term is taken.
class BlockModel {
 public:
  BlockModel(std::uint64_t zeros, std::uint64_t ones);

  void observe(std::span<const std::int32_t> blocks);

  /// `after_empty` tells whether the block before was empty.
  [[nodiscard, gnu::always_inline]] std::int64_t cost(std::uint32_t length, bool after_empty) const {
    if (length >= tabled_lengths) [[unlikely]]
      return untabled_cost(length, after_empty);
    return tabled_[after_empty ? 1 : 0][length];
  }

  /// Of the ordinary blocks, in units of 1/spread_one.
  [[nodiscard]] std::int64_t mean() const { return mean_; }
  [[nodiscard]] std::int64_t deviation() const { return deviation_; }

 private:
  /// Lengths below 16 have a class each, and longer ones two to an octave, up to 2^32.
  static constexpr std::size_t exact_bits = 4, exact_classes = 1 << exact_bits;
  static constexpr std::size_t classes = exact_classes + 2 * (32 - exact_bits);
  static std::size_t class_of(std::uint64_t length) {
    if (length < exact_classes) return length;
    const std::size_t octave = floor_log2(length);
    return exact_classes + 2 * (octave - exact_bits) + (length >> (octave - 1) & 1);
  }
  /// The log of the number of lengths in a class.
  static std::int64_t bits_within(std::size_t index) {
    return static_cast<std::int64_t>(index < exact_classes ? 0
                                                           : (index - exact_classes) / 2 + exact_bits - 1);
  }

  static constexpr std::size_t tabled_lengths = 64;

  struct Learnt {
    std::array<std::array<std::uint64_t, classes>, 2> counts{};
    std::array<std::array<std::int64_t, classes>, 2> costs{};
    std::int64_t prior_penalty = 0;  ///< Minus the log of the prior's share in the mixture.
    std::uint64_t seen = 0, next_update = 0, sum = 0, squares = 0;
  };

  [[nodiscard]] std::int64_t untabled_cost(std::uint32_t length, bool after_empty) const;
  void update();

  std::array<std::array<std::int32_t, tabled_lengths>, 2> tabled_;
  BlockCosts prior_;
  std::int64_t mean_, deviation_;
  std::unique_ptr<Learnt> learnt_;  ///< A short side has none.
};

}  // namespace wordrec::strategy
