#pragma once

#include <oneapi/tbb/spin_mutex.h>

#include <optional>

#include "oracles/fast/game_progress.hpp"
#include "oracles/fast/ledger_keeper.hpp"
#include "support/threads/parallel.hpp"

namespace wordrec {

/// Runs the parts of one game, as `GameOracle` of game_oracle.hpp offers: in order at first, and side by side
/// once the word has proved long.
class GameThreads {
 public:
  GameThreads(LedgerKeeper& ledger, GameProgress& progress) : ledger_(ledger), progress_(progress) {}

  /// The answers so far suggest a word of this many letters. A strategy can see on which threads its parts
  /// run, so only this, and never the word itself, decides whether they run side by side.
  void expect_letters(std::size_t letters) {
    if (rarely(letters >= long_word) && !parallel_) go_parallel();
  }

  /// Before the game starts.
  void limit_to(std::size_t threads) { spare_threads_ = std::min(spare_threads_, threads - 1); }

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
      const std::lock_guard lock((*action_locks_)[key % action_locks_->size()].mutex);
      action();
    } else {
      action();
    }
  }

 private:
  /// A part that waits for its turn. They form a stack while the game is on one thread.
  struct Deferred {
    Deferred(GameThreads& own_game, std::function<void()> own_work)
        : game(own_game), work(std::move(own_work)), outer(std::exchange(game.deferred_, this)) {}
    Deferred(const Deferred&) = delete;
    Deferred& operator=(const Deferred&) = delete;
    ~Deferred() { leave_stack(); }

    void leave_stack() {
      if (!game.parallel_) game.deferred_ = outer;
    }
    void finish();

    GameThreads& game;
    std::function<void()> work;
    Deferred* outer;
    std::optional<BackgroundTask> task;
  };

  /// Into how many parts the game has been divided, down to the one that a thread runs.
  using PartCount = PartLocal<const GameThreads, double>;

  void go_parallel();
  /// False deep among the parts, where there are enough for all threads already.
  [[nodiscard]] bool is_worth_sharing() const;
  [[nodiscard]] double parts_so_far() const;
  /// parallel_for, on no more threads in the whole game than its memory allows for.
  void share_out(std::size_t count, std::size_t lanes, const std::function<void(std::size_t)>& part);
  template <class Work>
  void run_as_part(double parts, const Work& work);

  LedgerKeeper& ledger_;
  GameProgress& progress_;
  bool parallel_ = false;
  Deferred* deferred_ = nullptr;
  /// Each thread holds a pair.
  std::size_t spare_threads_ = 15;
  /// Most actions take a few nanoseconds, which is less than a std::mutex does.
  struct alignas(64) ActionLock {
    tbb::spin_mutex mutex;
  };
  std::unique_ptr<std::array<ActionLock, 64>> action_locks_;
  std::mutex mutex_;
};

}  // namespace wordrec
