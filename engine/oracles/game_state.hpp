#pragma once

#include <mutex>
#include <optional>

#include "oracles/hidden_word.hpp"
#include "oracles/ledger.hpp"
#include "support/threads/parallel.hpp"
#include "support/threads/progress_reporter.hpp"

namespace wordrec {

/// One game on the fast oracles: the word, the ledger and the threads. The oracles keep it out of a
/// strategy's reach.
class GameState {
 public:
  GameState(const HiddenWord& hidden, Ledger& ledger, ProgressReporter reporter = {},
            bool whole_answers = false)
      : hidden_(hidden), ledger_(ledger), reporter_(reporter), whole_answers_(whole_answers) {}

  [[nodiscard]] const HiddenWord& hidden() const { return hidden_; }
  [[nodiscard]] const ProgressReporter& reporter() const { return reporter_; }

  [[nodiscard]] bool gives_frames() const { return !whole_answers_; }

  /// Progress: so many blocks of some pair were read, or letters merged. Each letter is taken to be in
  /// (k - 1) / 2 pairs as the rarer one, and in log k merges.
  [[gnu::always_inline]] void report_blocks(std::size_t blocks) const {
    if (rarely(parallel_)) report_shared(share_of_blocks(blocks));
  }
  [[gnu::always_inline]] void report_merged(std::size_t letters) const {
    if (rarely(parallel_))
      report_shared(share_of(letters, hidden_.size() * ceil_log2(hidden_.alphabet_size())));
  }
  [[nodiscard]] double share_of_blocks(std::size_t blocks) const {
    return share_of(2 * blocks, hidden_.size() * (hidden_.alphabet_size() - 1));
  }

  void record_one(Phase phase, std::uint64_t length) { record(phase, Tally{1, length, length}); }

  /// `closed` is 1 for the last tally of a cursor.
  template <class Sum>
  [[gnu::always_inline]] void record(Phase phase, BasicTally<Sum> tally, std::size_t closed = 0) {
    if (parallel_) [[unlikely]] {
      record_shared(phase, tally.queries, tally.letters, tally.longest, closed);
    } else {
      ledger_.add(phase, tally);
      open_cursors_ -= closed;
    }
  }

  /// A cursor keeps its own tally until it is destroyed. So a game is void while one is left.
  [[gnu::always_inline]] void open_cursor() {
    if (parallel_) [[unlikely]] {
      open_shared();
    } else {
      ++open_cursors_;
    }
  }
  /// @throws std::logic_error
  void check_all_counted() const;

  /// The answers so far suggest a word of this many letters. A strategy can see on which threads its parts
  /// run, so only this, and never the word itself, decides whether they run side by side.
  void expect_letters(std::size_t letters) {
    if (rarely(letters >= long_word) && !parallel_) go_parallel();
  }

  /// Before the game starts.
  void limit_threads(std::size_t threads) { spare_threads_ = std::min(spare_threads_, threads - 1); }

  template <class Part>
  void for_each(std::size_t count, std::size_t lanes, const Part& part) {
    if (parallel_) return share_out(count, lanes, part);
    for (std::size_t index = 0; index < count; ++index) part(index);
  }

  /// part(0) and part(1). If the word proves long during the first, the second starts at once.
  template <class Part>
  void both(const Part& part) {
    if (parallel_) return is_worth_sharing() ? share_out(2, 2, part) : (part(0), part(1));
    Deferred second(*this, [&part] { part(1); });
    part(0);
    second.finish();
  }

  template <class Action>
  [[gnu::always_inline]] void one_at_a_time(std::size_t key, const Action& action) {
    if (parallel_) [[unlikely]] {
      const std::lock_guard lock((*action_mutexes_)[key % action_mutexes_->size()]);
      action();
    } else {
      action();
    }
  }

 private:
  /// A part that waits for its turn. They form a stack while the game is on one thread.
  struct Deferred {
    Deferred(GameState& own_game, std::function<void()> own_work)
        : game(own_game), work(std::move(own_work)), outer(std::exchange(game.deferred_, this)) {}
    Deferred(const Deferred&) = delete;
    Deferred& operator=(const Deferred&) = delete;
    ~Deferred() { leave_stack(); }

    void leave_stack() {
      if (!game.parallel_) game.deferred_ = outer;
    }
    void finish();

    GameState& game;
    std::function<void()> work;
    Deferred* outer;
    std::optional<BackgroundTask> task;
  };

  /// What one thread has counted of the game, and will add to it when its parts are done.
  class Lane;

  void go_parallel();
  /// False deep among the parts, where there are enough for all threads already.
  [[nodiscard]] bool is_worth_sharing() const;
  void report_shared(double share) const noexcept;
  /// parallel_for, on no more threads in the whole game than its memory allows for.
  void share_out(std::size_t count, std::size_t lanes, const std::function<void(std::size_t)>& part);
  void record_shared(Phase phase, std::uint64_t queries, Uint128 letters, std::uint64_t longest,
                     std::size_t closed) noexcept;
  void open_shared() noexcept;

  const HiddenWord& hidden_;
  Ledger& ledger_;
  ProgressReporter reporter_;
  bool whole_answers_;
  bool parallel_ = false;
  std::size_t open_cursors_ = 0;
  Deferred* deferred_ = nullptr;
  /// Each thread holds a pair.
  std::size_t spare_threads_ = 15;
  std::unique_ptr<std::array<std::mutex, 64>> action_mutexes_;
  std::mutex mutex_;
};

/// What the fast oracles share; see `GameOracle` in game_oracle.hpp.
class FastOracle {
 public:
  explicit FastOracle(GameState& game) : game_(game) {}

  template <class Part>
  void for_each(std::size_t count, std::size_t lanes, const Part& part) {
    game_.for_each(count, lanes, part);
  }
  template <class Part>
  void both(const Part& part) {
    game_.both(part);
  }
  template <class Action>
  void one_at_a_time(std::size_t key, const Action& action) {
    game_.one_at_a_time(key, action);
  }

 protected:
  [[nodiscard]] GameState& game() const { return game_; }
  void check(WideLetter letter) const { check_letter(letter, game_.hidden().alphabet_size()); }

 private:
  GameState& game_;
};

}  // namespace wordrec
