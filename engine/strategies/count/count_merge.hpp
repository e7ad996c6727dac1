#pragma once

#include "strategies/count/count_lean.hpp"
#include "strategies/count/merge/merging.hpp"

namespace wordrec::strategy {

/// Ours; docs/theory/merging.md has the method and its proofs. It starts as count-lean, and places all
/// letters among a few *beacons*, the commonest. Then it merges the others up a balanced tree, with many
/// comparisons in each query.
struct CountMerge {
  /// Each letter is in about log k merges.
  static constexpr double merging_work(std::size_t n, std::size_t k) {
    return 1500.0 * static_cast<double>(n * ceil_log2(std::min(n, k)));
  }

  static constexpr StrategyInfo info{.name = "count-merge",
                                     .model = Model::count,
                                     .bound = "k+1+C(k,2)*(4*floor(log2(n))+9)",
                                     .source = "wordrec",
                                     .work = {.per_pair = CountLean::info.work.per_pair,
                                              .per_block = CountLean::info.work.per_block,
                                              .pairs = Work::Pairs::few,
                                              .of_sizes = merging_work},
                                     .since = 3,
                                     .few_letters = tuning::most_unmerged_letters};

  static Bound bound(std::size_t n, std::size_t k) {
    return k + 1 + k * (k - 1) / 2 * (4 * floor_log2(n) + 9);
  }

  template <CountOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    return CountLean::bet_on(oracle, k, [&](PairMerger& merger, LeanReading& bet) -> AnyWord {
      const std::span<const PairMerger::Entry> letters = merger.commonest_first();
      if (letters.size() <= tuning::most_unmerged_letters) return CountLean::read_all(oracle, merger, bet);
      const std::size_t beacons = tuning::beacons(letters[tuning::most_beacons].count);
      const tuning::Caution caution = tuning::merge_caution(letters.size());
      CountLean::read_in_rounds(oracle, merger, beacons, caution, bet);
      if (bet.trust == Trust::failed) return {};
      const SortedLetters others = merge_letters(oracle, merger, letters.subspan(beacons), caution, bet);
      if (bet.trust == Trust::failed) return {};
      return AnyWord::copy_of(others.among(merger.projection(beacons).view()).view(), is_wide(k));
    });
  }
};

}  // namespace wordrec::strategy
