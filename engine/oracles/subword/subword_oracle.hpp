#pragma once

// The subword model: each answer says whether the query is a scattered subword of w.

#include "oracles/game_oracle.hpp"
#include "oracles/subword/gaps.hpp"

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

/// The gaps of a word B of N letters, into which a letter x is to go; see `Gaps`. If B is the projection of w
/// on other letters, the answers are about how many x lie in them.
template <class T>
concept GapCursor = requires(T gaps, std::size_t a, std::size_t b, std::uint32_t count,
                             std::span<const GapCount> some, std::span<const std::uint32_t> all) {
  // Each part of a game takes an asker of its own, which must not outlive the gaps.
  // B[0, a) x^count B[b, N), that is, whether gaps a to b hold that many x.
  { gaps.asker().ask_range(a, b, count) } -> std::same_as<bool>;
  // B with so many x in some of its gaps, that is, whether each of those holds that many.
  { gaps.asker().ask_all(some) } -> std::same_as<bool>;

  { gaps.base() } -> std::same_as<AnyView>;
  // B with so many x in each gap.
  { gaps.finish(all) } -> std::same_as<Projection>;
  // For the progress bar: another a / b of the game is done.
  gaps.report_progress(a, b);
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
  { oracle.gaps(a, Projection()) } -> GapCursor;
};

}  // namespace wordrec
