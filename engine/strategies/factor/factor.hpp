#pragma once

// The steps of section 4 of the paper. Its letter alpha is letter 0, which ask_in_turn gives when all others
// fail.

#include "oracles/factor/factor_oracle.hpp"
#include "strategies/common.hpp"

namespace wordrec::strategy {

/// Extends rightwards until `most` alphas in a row have been guessed. A yes confirms the guesses before it.
template <FactorCursor Cursor>
[[gnu::always_inline]] inline void extend_right(Cursor& cursor, std::size_t k, std::size_t most) {
  for (std::size_t guessed = 0; guessed < most;) {
    const auto letter = cursor.ask_in_turn(k);
    cursor.push(letter);
    // Same as `guessed = letter == 0 ? guessed + 1 : 0`, without a branch that would often be mispredicted.
    guessed = (guessed + 1) & -static_cast<std::size_t>(letter == 0);
  }
}

/// Lemma 4.1. The word is now a suffix that occurs once, so a letter precedes it until it is all of w.
template <FactorCursor Cursor>
[[gnu::always_inline]] inline AnyWord extend_left(Cursor& cursor, std::size_t k, std::size_t n) {
  cursor.enter(Phase::left);
  cursor.turn_left();
  while (cursor.size() < n) cursor.push(cursor.ask_in_turn(k));
  return cursor.finish();
}

/// Richomme and Rosenfeld, Theorem 4.5: find the longest run of alpha, grow it rightwards to the end of w,
/// and then leftwards. Alpha is never asked while growing: it is what remains when the others fail.
struct Factor {
  static constexpr StrategyInfo info{.name = "factor",
                                     .model = Model::factor,
                                     .bound = "(k-1)*(n+2)+ceil(log2(n)/2)+3",
                                     .source = "Richomme and Rosenfeld 2023, section 4"};

  static Bound bound(std::size_t n, std::size_t k) {
    return n == 0 || k == 1 ? 0 : (k - 1) * (n + 2) + ceil_div(ceil_log2(n), 2) + 3;
  }

  template <FactorOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    const std::size_t n = oracle.length();
    if (n == 0 || k == 1) return AnyWord::run(0, n, is_wide(k));
    const auto has_run = [&](std::size_t length) { return oracle.ask_power(Phase::longest_run, 0, length); };
    const std::size_t threshold = ceil_sqrt(16 * n);
    const bool is_long = has_run(threshold);
    const std::size_t t = is_long ? bisect(threshold, n, has_run) : bisect(0, threshold - 1, has_run);
    return grow(oracle, k, t, is_long);
  }

  /// The walk from the longest run of alpha, which has t letters.
  template <FactorOracle Oracle>
  [[gnu::noinline, gnu::flatten]] static AnyWord grow(Oracle& oracle, std::size_t k, std::size_t t,
                                                      bool is_long) {
    const std::size_t n = oracle.length();
    auto cursor = oracle.cursor(0, t);
    // Lemma 4.2: t + 1 guesses in a row must be wrong. Lemma 4.3: for a large t, check every sqrt(n) guesses.
    const std::size_t guesses = is_long ? ceil_sqrt(n) : t + 1;
    do {
      extend_right(cursor, k, guesses);
    } while (is_long && cursor.ask_itself());
    cursor.truncate(cursor.size() - guesses);
    cursor.enter(Phase::suffix);
    while (cursor.ask(0)) cursor.push(0);
    return extend_left(cursor, k, n);
  }
};

}  // namespace wordrec::strategy
