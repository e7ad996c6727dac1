#pragma once

#include "strategies/factor/factor.hpp"

namespace wordrec::strategy {

/// Appends the longest run of `letter`, up to `most`, that keeps the cursor's word a factor. Returns its
/// length.
template <FactorCursor Cursor>
std::size_t append_run_by_bisection(Cursor& cursor, typename Cursor::Letter letter, std::size_t most) {
  const std::vector<typename Cursor::Letter> run(most, letter);
  const std::size_t length =
      bisect(0, most, [&](std::size_t count) { return cursor.ask_tail(std::span(run).first(count)); });
  for (std::size_t i = 0; i < length; ++i) cursor.push(letter);
  return length;
}

/// The word from the longest run alpha^t. finish_run(cursor) appends the last run of alpha, of at most t.
template <FactorOracle Oracle, class FinishRun>
AnyWord grow_from_longest_run(Oracle& oracle, std::size_t k, std::size_t t, const FinishRun& finish_run) {
  auto cursor = oracle.cursor(0, t);
  // Alpha cannot follow its longest run. If no other letter does, that run ends the word.
  if (const auto first = cursor.ask_in_turn(k); first != 0) {
    cursor.push(first);
    extend_right(cursor, k, t + 1);
    cursor.truncate(cursor.size() - t - 1);
    cursor.enter(Phase::suffix);
    finish_run(cursor);
  }
  return extend_left(cursor, k, oracle.length());
}

/// After Skiena and Sundaram: as `factor`, but with plain bisections for the longest run and for the last
/// one.
struct FactorSkiena {
  static constexpr StrategyInfo info{.name = "factor-skiena",
                                     .model = Model::factor,
                                     .bound = "(k-1)*(n+1)+2*ceil(log2(n+1))",
                                     .source = "after Skiena and Sundaram 1995"};

  static Bound bound(std::size_t n, std::size_t k) {
    return n == 0 || k == 1 ? 0 : (k - 1) * (n + 1) + 2 * ceil_log2(n + 1);
  }

  template <FactorOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    const std::size_t n = oracle.length();
    if (n == 0 || k == 1) return AnyWord::run(0, n, is_wide(k));
    const std::size_t t =
        bisect(0, n, [&](std::size_t length) { return oracle.ask_power(Phase::longest_run, 0, length); });
    return grow_from_longest_run(oracle, k, t, [t](auto& cursor) { append_run_by_bisection(cursor, 0, t); });
  }
};

}  // namespace wordrec::strategy
