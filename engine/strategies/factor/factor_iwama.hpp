#pragma once

#include "strategies/factor/factor_skiena.hpp"

namespace wordrec::strategy {

/// After Iwama, Teruyama and Tsuyama, for binary words: the longest run of a random word is within O(1) of
/// log n on average, so gallop from there. That makes n + O(1) queries on average.
struct FactorIwama {
  static constexpr StrategyInfo info{.name = "factor-iwama",
                                     .model = Model::factor,
                                     .bound = "n+2*floor(log2(n))+5",
                                     .source = "after Iwama et al. 2018",
                                     .most_letters = 2};

  static Bound bound(std::size_t n, std::size_t k) {
    return n == 0 || k == 1 ? 0 : n + 2 * floor_log2(n) + 5;
  }

  template <FactorOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    const std::size_t n = oracle.length();
    if (n == 0 || k == 1) return AnyWord::run(0, n, is_wide(k));
    const auto has_run = [&](std::size_t length) { return oracle.ask_power(Phase::longest_run, 0, length); };
    const std::size_t h = std::max<std::size_t>(1, floor_log2(n));
    const std::size_t t = has_run(h)
                              ? h + gallop(n - h, [&](std::size_t more) { return has_run(h + more); })
                              : h - 1 - gallop(h - 1, [&](std::size_t less) { return !has_run(h - less); });
    return grow_from_longest_run(oracle, k, t, [t](auto& cursor) {
      for (std::size_t length = 0; length < t && cursor.ask(0); ++length) cursor.push(0);
    });
  }
};

}  // namespace wordrec::strategy
