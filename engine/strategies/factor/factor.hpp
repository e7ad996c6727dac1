#pragma once

// The steps of section 4 of the paper. Its letter alpha is letter 0.

#include <type_traits>

#include "strategies/common.hpp"

namespace wordrec::strategy {

/// Calls body(size), with the size as a compile-time constant for the small alphabets.
template <class Body>
auto with_alphabet_size(std::size_t k, const Body& body) {
  if (k == 2) return body(std::integral_constant<std::size_t, 2>{});
  if (k == 4) return body(std::integral_constant<std::size_t, 4>{});
  return body(k);
}

/// Asks the letters other than alpha in order until a yes. Returns that letter, or alpha if there is none.
template <class Cursor, class Size>
[[gnu::always_inline]] inline Letter next_letter(Cursor& cursor, Size k) {
  if (k > 6) {
    for (std::size_t letter = 1; letter < k; ++letter) {
      if (cursor.ask(static_cast<Letter>(letter))) return static_cast<Letter>(letter);
    }
    return 0;
  }
  // The same queries, where a branch on each answer would cost more than the answers.
  unsigned found = 0;
  unsigned open = 1;
  for (unsigned letter = 1; letter < k; ++letter) {
    const auto yes = static_cast<unsigned>(cursor.ask_if(open != 0, static_cast<Letter>(letter)));
    found += letter * yes;
    open -= yes;
  }
  return static_cast<Letter>(found);
}

/// Extends rightwards until `most` alphas in a row have been guessed. A yes confirms the guesses before it.
template <class Cursor, class Size>
[[gnu::always_inline]] inline void extend_right(Cursor& cursor, Size k, std::size_t most) {
  for (std::size_t guessed = 0; guessed < most;) {
    const Letter letter = next_letter(cursor, k);
    cursor.push(letter);
    guessed = (guessed + 1) & -static_cast<std::size_t>(letter == 0);
  }
}

/// Lemma 4.1. The word is now a suffix that occurs once, so a letter precedes it until it is all of w.
template <class Cursor, class Size>
[[gnu::always_inline]] inline Letters extend_left(Cursor& cursor, Size k, std::size_t n) {
  cursor.enter(Phase::left);
  cursor.turn_left();
  while (cursor.size() < n) cursor.push(next_letter(cursor, k));
  return cursor.finish();
}

/// Richomme and Rosenfeld, Theorem 4.5: find the longest run of alpha, grow it rightwards to the end of w,
/// and then leftwards. Alpha is never asked while growing: it is what remains when the others fail.
struct Factor {
  static constexpr StrategyInfo info{"factor", Model::factor, "(k-1)*(n+2)+ceil(log2(n)/2)+3",
                                     "Richomme and Rosenfeld 2023, section 4"};

  static Bound bound(std::size_t n, std::size_t k) {
    return n == 0 || k == 1 ? 0 : (k - 1) * (n + 2) + ceil_div(ceil_log2(n), 2) + 3;
  }

  template <class Oracle>
  static Letters solve(Oracle& oracle, std::size_t k) {
    const std::size_t n = oracle.length();
    if (n == 0 || k == 1) return Letters::filled(n, 0);
    const auto has_run = [&](std::size_t length) { return oracle.ask_power(Phase::longest_run, 0, length); };
    const std::size_t threshold = ceil_sqrt(16 * n);
    const bool is_long = has_run(threshold);
    const std::size_t t = is_long ? bisect(threshold, n, has_run) : bisect(0, threshold - 1, has_run);
    return with_alphabet_size(k, [&](auto size) { return grow(oracle, size, t, is_long); });
  }

 private:
  template <class Oracle, class Size>
  [[gnu::noinline, gnu::flatten]] static Letters grow(Oracle& oracle, Size k, std::size_t t, bool is_long) {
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
