#pragma once

// Over many letters, some strategies would take days. That mostly follows from the word, so it is refused at
// once. The estimate may look at the word, since it is no part of the game. WorkMeter stops the rest.

#include "oracles/fast/hidden_word.hpp"
#include "wordrec/game.hpp"

namespace wordrec {

struct PairWork {
  double pairs = 0;
  double blocks = 0;  ///< The occurrences of the rarer letter, over these pairs.
};

/// What the time of a game grows with; see strategy::Work.
struct GameSize {
  /// The most that a word of n letters over k can have.
  GameSize(std::size_t n, std::size_t k);
  explicit GameSize(const HiddenWord& word);

  std::size_t length, alphabet_size, present;
  PairWork all_pairs;
  PairWork open_pairs;  ///< At least those that count-lean has to read, unless it loses its bet.
};

/// Whether check_work() passes.
[[nodiscard]] bool fits_work(std::span<const Strategy* const> strategies, const GameSize& size,
                             std::uint64_t max_work);

/// @throws LimitError past 2^20 letters, or past 256 if a built-in strategy would take more than `max_work`.
void check_work(std::span<const Strategy* const> strategies, const GameSize& size, std::uint64_t max_work);

/// False if check_work() passes for every word of n letters over k.
[[nodiscard]] inline bool may_refuse_work(std::span<const Strategy* const> strategies, std::size_t n,
                                          std::size_t k, std::uint64_t max_work) {
  return is_wide(k) && !fits_work(strategies, {n, k}, max_work);
}

/// check_work() for one word. It reads the word only if the length and the alphabet leave a doubt.
inline void check_work_of_word(std::span<const Strategy* const> strategies, const HiddenWord& word,
                               std::uint64_t max_work) {
  if (may_refuse_work(strategies, word.size(), word.alphabet_size(), max_work))
    check_work(strategies, GameSize(word), max_work);
}

/// For a game on n letters that had this outcome on the fast oracle.
/// @throws LimitError if to spell out its queries and answers would take more than `max_work`.
void check_spelled_work(const Strategy& strategy, std::size_t n, const WideOutcome& outcome,
                        std::uint64_t max_work);

}  // namespace wordrec
