#pragma once

#include <numeric>

#include "strategies/count/lean/gap_partition.hpp"
#include "strategies/count/lean/lean_pair.hpp"

namespace wordrec::strategy {

/// Ours; docs/theory/log-queries.md proves its bounds. It bets that few moments decide each pair, given what
/// the earlier pairs imply, and checks the whole word with one query. If the bet fails, it starts again by
/// rounding alone.
struct CountLean {
  static constexpr StrategyInfo info{.name = "count-lean",
                                     .model = Model::count,
                                     .bound = "k+1+C(k,2)*(4*floor(log2(n))+8)",
                                     .source = "wordrec",
                                     .work = {.per_pair = 500, .per_block = 30, .pairs = Work::Pairs::open},
                                     .since = 2};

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
    const std::span<const PairMerger::Entry> letters = merger.commonest_first();
    const tuning::Caution caution = tuning::lean_caution(merger.pair_count());
    if (is_wide(letters.size())) {
      merger.drop_pairs();
      return read_open_pairs(oracle, letters, caution, bet);
    }
    read_in_rounds(oracle, merger, letters.size(), caution, bet);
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
      // A few long pairs each find these for themselves, so that they take no memory while the pair is read.
      constexpr std::size_t most_shared_places = 1 << 18;
      const bool shares_places = round > 0 && letters[round].count <= most_shared_places;
      const Buffer<std::uint32_t> places =
          shares_places ? merger.places(letters[round]) : Buffer<std::uint32_t>();
      read_round(oracle, rarer.size(), letters[round].count, all, [&](std::size_t index) {
        const LetterPair pair = pair_of(letters[round], rarer[index]);
        const PairLimits limits =
            round == 0
                ? PairLimits(pair)
                : PairLimits(pair, shares_places ? places.view() : merger.places(letters[round]).view(),
                             merger.places(rarer[index]).view());
        auto queries = oracle.pair(pair.zero, pair.one);
        const LeanReading reading = read_lean_pair(oracle, queries, limits, caution);
        if (reading.trust != Trust::failed)
          merger.add(pair, queries.guess());  // Each adds to its own letter.
        return reading;
      });
    }
  }

  /// The same rounds with the same queries, but it never looks at a pair that is closed. It needs more memory
  /// for each letter, which pays where most pairs are.
  template <CountOracle Oracle>
  static AnyWord read_open_pairs(Oracle& oracle, std::span<const PairMerger::Entry> letters,
                                 tuning::Caution caution, LeanReading& all) {
    GapPartition known(letters);
    for (std::size_t round = 0; round + 1 < letters.size(); ++round) {
      const Buffer<std::uint32_t> rarer = known.neighbours_of(round);
      read_round(oracle, rarer.size(), letters[round].count, all, [&](std::size_t index) {
        const LetterPair pair = pair_of(letters[round], letters[rarer[index]]);
        const PairLimits limits = round == 0
                                      ? PairLimits(pair)
                                      : PairLimits(pair, known.gaps_of(round), known.gaps_of(rarer[index]));
        auto queries = oracle.pair(pair.zero, pair.one);
        const LeanReading reading = read_lean_pair(oracle, queries, limits, caution);
        if (reading.trust != Trust::failed)
          known.learn(rarer[index], {limits, Side::left, pair.ones, queries.guess()});
        return reading;
      });
      if (all.trust == Trust::failed) return {};
      known.place(round);
    }
    return std::move(known).word(letters);
  }

 private:
  static LetterPair pair_of(PairMerger::Entry zero, PairMerger::Entry one) {
    return {.zero = zero.letter, .one = one.letter, .zeros = zero.count, .ones = one.count};
  }

  /// Adds up read_pair(index) for so many pairs, whose commoner letter occurs `zeros` times.
  template <CountOracle Oracle, class ReadPair>
  static void read_round(Oracle& oracle, std::size_t pairs, std::size_t zeros, LeanReading& all,
                         const ReadPair& read_pair) {
    constexpr std::size_t zeros_per_task = 4000, zeros_like_a_pair = 100;
    const auto read_range = [&](std::size_t begin, std::size_t end) {
      LeanReading own;
      for (std::size_t index = begin; index < end; ++index) own.add(read_pair(index));
      oracle.one_at_a_time(0, [&] { all.add(own); });
    };
    for_each_range(oracle, pairs, pairs, read_range, 1 + zeros_per_task / (zeros + zeros_like_a_pair));
  }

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
