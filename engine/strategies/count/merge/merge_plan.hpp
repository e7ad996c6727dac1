#pragma once

// What count-merge asks next. All of it is decided by integers and a generator with a fixed seed.

#include "strategies/count/merge/skeleton.hpp"

namespace wordrec::strategy {

/// What some queries with sectors came to.
struct Yield {
  std::size_t sectors = 0, undecided_sectors = 0, comparisons = 0;

  void add(const Yield& other) {
    sectors += other.sectors;
    undecided_sectors += other.undecided_sectors;
    comparisons += other.comparisons;
  }
};

/// Chooses, for each step of one merge, between a round of queries with sectors and reading a pair.
class MergePlan {
 public:
  explicit MergePlan(const Alignment& alignment);

  /// The number of queries in the next round, or 0 if a pair is to be read.
  [[nodiscard]] std::size_t plan_round();
  /// For that round.
  [[nodiscard]] const Skeleton& skeleton() const { return *skeleton_; }
  [[nodiscard]] Random random_for(std::size_t lane) const { return Random(mix(sectors_left_, lane)); }
  void note_round(std::size_t lanes, const Yield& yield);

  /// An open comparison, whose two letters are the pair to read.
  [[nodiscard]] Comparison plan_pair();
  void note_pair(std::size_t open_ones, std::size_t queries);

 private:
  [[nodiscard]] bool cut_skeleton();
  void adjust_depth();
  [[nodiscard]] std::size_t hole() const { return depth_ * alignment_.host.word.size() / typical_count_; }
  /// Reads pairs for a while, and twice as long if the sectors then fail again.
  void back_off();

  const Alignment& alignment_;
  Random random_{0};
  std::size_t pairs_;
  /// How often a typical letter of the host occurs in all, and in one hole.
  std::size_t typical_count_ = 0, depth_ = 0;
  Yield at_this_depth_;
  std::size_t anchor_eighths_;
  std::optional<Skeleton> skeleton_;
  std::size_t skeleton_uses_ = 0;
  /// A merge asks at most one query with sectors for each of its pairs, which gives the proved bound.
  std::size_t sectors_left_ = 0;
  std::size_t pairs_due_ = 1, pause_ = 1;
  /// About how many comparisons the last pair decided for each query.
  std::size_t pair_yield_ = 1;
};

}  // namespace wordrec::strategy
