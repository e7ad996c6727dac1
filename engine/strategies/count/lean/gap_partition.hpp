#pragma once

// What count-lean knows of a word between its rounds, kept as quicksort keeps it. The letters that are placed
// cut the word into gaps, and each other occurrence is known to lie in one of them. A round splits only the
// gaps that hold its letter, and needs only the pairs that meet in one. That is about n ln k work in all,
// where a pass over every pair takes nk/2.

#include "strategies/count/moments/pair_limits.hpp"

namespace wordrec::strategy {

/// Letters go by their rank, from 0 for the commonest.
class GapPartition {
 public:
  /// No letter is placed, so there is one gap.
  explicit GapPartition(std::span<const PairMerger::Entry> commonest_first);

  /// For each occurrence of a letter that is not placed, where its gap starts in the word.
  [[nodiscard]] std::span<const std::uint32_t> gaps_of(std::size_t rank) const {
    return gaps_.view().subspan(first_[rank], first_[rank + 1] - first_[rank]);
  }
  /// The other letters that share a gap with this one, which is the next to be placed.
  [[nodiscard]] Buffer<std::uint32_t> neighbours_of(std::size_t rank);
  /// Takes the blocks of that letter with one of those. Calls for different ones may run side by side.
  void learn(std::size_t neighbour, const PairSide& whole_pair);
  /// Once all its neighbours have been learnt.
  void place(std::size_t rank);

  /// Once all letters are placed, or all but the last.
  [[nodiscard]] WideLetters word(std::span<const PairMerger::Entry> commonest_first) &&;

 private:
  static constexpr std::size_t occurrences_per_rank = 8;

  [[nodiscard]] std::uint32_t rank_of(std::uint32_t occurrence) const {
    std::uint32_t rank = ranks_[occurrence / occurrences_per_rank];
    while (first_[rank + 1] <= occurrence) ++rank;
    return rank;
  }
  /// Calls visit(start, end, first, count) for each gap that holds the letter, with its occurrences there.
  template <class Visit>
  void for_each_gap_of(std::size_t rank, const Visit& visit) const;

  /// Occurrences are numbered letter by letter. These are the first number of each letter, and the total.
  Buffer<std::uint32_t> first_;
  /// For each occurrence, where its gap starts.
  Buffer<std::uint32_t> gaps_;
  /// For each occurrence, into which part of its gap this round puts it. The letter of the round cuts the gap
  /// into those parts. It is 0 between rounds.
  Buffer<std::uint32_t> parts_;
  /// The letter of every few occurrences, from which rank_of() starts.
  Buffer<std::uint32_t> ranks_;
  /// For each place of the word, an occurrence. Those of a gap are in the order of their numbers.
  Buffer<std::uint32_t> places_;
  /// For each letter, one more than the last rank that it was a neighbour of.
  Buffer<std::uint32_t> met_;
};

}  // namespace wordrec::strategy
