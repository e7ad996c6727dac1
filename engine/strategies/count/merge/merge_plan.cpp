#include "strategies/count/merge/merge_plan.hpp"

#include "strategies/count/merge/merge_tuning.hpp"

namespace wordrec::strategy {

MergePlan::MergePlan(const Alignment& alignment)
    : alignment_(alignment),
      pairs_(alignment.host.letters.size() * alignment.guest.letters.size()),
      anchor_eighths_(tuning::first_anchor_eighths) {
  const std::uint64_t length = alignment.host.word.size();
  std::uint64_t squares = 0;
  for (const PairMerger::Entry& letter : alignment.host.letters)
    squares += std::uint64_t{letter.count} * letter.count;
  typical_count_ = squares / length;
  if (alignment.host.letters.size() >= tuning::least_sector_letters(typical_count_)) sectors_left_ = pairs_;
  depth_ = tuning::first_depth(typical_count_);
}

std::size_t MergePlan::plan_round() {
  if (pairs_due_ > 0 || sectors_left_ == 0) return 0;
  const std::size_t holes = ceil_div(typical_count_, depth_);
  if (alignment_.open_comparisons() / holes / pairs_ >= tuning::most_crowding) return 0;
  if ((!skeleton_ || skeleton_uses_ >= tuning::queries_per_skeleton) && !cut_skeleton()) {
    back_off();
    return 0;
  }
  // Clusters of a guests and a hosts have a^2 open comparisons each.
  const std::uint64_t guests = alignment_.open_guests();
  const std::uint64_t clusters = std::min(guests, guests * guests / alignment_.open_comparisons());
  return std::clamp<std::size_t>(clusters / holes / tuning::clusters_per_lane, 1,
                                 std::min(tuning::most_lanes, sectors_left_));
}

bool MergePlan::cut_skeleton() {
  skeleton_uses_ = 0;
  const std::size_t anchor = depth_ * anchor_eighths_ / 8;
  skeleton_.emplace(alignment_, anchor, hole(), random_.below(anchor + hole()));
  if (skeleton_->is_firm()) return true;
  skeleton_.reset();
  if (anchor_eighths_ >= tuning::last_anchor_eighths) return false;
  anchor_eighths_ += anchor_eighths_ / 4;
  return cut_skeleton();
}

void MergePlan::back_off() {
  pairs_due_ = pause_;
  pause_ *= 2;
  skeleton_.reset();
}

/// Deeper holes have larger counts, which seldom divide the answer by chance. But fewer of them fit.
void MergePlan::adjust_depth() {
  const std::size_t percent = 100 * at_this_depth_.undecided_sectors / at_this_depth_.sectors;
  const std::size_t old_depth = depth_;
  if (percent >= tuning::deepen_percent) depth_ = std::min(depth_ + 1 + percent / 25, tuning::most_depth);
  if (percent < tuning::shallow_percent) depth_ = std::max(depth_ - 1, tuning::least_depth);
  if (depth_ != old_depth) skeleton_.reset();
  at_this_depth_ = {};
}

void MergePlan::note_round(std::size_t lanes, const Yield& yield) {
  at_this_depth_.add(yield);
  if (at_this_depth_.sectors >= tuning::sampled_sectors) adjust_depth();
  sectors_left_ -= lanes;
  skeleton_uses_ += lanes;
  if (yield.comparisons < lanes * pair_yield_) {
    back_off();
  } else {
    pause_ = std::max<std::size_t>(1, pause_ / 2);
  }
}

Comparison MergePlan::plan_pair() {
  return alignment_.central_comparison(alignment_.pick_open_guest(0, alignment_.ranges().size(), random_),
                                       random_);
}

void MergePlan::note_pair(std::size_t open_ones, std::size_t queries) {
  pairs_due_ -= std::min<std::size_t>(pairs_due_, 1);
  pair_yield_ = std::max<std::size_t>(1, open_ones / std::max<std::size_t>(1, queries));
}

}  // namespace wordrec::strategy
