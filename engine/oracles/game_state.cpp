#include "oracles/game_state.hpp"

namespace wordrec {

void GameState::check_all_counted() const {
  if (open_cursors_ != 0) misuse("a cursor outlived its game, so its queries were not counted");
}

void GameState::record_shared(Phase phase, std::uint64_t queries, Uint128 letters, std::uint64_t longest,
                              std::size_t closed) noexcept {
  const std::lock_guard lock(mutex_);
  ledger_.add(phase, WideTally{queries, letters, longest});
  open_cursors_ -= closed;
}

void GameState::open_shared() noexcept {
  const std::lock_guard lock(mutex_);
  ++open_cursors_;
}

void GameState::go_parallel() {
  parallel_ = true;
  if (thread_count() == 1) spare_threads_ = 0;
  std::vector<Deferred*> waiting;
  for (Deferred* part = std::exchange(deferred_, nullptr); part != nullptr; part = part->outer)
    waiting.push_back(part);
  // The outermost parts are the largest.
  const std::size_t started = std::min(waiting.size(), spare_threads_);
  spare_threads_ -= started;
  for (Deferred* part : std::span(waiting).last(started)) part->task.emplace(part->work);
}

void GameState::Deferred::finish() {
  leave_stack();
  if (!task) return work();
  task->wait();
  game.one_at_a_time([&] { ++game.spare_threads_; });
}

void GameState::share_out(std::size_t count, std::size_t lanes,
                          const std::function<void(std::size_t)>& part) {
  std::size_t helpers = 0;
  one_at_a_time([&] {
    helpers = std::min(std::max<std::size_t>(std::min(count, lanes), 1) - 1, spare_threads_);
    spare_threads_ -= helpers;
  });
  parallel_for(count, helpers + 1, part);
  one_at_a_time([&] { spare_threads_ += helpers; });
}

}  // namespace wordrec
