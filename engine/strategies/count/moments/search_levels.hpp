#pragma once

#include "kernel/blocks/moment_frame.hpp"
#include "strategies/count/moments/block_model.hpp"
#include "strategies/count/moments/pair_limits.hpp"

namespace wordrec::strategy {

/// One zero, in the fixed point of a frame's ratios and estimates.
inline constexpr std::int64_t ratio_one = std::int64_t{1} << kernel::ratio_bits;
/// More than a frame's rounding.
inline constexpr std::int64_t ratio_tolerance = ratio_one / 1024;

/// A level of the tree that moment_search.hpp describes: what holds for one block, whatever the path to it.
struct SearchLevel {
  static constexpr int inverse_bits = 16;

  const kernel::DigitFilter* filter;
  std::int64_t gain;  ///< The metric's term q log(W_i / W_{i+1}).
  /// The filter also lets a little of the later blocks into an estimate. This interference is about its mean,
  /// give or take a deviation. An error of the estimate, times the inverse over 2^inverse_bits, is that many
  /// deviations in units of 1/log_unit.
  std::int64_t mean_interference, inverse_deviation;
  std::int64_t guess;
  std::uint32_t lower, upper;  ///< The limits on the zeros up to the block's end.
  /// Only under limits. The first moment's ratio, plus the excess of the zeros so far over the guess, lies in
  /// least..most, since it is an average of the excesses to come.
  std::int64_t guessed_before, least, most;
  std::size_t alike;                ///< For an open one: how many of its run are left.
  std::int64_t runner_up_priority;  ///< The search sets this, once it has a path.

  /// The length of the block, in units of 1/ratio_one, as far as what is left of the moments shows it.
  [[nodiscard]] std::int64_t estimate(kernel::DigitFilter::Sum filtered) const {
    return filtered.estimate() + guess * ratio_one - mean_interference;
  }
};

/// The levels of one frame of a side.
class SearchLevels {
 public:
  /// The side's guess has `guessed` zeros before the frame.
  void make(const PairSide& side, const BlockModel& model, const kernel::MomentFrame& frame,
            std::int64_t guessed);

  [[nodiscard]] SearchLevel& operator[](std::size_t depth) { return levels_[depth]; }

 private:
  /// What the levels before `end` share, whatever the word.
  struct Stretch {
    /// For q moments, and weights that fall as they do after `block`.
    Stretch(const PairSide& side, std::size_t q, std::size_t block, std::size_t own_end);

    std::size_t end;
    std::int64_t gain, inverse_deviation;
    std::int64_t let_through;  ///< The share of the later blocks that gets into an estimate.
    kernel::DigitFilter filter;
  };
  struct Stretches {
    std::size_t moments = 0;
    std::vector<Stretch> all;
  };

  const std::vector<Stretch>& stretches_of(const PairSide& side, const kernel::MomentFrame& frame);
  /// Works backwards from some way past the frame. `guessed` counts the guess's zeros up to its horizon.
  void add_limits(const PairSide& side, kernel::MomentFrame::Extent extent, std::int64_t guessed);

  Buffer<SearchLevel> levels_;
  Buffer<PairLimits::Run> runs_;
  Stretches stretches_;
  std::array<Stretches, kernel::short_side_slots> short_sides_;
};

}  // namespace wordrec::strategy
