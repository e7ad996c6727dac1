#pragma once

#include "oracles/fast/game_threads.hpp"
#include "oracles/fast/hidden_word.hpp"
#include "oracles/fast/work_meter.hpp"

namespace wordrec {

/// The parts of one game on the fast oracles, which keep them out of a strategy's reach.
struct GameState {
  GameState(const HiddenWord& word, Ledger& own_ledger, ProgressReporter reporter = {},
            bool whole_answers = false)
      : hidden(word),
        gives_frames(!whole_answers),
        ledger(own_ledger),
        progress(reporter, word.size(), word.alphabet_size()) {}

  const HiddenWord& hidden;
  bool gives_frames;
  /// Two would share their occurrences, and so could ask about letters that lie apart.
  bool has_factor_cursor = false;
  LedgerKeeper ledger;
  GameProgress progress;
  WorkMeter work;
  GameThreads threads{ledger, progress};
};

/// What the fast oracles share; see `GameOracle` in game_oracle.hpp. It must be a private base, or a strategy
/// could reach game() through a class of its own.
class FastOracle {
 public:
  explicit FastOracle(GameState& game) : game_(game) {}

  template <class Part>
  void for_each(std::size_t count, std::size_t lanes, const Part& part) {
    game_.threads.for_each(count, lanes, part);
  }
  template <class Part>
  void both(const Part& part) {
    game_.threads.both(part);
  }
  template <class Action>
  void one_at_a_time(std::size_t key, const Action& action) {
    game_.threads.one_at_a_time(key, action);
  }

 protected:
  [[nodiscard]] GameState& game() const { return game_; }
  void check(WideLetter letter) const { check_letter(letter, game_.hidden.alphabet_size()); }

 private:
  GameState& game_;
};

}  // namespace wordrec
