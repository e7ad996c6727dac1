#include "strategies/count/moments/search_levels.hpp"

#include "strategies/count/moments/search_tuning.hpp"

namespace wordrec::strategy {
namespace {

/// Bits after the point of a ratio of weights, and those that are kept of it for the mean interference.
constexpr int fall_bits = 30, kept_fall_bits = 20;
constexpr std::int64_t fall_one = std::int64_t{1} << fall_bits;

/// W_{i+1} / W_i for i = block, times 2^fall_bits.
std::int64_t fall_after(const PairSide& side, std::size_t block) {
  const std::uint64_t j = side.blocks - 1 - block;
  return static_cast<std::int64_t>((j << fall_bits) / (side.ones_beyond() + j));
}

}  // namespace

void SearchLevels::make(const PairSide& side, const BlockModel& model, const kernel::MomentFrame& frame,
                        std::int64_t guessed) {
  const std::size_t begin = frame.extent().begin;
  const bool is_free = side.limits.is_free();
  levels_.grow_to(frame.depth());
  std::size_t depth = 0;
  for (const Stretch& stretch : stretches_of(side, frame)) {
    std::int64_t mean_interference = 0;
    std::int64_t inverse_deviation = stretch.inverse_deviation;
    if (is_free) {
      // The sign of what a filter lets through is that of (-1)^(q+1).
      mean_interference = (frame.moments() % 2 == 1 ? 1 : -1) *
                          (model.mean() * (stretch.let_through >> (fall_bits - kept_fall_bits)) >>
                           (kept_fall_bits + spread_bits - kernel::ratio_bits));
      inverse_deviation = inverse_deviation / model.deviation() + 1;
    }
    for (; depth < stretch.end; ++depth) {
      SearchLevel& level = levels_[depth];
      level.filter = &stretch.filter;
      level.gain = stretch.gain;
      level.mean_interference = mean_interference;
      level.inverse_deviation = inverse_deviation;
      level.upper = side.limits.pair().zeros;
      level.guess = is_free ? 0 : side.guessed(begin + depth);
      level.guessed_before = std::exchange(guessed, guessed + level.guess);
    }
  }
  if (!is_free) add_limits(side, frame.extent(), guessed);
}

const std::vector<SearchLevels::Stretch>& SearchLevels::stretches_of(const PairSide& side,
                                                                     const kernel::MomentFrame& frame) {
  const std::optional<std::size_t> slot = kernel::slot_of_short_side(side.ones_beyond(), side.blocks);
  Stretches& stretches = slot ? short_sides_[*slot] : stretches_;
  if (std::exchange(stretches.moments, frame.moments()) == frame.moments() && slot) return stretches.all;
  stretches.all.clear();
  const std::size_t begin = frame.extent().begin;
  for (std::size_t depth = 0, end = 0; depth < frame.depth(); depth = end) {
    // The ratio of neighbouring weights changes slowly, so one filter serves many blocks.
    const std::size_t served = 1 + (side.blocks - 1 - begin - depth) / tuning::blocks_left_per_filter_block;
    end = std::min(depth + served, frame.depth());
    stretches.all.emplace_back(side, frame.moments(), std::min(begin + (depth + end) / 2, side.blocks - 1),
                               end);
  }
  return stretches.all;
}

SearchLevels::Stretch::Stretch(const PairSide& side, std::size_t q, std::size_t block, std::size_t own_end)
    : end(own_end), let_through(fall_one), filter(q, fall_after(side, block)) {
  const std::int64_t fall = fall_after(side, block);
  // No weight follows the last block's, so that one gains as much as the block before it.
  const auto least_fall = static_cast<std::int64_t>(fall_one / (side.ones_beyond() + 1) + 1);
  gain = static_cast<std::int64_t>(q) * (fall_bits * log_unit - fixed_log2(std::max(fall, least_fall)));
  for (std::size_t a = 0; a < q; ++a) let_through = let_through * fall >> fall_bits;
  inverse_deviation = (fall_one << SearchLevel::inverse_bits) / (let_through + tuning::least_interference);
}

void SearchLevels::add_limits(const PairSide& side, kernel::MomentFrame::Extent extent,
                              std::int64_t guessed) {
  using namespace tuning;
  const std::size_t far = std::min(side.blocks, extent.horizon + limits_look_ahead);
  for (std::size_t block = extent.horizon; block < far; ++block) guessed += side.guessed(block);
  runs_.resize(0);
  runs_.push_back({});  // Before all blocks.
  side.limits.for_each_run(side.side, extent.begin, far,
                           [&](const PairLimits::Run& run) { runs_.push_back(run); });
  const PairLimits::Run* run = &runs_.back();
  std::int64_t most = side.limits.pair().zeros * ratio_one;
  std::int64_t least = -most;
  std::int64_t spread = 0;  // Of the next few blocks about the guess, with `spread_bits` after the point.
  for (std::size_t block = far; block-- > extent.begin; guessed -= side.guessed(block)) {
    run -= block < run->first ? 1 : 0;
    // The guess is right at a closed one.
    const bool is_open = block < run->end;
    const std::int64_t lower = is_open ? run->lower : guessed;
    const std::int64_t upper = is_open ? run->upper : guessed;
    const std::size_t alike = is_open ? run->end - block : 1;
    const auto average = [fall = fall_after(side, block)](std::int64_t own, std::int64_t later) {
      return own * ratio_one + static_cast<std::int64_t>(Int128{later - own * ratio_one} * fall >> fall_bits);
    };
    least = average(lower - guessed, least);
    most = average(upper - guessed, most);
    if (block < extent.horizon) {
      SearchLevel& level = levels_[block - extent.begin];
      level.least = least - ratio_tolerance;
      level.most = most + ratio_tolerance;
      level.lower = static_cast<std::uint32_t>(lower);
      level.upper = static_cast<std::uint32_t>(upper);
      level.alike = alike;
      const std::int64_t own_spread =
          std::min(upper - lower, longest_gap) * own_gap_spread / static_cast<std::int64_t>(alike);
      level.inverse_deviation = level.inverse_deviation / (least_spread + spread + own_spread) + 1;
    }
    spread += ((upper - lower) * spread_one / static_cast<std::int64_t>(alike + 1) - spread) / spread_memory;
  }
}

}  // namespace wordrec::strategy
