#pragma once

#include "wordrec/batch.hpp"
#include "wordrec/game.hpp"

namespace wordrec {

struct HuntOptions {
  std::uint64_t steps = 10'000;  ///< Each is one game.
  std::uint64_t seed = 1;
  std::uint64_t max_work = default_max_work;
};

struct Quarry {
  WideWord word;
  WideAlphabet alphabet;  ///< The letters of generated words.
  /// Of the game on that word. Its own `word` is what the strategy returned.
  WideOutcome outcome;
  bool exhaustive = false;  ///< Every word was played.
};

/// Searches for the word of `length` letters on which a strategy asks the most queries. A word that it gets
/// wrong outranks all others. It plays every word if the steps allow, and else climbs from words of the
/// families.
/// @throws UsageError; LimitError as play_wide(); Cancelled.
/// @par Threads  The result does not depend on them. Several may call the strategy at once.
/// @par Example  For `subword` on 8 binary letters, it plays all 256 words and finds 17 queries.
[[nodiscard]] Quarry hunt(const Strategy& strategy, std::size_t alphabet_size, std::size_t length,
                          const HuntOptions& options = {}, const Control& control = {});

}  // namespace wordrec
