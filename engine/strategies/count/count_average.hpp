#pragma once

#include "strategies/count/count.hpp"

namespace wordrec::strategy {

/// Richomme and Rosenfeld, Theorem 2.2: a random word has no block of 2 log n zeros, so bet on that, read
/// very many blocks to a query, and check the result.
struct CountAverage {
  static constexpr StrategyInfo info{.name = "count-average",
                                     .model = Model::count,
                                     .bound = "NA",
                                     .source = "Richomme and Rosenfeld 2023, section 2",
                                     .work = {.per_pair = 100, .per_block = 50, .per_choice = 0.5}};

  static Bound bound(std::size_t /*n*/, std::size_t /*k*/) { return std::nullopt; }

  template <CountOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    return solve_by_counts(oracle, k, [&](auto& queries, const LetterPair& pair) {
      const std::size_t width = group_width(pair.ones, ceil_times_log2(2, pair.length()));
      const std::size_t left_blocks = pair.ones / 2 + 1;
      std::size_t zeros = pair.zeros;
      if (read_groups<Side::left>(queries, Phase::groups, left_blocks, width, zeros) &&
          read_groups<Side::right>(queries, Phase::groups, pair.ones + 1 - left_blocks, width, zeros) &&
          zeros == 0 && queries.ask_guess(Phase::verify)) {
        return;
      }
      forget_guess(queries);
      solve_pair(oracle, queries, pair, true);
    });
  }
};

}  // namespace wordrec::strategy
