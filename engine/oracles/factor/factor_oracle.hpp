#pragma once

// The two factor models: an answer says whether, or how often, the query is a factor of w.

#include "oracles/factor/ranking.hpp"
#include "oracles/game_oracle.hpp"

namespace wordrec {

/// The strategy's word s, which grows to the right, turns once, and then grows to the left. The queries are
/// given for the right, and mirrored for the left.
template <class T>
concept FactorCursor = requires(T cursor, typename T::Letter a, std::span<const typename T::Letter> tail,
                                std::size_t k, Phase phase, const Ranking& ranking) {
  // s a.
  { cursor.ask(a) } -> std::convertible_to<std::size_t>;
  // s 1, s 2, ..., s (k - 1), until one occurs. Returns its last letter, or 0 if none does.
  { cursor.ask_in_turn(k) } -> std::same_as<typename T::Letter>;
  // s a for the first k letters a of a ranking, until one occurs.
  { cursor.ask_ranked(ranking, k) } -> std::same_as<RankedAnswer>;
  // Whether s tail occurs.
  { cursor.ask_tail(tail) } -> std::same_as<bool>;
  // Whether s occurs.
  { cursor.ask_itself() } -> std::same_as<bool>;

  // Later queries count towards `phase`.
  cursor.enter(phase);
  // These only read or change s; see GrowingWord.
  cursor.push(a);
  cursor.truncate(cursor.size());
  cursor.turn_left();
  { cursor.word() } -> std::same_as<decltype(tail)>;
  { cursor.finish() } -> std::same_as<Buffer<typename T::Letter>>;
};

template <class T>
concept FactorOracle = GameOracle<T> && requires(T oracle, Phase phase, typename T::Letter a, std::size_t i) {
  // a^i, for i >= 1.
  { oracle.ask_power(phase, a, i) } -> std::convertible_to<std::size_t>;

  // n, which these models are told.
  { oracle.length() } -> std::same_as<std::size_t>;
  // s starts as a^i. A game has one cursor at a time.
  { oracle.cursor(a, i) } -> FactorCursor;
};

}  // namespace wordrec
