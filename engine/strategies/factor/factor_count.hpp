#pragma once

#include <vector>

#include "strategies/factor/factor_skiena.hpp"
#include "support/threads/cancellation.hpp"

namespace wordrec::strategy {

/// The fourth model. As factor-skiena, but counts settle some queries: the letter counts tell which letters
/// are left, and the count of a run caps the longest one. Alpha is the rarest letter, and the others are
/// asked from the commonest of what is left.
struct FactorCount {
  static constexpr StrategyInfo info{.name = "factor-count",
                                     .model = Model::factor_count,
                                     .bound = "(k-1)*(n+2)+3*ceil(log2(n+1))",
                                     .source = "after Skiena and Sundaram 1995",
                                     .work = {.per_choice = 1}};

  static Bound bound(std::size_t n, std::size_t k) {
    return n == 0 || k == 1 ? 0 : (k - 1) * (n + 2) + 3 * ceil_log2(n + 1);
  }

  template <FactorOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    const std::size_t n = oracle.length();
    Stock stock = count_letters(oracle, k);
    if (stock.size() <= 1) return AnyWord::run(stock.empty() ? 0 : stock[0].letter, n, is_wide(k));
    Remaining alpha = stock.back();
    stock.pop_back();
    const std::size_t t = longest_run(oracle, alpha);
    alpha.count -= t;

    auto cursor = oracle.cursor(letter_for<Oracle>(alpha), t);
    const std::size_t guessed = grow_right(cursor, stock, alpha, t);
    finish_suffix(cursor, alpha, guessed);
    grow_left(cursor, stock, alpha);
    return cursor.finish();
  }

 private:
  struct Remaining {
    WideLetter letter;
    std::size_t count;
  };
  /// The letters not yet placed, commonest first.
  using Stock = std::vector<Remaining>;

  template <class User>
  static typename User::Letter letter_for(const Remaining& remaining) {
    return static_cast<typename User::Letter>(remaining.letter);
  }

  static bool commoner(const Remaining& a, const Remaining& b) {
    return a.count != b.count ? a.count > b.count : a.letter < b.letter;
  }

  template <FactorOracle Oracle>
  static Stock count_letters(Oracle& oracle, std::size_t k) {
    Stock stock;
    for (std::size_t index = 0, left = oracle.length(); left > 0; ++index) {
      const auto letter = static_cast<typename Oracle::Letter>(index);
      const std::size_t count = index + 1 == k ? left : oracle.ask_power(Phase::letters, letter, 1);
      if (count > left) impossible_answers("the letter counts add up to more than the length");
      if (count > 0) stock.push_back({letter, count});
      left -= count;
    }
    std::sort(stock.begin(), stock.end(), commoner);
    return stock;
  }

  /// A run of t letters holds t - c + 1 runs of c. So x runs of c mean t < c + x.
  template <FactorOracle Oracle>
  static std::size_t longest_run(Oracle& oracle, Remaining alpha) {
    std::size_t low = 1;
    for (std::size_t high = alpha.count; low < high;) {
      const std::size_t length = std::min(2 * low, (low + high + 1) / 2);
      const std::size_t count = oracle.ask_power(Phase::longest_run, letter_for<Oracle>(alpha), length);
      if (count > 0) low = length;
      high = std::min(high, length + count - 1);
    }
    return low;
  }

  /// From the longest run alpha^t to the end of w and perhaps past it. Alpha is guessed when all others fail,
  /// and a later yes confirms that. Returns how many guesses are left unconfirmed.
  template <FactorCursor Cursor>
  static std::size_t grow_right(Cursor& cursor, Stock& stock, Remaining& alpha, std::size_t t) {
    for (std::size_t guessed = 0;;) {
      if (const std::size_t found = first_yes(cursor, stock, stock.size()); found < stock.size()) {
        alpha.count -= std::exchange(guessed, 0);
        place(cursor, stock, found);
      } else if (guessed < std::min(t, alpha.count) && cursor.size() > t) {
        cursor.push(letter_for<Cursor>(alpha));
        ++guessed;
      } else {
        return guessed;
      }
    }
  }

  /// Keeps those of the last guesses that are right. The word is then a suffix of w that occurs once.
  template <FactorCursor Cursor>
  static void finish_suffix(Cursor& cursor, Remaining& alpha, std::size_t guessed) {
    cursor.truncate(cursor.size() - guessed);
    cursor.enter(Phase::suffix);
    alpha.count -= append_run_by_bisection(cursor, letter_for<Cursor>(alpha), guessed);
  }

  /// Some letter in stock precedes the word, so the last of them need not be asked.
  template <FactorCursor Cursor>
  static void grow_left(Cursor& cursor, Stock& stock, Remaining alpha) {
    cursor.enter(Phase::left);
    cursor.turn_left();
    if (alpha.count > 0) stock.insert(std::upper_bound(stock.begin(), stock.end(), alpha, commoner), alpha);
    while (!stock.empty()) place(cursor, stock, first_yes(cursor, stock, stock.size() - 1));
  }

  /// The first of the first `count` letters in stock that extends the word, or `count`.
  template <FactorCursor Cursor>
  static std::size_t first_yes(Cursor& cursor, const Stock& stock, std::size_t count) {
    stop_if_cancelled();
    std::size_t index = 0;
    while (index < count && cursor.ask(letter_for<Cursor>(stock[index])) == 0) ++index;
    return index;
  }

  template <FactorCursor Cursor>
  static void place(Cursor& cursor, Stock& stock, std::size_t index) {
    cursor.push(letter_for<Cursor>(stock[index]));
    --stock[index].count;
    for (; index + 1 < stock.size() && commoner(stock[index + 1], stock[index]); ++index)
      std::swap(stock[index], stock[index + 1]);
    if (stock.back().count == 0) stock.pop_back();
  }
};

}  // namespace wordrec::strategy
