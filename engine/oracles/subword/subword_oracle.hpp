#pragma once

// The subword model: each answer says whether the query is a scattered subword of w.

#include "oracles/game_oracle.hpp"
#include "oracles/subword/interleaving.hpp"

namespace wordrec {

/// Interleaves a left and a right word into a word p, which starts empty.
template <class T>
concept MergeCursor = requires(T merge, Side side, std::size_t count) {
  // p x y, where x is the next `count` letters of `side`, and y is all that is left of the other side.
  { merge.ask(side, count) } -> std::same_as<bool>;

  // Moves the next letter of `side` to p.
  merge.take(side);
  { merge.remaining(side) } -> std::same_as<std::size_t>;
  // p, followed by what is left.
  { merge.finish() } -> std::same_as<Projection>;
};

template <class T>
concept SubwordOracle = GameOracle<T> && requires(T oracle, WideLetter a, WideLetter b, std::size_t i,
                                                  std::size_t j, const Projection& u, const Projection& v) {
  // a^i.
  { oracle.ask_power(a, i) } -> std::same_as<bool>;
  // b^i a^j.
  { oracle.staircase(a, b).ask(i, j) } -> std::same_as<bool>;

  // The word a^i. It asks nothing.
  { oracle.run(a, i) } -> std::same_as<Projection>;
  // The words must stay as they are until the cursor is finished. An insertion has an endless run of a as its
  // left word.
  { oracle.merge(u, v) } -> MergeCursor;
  { oracle.insertion(a, v) } -> MergeCursor;
};

}  // namespace wordrec
