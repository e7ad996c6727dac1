#include "oracles/fast/game_threads.hpp"

#include <span>
#include <vector>

namespace wordrec {

template <class Work>
void GameThreads::run_as_part(double parts, const Work& work) {
  PartCount count(*this, parts);
  LedgerKeeper::Part entries(ledger_);
  GameProgress::Part shares(progress_);
  work();
}

double GameThreads::parts_so_far() const {
  const double* parts = PartCount::of(*this);
  return parts != nullptr ? *parts : 1;
}

bool GameThreads::is_worth_sharing() const {
  constexpr double enough_parts = 256;
  return parts_so_far() < enough_parts;
}

void GameThreads::go_parallel() {
  action_locks_ = std::make_unique<std::array<ActionLock, 64>>();
  parallel_ = true;
  ledger_.share();
  progress_.start();
  if (thread_count() == 1) spare_threads_ = 0;
  std::vector<Deferred*> waiting;
  for (Deferred* part = std::exchange(deferred_, nullptr); part != nullptr; part = part->outer)
    waiting.push_back(part);
  // The outermost parts are the largest.
  const std::size_t started = std::min(waiting.size(), spare_threads_);
  spare_threads_ -= started;
  for (Deferred* part : std::span(waiting).last(started))
    part->task.emplace([this, part] { run_as_part(2, part->work); });
}

void GameThreads::Deferred::finish() {
  leave_stack();
  if (!task) return work();
  task->wait();
  const std::lock_guard lock(game.mutex_);
  ++game.spare_threads_;
}

void GameThreads::share_out(std::size_t count, std::size_t lanes,
                            const std::function<void(std::size_t)>& part) {
  std::unique_lock lock(mutex_);
  const std::size_t helpers = std::min(std::max<std::size_t>(std::min(count, lanes), 1) - 1, spare_threads_);
  spare_threads_ -= helpers;
  lock.unlock();
  const double parts = parts_so_far() * static_cast<double>(count);
  parallel_for(count, helpers + 1, [&](std::size_t index) { run_as_part(parts, [&] { part(index); }); });
  lock.lock();
  spare_threads_ += helpers;
}

}  // namespace wordrec
