#pragma once

// The count model. C(w, u) is the number of occurrences of u as a subword of w. Within a pair of letters,
// written 0 and 1, w projects to 0^{s_0} 1 0^{s_1} ... 1 0^{s_m}, and s_i is block i. The pair also holds
// the strategy's guess g, a word of the same form whose blocks start as 0.

#include "kernel/blocks/framed_answer.hpp"
#include "kernel/blocks/short_group.hpp"
#include "oracles/game_oracle.hpp"

namespace wordrec {

/// Reads a pair's blocks from one side. The queries are given for the left, and mirrored for the right.
/// An answer is C(w, u) - C(g, u), which is one query, since the strategy could subtract for itself.
template <class T>
concept BlockScan = requires(T scan, std::size_t count, std::uint32_t extra,
                             std::span<const std::uint32_t> extras, mpz_class& answer,
                             const kernel::ShortGroup& group, std::size_t& zeros) {
  // u = 0 1^t, with t = ones_beyond(count), so that only the settled blocks and the next `count` weigh in.
  scan.ask_group(count, answer);
  // The same for a short group, with that t. An answer past 126 bits is cut to the nearest that fits.
  { scan.ask_short_group(group) } -> std::same_as<Int128>;
  // The same for a count of 1. An answer past 64 bits is cut to the nearest that fits.
  { scan.ask_block() } -> std::same_as<std::int64_t>;

  // ask_block for each block before number `count` whose guess is 0, each settled before the next is asked.
  // It takes the answers from `zeros`, and stops with false at one that is negative or more than is left.
  { scan.ask_blocks(count, zeros) } -> std::same_as<bool>;

  // These only read or change the guess; see GuessWalk.
  scan.settle(extra);
  scan.settle_each(extras);
  scan.rewind(count);
  { scan.position() } -> std::same_as<std::size_t>;
  { scan.guessed(count) } -> std::same_as<std::uint32_t>;
  { scan.ones_beyond(count) } -> std::same_as<std::size_t>;
};

template <class T>
concept CountPair = requires(T pair, Phase phase, std::size_t i, std::size_t j, std::size_t z, Side side,
                             std::span<mpz_class> answers) {
  // Whether C(w, 1^i 0^z 1^{m-j}) > 0, that is, whether blocks i to j hold z zeros.
  { pair.ask_has_zeros(phase, i, j, z) } -> std::same_as<bool>;
  // C(w, 1^i 0 1^{m-i}), which is s_i.
  { pair.ask_block(phase, i) } -> std::same_as<std::size_t>;
  // One query for each of `answers`: C(w, u) - C(g, u) for u = 1^a 0 1^{m-i+1}, with a from j up.
  // Only the first i blocks weigh in. From the right side, u is reversed.
  pair.ask_moments(phase, side, i, j, answers);
  // Whether C(w, g) > 0.
  { pair.ask_guess(phase) } -> std::same_as<bool>;

  // A scan goes by the blocks as it settled them, even if the guess changes behind it.
  { pair.template scan<Side::left>(phase) } -> BlockScan;
  { pair.guess() } -> std::same_as<std::span<std::uint32_t>>;
  // For the progress bar: i more blocks are read.
  pair.report_progress(i);
};

/// An oracle may give long answers as frames (kernel/blocks/frames.hpp), which spares forming them.
/// gives_frames() is the same for a whole game.
template <class T>
concept FramingScan = requires(T scan, std::size_t count, kernel::FramedAnswer& answer) {
  { scan.gives_frames() } -> std::same_as<bool>;
  // As ask_group.
  scan.ask_framed_group(count, answer);
};

template <class T>
concept FramingPair = requires(T pair, Phase phase, Side side, std::size_t i, std::size_t j,
                               std::size_t count, kernel::FramedAnswer& answers) {
  { pair.gives_frames() } -> std::same_as<bool>;
  // As ask_moments for a from j to count - 1. The answers also hold the moments below j, relative to the
  // present guess. So the side's last such call must have had the same i, and a count of at least j.
  pair.ask_framed_moments(phase, side, i, j, count, answers);
  // The moments of that last call as C(w, u), without the guess taken off. It asks nothing new.
  { pair.framed_moments_of_word(side) } -> std::same_as<kernel::FramedAnswer>;
};

template <class T>
concept CountOracle = GameOracle<T> &&
    requires(T oracle, WideLetter a, WideLetter b, Phase phase, AnyView u, std::size_t letters) {
  // C(w, a).
  { oracle.ask_letter(a) } -> std::same_as<std::size_t>;
  // C(w, u), whole, for any word. The other queries exist because they are quicker than this.
  { oracle.ask_count(phase, u) } -> std::same_as<mpz_class>;
  // Whether C(w, u) > 0.
  { oracle.ask_word(phase, u) } -> std::same_as<bool>;
  // With a as 0 and b as 1. Both counts must have been asked.
  { oracle.pair(a, b) } -> CountPair;
  // For the progress bar: so many more letters are through one level of a tree of merges.
  oracle.report_merged(letters);
};

}  // namespace wordrec
