#pragma once

#include "strategies/count/moments/side_moments.hpp"

namespace wordrec::strategy {

/// Ours; docs/theory/log-queries.md has the theorem. Each side of a pair is read from floor(log z) + 2
/// moments, so the queries depend on the letter counts alone.
struct CountLog {
  static constexpr StrategyInfo info{.name = "count-log",
                                     .model = Model::count,
                                     .bound = "k+C(k,2)*(2*floor(log2(n))+4)",
                                     .source = "wordrec",
                                     .work = {.per_pair = 150, .per_block = 400, .per_choice = 0.5},
                                     .since = 2};

  static Bound bound(std::size_t n, std::size_t k) { return k + k * (k - 1) / 2 * (2 * floor_log2(n) + 4); }

  template <CountOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    return solve_by_counts(oracle, k, [&](auto& queries, const LetterPair& pair) {
      const PairLimits limits(pair);
      oracle.both([&](std::size_t index) {
        const auto from = static_cast<Side>(index);
        read_side(queries, {limits, from, blocks_of_side(from, pair.ones), queries.guess()});
      });
      if (!fill_last_block(queries.guess(), pair.ones / 2, pair.zeros))
        impossible_answers("the blocks of a pair of letters have more zeros than there are");
    });
  }

 private:
  template <CountPair PairQueries>
  static void read_side(PairQueries& queries, const PairSide& side) {
    const std::size_t q = sure_moments(side.limits.pair().zeros);
    if (side.blocks <= q) return ask_each_block(queries, side, Phase::blocks);
    SideMoments moments(queries, side, Phase::moments);
    const bool has_guess = side.blocks > 200 && guess_early(moments, side, q);
    moments.ask_up_to(q);
    // Two readings with at most z zeros each cannot share all q moments.
    if (has_guess && moments.fit_guess()) return;
    if (!moments.round()) impossible_answers("no blocks have the moments of a pair of letters");
  }

  /// This only saves time, and changes no query. The first few moments decide most sides, and a right guess
  /// cancels from the others, so that those huge numbers never arise.
  template <CountPair PairQueries>
  static bool guess_early(SideMoments<PairQueries>& moments, const PairSide& side, std::size_t q) {
    const LetterPair& pair = side.limits.pair();
    BlockModel model(pair.zeros, pair.ones);
    // On a long side a search that fails mostly does so early, and costs less than a moment that was not
    // needed.
    constexpr std::size_t long_side = 20'000;
    const std::size_t growth = side.blocks < long_side ? 3 : 7;
    for (std::size_t count = 3 + floor_log2(pair.zeros / pair.ones); count < q; count += 1 + count / growth) {
      moments.ask_up_to(count);
      if (moments.search(0, model)) return true;
    }
    return false;
  }
};

}  // namespace wordrec::strategy
