#pragma once

#include <mutex>

#include "oracles/hidden_word.hpp"
#include "oracles/ledger.hpp"
#include "support/parallel.hpp"
#include "support/progress_reporter.hpp"

namespace wordrec {

/// One game on the fast oracles: the word and the ledger. The oracles keep it private, out of strategies'
/// reach.
class GameState {
 public:
  GameState(const HiddenWord& hidden, Ledger& ledger, ProgressReporter reporter = {})
      : hidden_(hidden), ledger_(ledger), reporter_(reporter), parallel_(hidden.size() >= long_word) {}

  [[nodiscard]] const HiddenWord& hidden() const { return hidden_; }
  [[nodiscard]] const ProgressReporter& reporter() const { return reporter_; }
  [[nodiscard]] bool parallel() const { return parallel_; }

  /// Progress: so many blocks of some pair were read, or letters merged.
  /// Each letter is taken to be in (k - 1) / 2 pairs as the rarer one, and in log k merges.
  [[gnu::always_inline]] void report_blocks(std::size_t blocks) const {
    if (rarely(parallel_))
      reporter_.advance(share_of(2 * blocks, hidden_.size() * (hidden_.alphabet_size() - 1)));
  }
  [[gnu::always_inline]] void report_merged(std::size_t letters) const {
    if (rarely(parallel_))
      reporter_.advance(share_of(letters, hidden_.size() * ceil_log2(hidden_.alphabet_size())));
  }

  template <class Action>
  [[gnu::always_inline]] void one_at_a_time(const Action& action) {
    if (parallel_) [[unlikely]] {
      const std::lock_guard lock(mutex_);
      action();
    } else {
      action();
    }
  }

  /// parallel_for, on no more threads in the whole game than its memory allows for.
  void share_out(std::size_t count, std::size_t lanes, const std::function<void(std::size_t)>& part) {
    std::size_t helpers = 0;
    one_at_a_time([&] {
      helpers = std::min(std::max<std::size_t>(std::min(count, lanes), 1) - 1, spare_threads_);
      spare_threads_ -= helpers;
    });
    parallel_for(count, helpers + 1, part);
    one_at_a_time([&] { spare_threads_ += helpers; });
  }

  template <class Sum>
  [[gnu::always_inline]] void record(Phase phase, BasicTally<Sum> tally) {
    if (parallel_) [[unlikely]] {
      record_shared(phase, tally.queries, tally.letters, tally.longest);
    } else {
      ledger_.add(phase, tally);
    }
  }
  void record_one(Phase phase, std::uint64_t length) { record(phase, Tally{1, length, length}); }

 private:
  [[gnu::noinline]] void record_shared(Phase phase, std::uint64_t queries, Uint128 letters,
                                       std::uint64_t longest) {
    one_at_a_time([&] { ledger_.add(phase, WideTally{queries, letters, longest}); });
  }

  const HiddenWord& hidden_;
  Ledger& ledger_;
  ProgressReporter reporter_;
  bool parallel_;
  /// Each thread holds a pair. Where the word keeps no planes it also makes its own, of up to 3/8 of a byte a
  /// letter.
  std::size_t spare_threads_ = hidden_.keeps_planes() ? 15 : 5;
  std::mutex mutex_;
};

/// What every fast oracle offers besides queries: running a strategy's independent parts side by side.
class FastOracle {
 public:
  explicit FastOracle(GameState& game) : game_(game) {}

  /// Runs part(0), ..., part(count - 1), at most `lanes` at a time.
  template <class Part>
  void for_each(std::size_t count, std::size_t lanes, const Part& part) {
    if (game_.parallel()) return game_.share_out(count, lanes, part);
    for (std::size_t index = 0; index < count; ++index) part(index);
  }
  /// For what such parts share.
  template <class Action>
  void one_at_a_time(const Action& action) {
    game_.one_at_a_time(action);
  }

 protected:
  [[nodiscard]] GameState& game() const { return game_; }

 private:
  GameState& game_;
};

}  // namespace wordrec
