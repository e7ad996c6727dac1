#include "support/threads/ordered_tasks.hpp"

#include <oneapi/tbb/task_group.h>

#include <atomic>
#include <cassert>

#include "support/system/stopwatch.hpp"
#include "support/threads/parallel.hpp"
#include "support/threads/scopes.hpp"

namespace wordrec {
namespace {

thread_local double seconds_in_tasks = 0;

}  // namespace

struct OrderedTasks::Task {
  /// Whoever comes first does the work.
  void try_to_run() noexcept {
    if (is_taken.exchange(true)) return;
    try {
      work();
    } catch (...) {
      error = std::current_exception();
    }
    work = nullptr;
    is_done = true;
    is_done.notify_all();
  }

  std::function<void()> work;
  std::exception_ptr error;
  std::atomic<bool> is_taken = false, is_done = false;
};

struct OrderedTasks::Group {
  tbb::task_group_context context{tbb::task_group_context::isolated};
  tbb::task_group tasks{context};
};

OrderedTasks::OrderedTasks() = default;

OrderedTasks::~OrderedTasks() {
  for (const std::shared_ptr<Task>& task : tasks_) task->is_taken = true;
  if (group_) group_->tasks.wait();
}

void OrderedTasks::add(std::function<void()> work) {
  const std::shared_ptr<Task>& task = tasks_.emplace_back(std::make_shared<Task>());
  task->work = std::move(work);
  if (thread_count() == 1) return;
  check_threads_can_start();
  if (!group_) group_ = std::make_unique<Group>();
  group_->tasks.run([task] {
    const TaskScope scope(StopScope::current());
    task->try_to_run();
  });
}

bool OrderedTasks::first_is_done() const { return !tasks_.empty() && tasks_.front()->is_done; }

void OrderedTasks::finish_first() {
  assert(size() > 0);
  const Stopwatch stopwatch;
  const std::shared_ptr<Task> first = tasks_.front();
  for (auto task = tasks_.begin(); task != tasks_.end() && !first->is_done; ++task) (*task)->try_to_run();
  first->is_done.wait(false);
  tasks_.pop_front();
  seconds_in_tasks += stopwatch.seconds();
  if (first->error) std::rethrow_exception(first->error);
}

double OrderedTasks::shared_seconds() { return seconds_in_tasks; }

}  // namespace wordrec
