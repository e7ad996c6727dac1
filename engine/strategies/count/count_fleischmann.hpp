#pragma once

#include "strategies/count/count.hpp"

namespace wordrec::strategy {

/// After Fleischmann, Lejeune, Manea, Nowotka and Rigo: the counts of 1^i 0, for i from m down to 1, form a
/// triangular system for the blocks s_m .. s_1. The zeros left over are s_0.
struct CountFleischmann {
  static constexpr StrategyInfo info{.name = "count-fleischmann",
                                     .model = Model::count,
                                     .bound = "k+floor((k-1)*n/2)",
                                     .source = "after Fleischmann et al. 2020",
                                     .work = {.per_pair = 70, .per_block = 3, .per_choice = 0.5}};

  static Bound bound(std::size_t n, std::size_t k) { return k + (k - 1) * n / 2; }

  template <CountOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    return solve_by_counts(oracle, k, [](auto& queries, const LetterPair& pair) {
      std::size_t zeros = pair.zeros;
      if (!read_blocks<Side::right>(queries, Phase::groups, pair.ones, zeros)) {
        impossible_answers("a count is too small or too large for the letter counts");
      }
      queries.guess()[0] = static_cast<std::uint32_t>(zeros);
    });
  }
};

}  // namespace wordrec::strategy
