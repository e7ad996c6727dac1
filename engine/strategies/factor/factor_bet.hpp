#pragma once

#include "strategies/factor/factor.hpp"

namespace wordrec::strategy {

/// Ours, for binary words; docs/theory/proofs.md proves its bound. A long run of zeros is dear to measure. So
/// it first looks for a short word that is not a factor, which serves as well. If all those that it tries are
/// factors, the word has many long runs of ones, and betting on them pays for the measuring.
struct FactorBet {
  static constexpr StrategyInfo info{.name = "factor-bet",
                                     .model = Model::factor,
                                     .bound = "n+ceil(log2(n)/3)+5",
                                     .source = "wordrec",
                                     .most_letters = 2,
                                     .since = 3};

  static Bound bound(std::size_t n, std::size_t k) {
    return n == 0 || k == 1 ? 0 : n + ceil_div(ceil_log2(n), 3) + 5;
  }

  template <FactorOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    using Word = Buffer<typename Oracle::Letter>;
    const std::size_t n = oracle.length();
    if (n == 0 || k == 1) return AnyWord::run(0, n, is_wide(k));
    const std::size_t g = 1 + bisect(0, 2048, [n](std::size_t root) { return root * root * root < n; });
    const auto has_run = [&](std::size_t length) { return oracle.ask_power(Phase::longest_run, 0, length); };
    if (!has_run(4 * g)) return Factor::grow(oracle, k, bisect(0, 4 * g - 1, has_run), false);

    if (const Word absent = find_absent_run(oracle, g); !absent.empty()) {
      auto cursor = oracle.cursor(0, 4 * g);
      walk_to_end(cursor, absent, [](std::size_t /*yeses*/) {});
      return extend_left(cursor, k, n);
    }

    const std::size_t t = bisect(4 * g, n, has_run);
    auto cursor = oracle.cursor(0, t);
    const Word stake = Word::filled(g, 1);
    const auto bet = [&](std::size_t ones) {
      if (ones != g || !cursor.ask_tail(stake.view())) return;
      for (std::size_t won = 0; won < g; ++won) cursor.push(1);
    };
    walk_to_end(cursor, Word(t + 1), bet);
    cursor.enter(Phase::left);
    cursor.turn_left();
    for (std::size_t ones = 0; cursor.size() < n;) {
      const auto letter = cursor.ask_in_turn(k);
      cursor.push(letter);
      bet(ones = letter == 1 ? ones + 1 : 0);
    }
    return cursor.finish();
  }

 private:
  /// The first word 0 1^m 0 with 2g <= m < 3g that is not a factor, or else the empty word.
  template <FactorOracle Oracle>
  static Buffer<typename Oracle::Letter> find_absent_run(Oracle& oracle, std::size_t g) {
    auto cursor = oracle.cursor(0, 1);
    cursor.enter(Phase::longest_run);
    for (std::size_t ones = 2 * g; ones < 3 * g; ++ones) {
      auto run = Buffer<typename Oracle::Letter>::filled(ones + 2, 1);
      run[0] = run[ones + 1] = 0;
      if (!cursor.ask_tail(run.view().subspan(1))) return run;
    }
    return {};
  }

  /// Grows the word to the end of w, by guessing the letters of a word that is not a factor and asking the
  /// opposite ones. After each letter it calls after(yeses), with the number of yeses in a row.
  template <FactorCursor Cursor, class After>
  static void walk_to_end(Cursor& cursor, const Buffer<typename Cursor::Letter>& absent, const After& after) {
    for (std::size_t guessed = 0, yeses = 0; guessed < absent.size();) {
      const auto opposite = static_cast<typename Cursor::Letter>(1 - absent[guessed]);
      const bool yes = cursor.ask(opposite);
      cursor.push(yes ? opposite : absent[guessed]);
      guessed = yes ? 0 : guessed + 1;
      after(yeses = yes ? yeses + 1 : 0);
    }
    cursor.truncate(cursor.size() - absent.size());
    cursor.enter(Phase::suffix);
    for (std::size_t at = 0; at + 1 < absent.size() && cursor.ask(absent[at]); ++at) cursor.push(absent[at]);
  }
};

}  // namespace wordrec::strategy
