#pragma once

#include <numeric>

#include "strategies/count/moments/lean_pair.hpp"

namespace wordrec::strategy {

/// Ours; docs/log-queries.md proves its bounds. It bets that few moments decide each pair, given what the
/// earlier pairs imply, and checks the whole word with one query. If the bet fails, it starts again by
/// rounding alone.
struct CountLean {
  static constexpr StrategyInfo info{"count-lean",
                                     Model::count,
                                     "k+1+C(k,2)*(4*floor(log2(n))+8)",
                                     "wordrec",
                                     {200, 300, 3},
                                     max_wide_alphabet_size,
                                     2};

  static Bound bound(std::size_t n, std::size_t k) {
    return k + 1 + k * (k - 1) / 2 * (4 * floor_log2(n) + 8);
  }

  template <CountOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    return bet_on(oracle, k,
                  [&](PairMerger& merger, LeanReading& bet) { return read_all(oracle, merger, bet); });
  }

  /// Checks the word of read(merger, bet), and starts again if that is wrong or the bet has failed.
  template <CountOracle Oracle, class Read>
  static AnyWord bet_on(Oracle& oracle, std::size_t k, const Read& read) {
    const Buffer<std::uint32_t> counts = ask_letter_counts(oracle, k);
    LeanReading bet;
    std::size_t pairs = 0;
    {
      PairMerger merger(counts.view());
      pairs = merger.pair_count();
      AnyWord word = read(merger, bet);
      if (bet.trust == Trust::sure ||
          (bet.trust == Trust::likely && oracle.ask_word(Phase::verify, word.view())))
        return word;
    }
    // The checks of a careful pair must fit into what the bet has left of its half of the bound.
    const std::size_t n = std::accumulate(counts.begin(), counts.end(), std::size_t{0});
    const bool may_check = bet.queries + pairs * early_moments.size() <= pairs * 2 * sure_moments(n);
    return solve_pairs(oracle, counts.view(), [&](auto& queries, const LetterPair& pair) {
      read_carefully(queries, pair, may_check);
    });
  }

  /// The word, unless the bet fails.
  template <CountOracle Oracle>
  static AnyWord read_all(Oracle& oracle, PairMerger& merger, LeanReading& bet) {
    read_in_rounds(oracle, merger, merger.commonest_first().size(), tuning::lean_caution(merger.pair_count()),
                   bet);
    return bet.trust == Trust::failed ? AnyWord() : merger.word();
  }

  /// Round r places all rarer letters among the occurrences of the r-th commonest. By then, the places of
  /// both letters of such a pair among the commoner letters are known, and limit their order.
  template <CountOracle Oracle>
  static void read_in_rounds(Oracle& oracle, PairMerger& merger, std::size_t rounds, tuning::Caution caution,
                             LeanReading& all) {
    const std::span<const PairMerger::Entry> letters = merger.commonest_first();
    for (std::size_t round = 0; round < rounds && round + 1 < letters.size() && all.trust != Trust::failed;
         ++round) {
      const std::span<const PairMerger::Entry> rarer = letters.subspan(round + 1);
      const auto read_pair = [&](std::size_t index) {
        const LetterPair pair{letters[round].letter, rarer[index].letter, letters[round].count,
                              rarer[index].count};
        const PairLimits limits =
            round == 0 ? PairLimits(pair)
                       : PairLimits(pair, merger.gaps(letters[round]), merger.gaps(rarer[index]));
        auto queries = oracle.pair(pair.zero, pair.one);
        const LeanReading reading = read_lean_pair(oracle, queries, limits, caution);
        if (reading.trust != Trust::failed)
          merger.add(pair, queries.guess());  // Each adds to its own letter.
        return reading;
      };
      for_each_range(oracle, rarer.size(), rarer.size(), [&](std::size_t begin, std::size_t end) {
        LeanReading own;
        for (std::size_t index = begin; index < end; ++index) own.add(read_pair(index));
        oracle.one_at_a_time(0, [&] { all.add(own); });
      });
    }
  }

 private:
  static constexpr std::array<std::size_t, 3> early_moments{4, 8, 16};

  /// As count-log, but it may stop early at a reading that one more query confirms.
  template <CountPair PairQueries>
  static void read_carefully(PairQueries& queries, const LetterPair& pair, bool may_check) {
    const PairLimits limits(pair);
    const std::size_t q = sure_moments(pair.zeros);
    const PairSide left{limits, Side::left, blocks_of_side(Side::left, pair.ones), queries.guess()};
    const PairSide right{limits, Side::right, blocks_of_side(Side::right, pair.ones), queries.guess()};
    SideMoments left_moments(queries, left, Phase::fallback);
    SideMoments right_moments(queries, right, Phase::fallback);
    const auto round_from = [&](std::size_t count) {
      if (left.blocks > 0) left_moments.ask_up_to(count);
      right_moments.ask_up_to(count);
      return (left.blocks == 0 || left_moments.round()) && right_moments.round() &&
             fill_last_block(queries.guess(), left.blocks, pair.zeros);
    };
    for (const std::size_t count : early_moments) {
      if (may_check && count < q && round_from(count) && queries.ask_guess(Phase::fallback)) return;
    }
    if (!round_from(q)) impossible_answers("no blocks have the moments of a pair of letters");
  }
};

}  // namespace wordrec::strategy
