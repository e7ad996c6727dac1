#include "support/threads/parallel.hpp"

#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <cassert>

#include "support/threads/cancellation.hpp"
#include "support/threads/scopes.hpp"

namespace wordrec {

std::size_t thread_count() {
  return may_use_tbb() ? static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()) : 1;
}

void parallel_for(std::size_t count, std::size_t lanes, const std::function<void(std::size_t)>& task) {
  lanes = std::min({lanes, count, thread_count()});
  if (lanes <= 1) {
    for (std::size_t index = 0; index < count; ++index) {
      stop_if_cancelled();
      task(index);
    }
    return;
  }
  check_threads_can_start();
  // Its own context: a failure elsewhere must not cancel these tasks and let the caller go on without them.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  tbb::task_group group(context);
  std::atomic<std::size_t> next = 0;
  const auto lane = [&, stop = StopScope::current()] {
    const TaskScope scope(stop);
    for (std::size_t index = next++; index < count && !context.is_group_execution_cancelled();
         index = next++) {
      stop_if_cancelled();
      task(index);
    }
  };
  for (std::size_t other = 1; other < lanes; ++other) group.run(lane);
  group.run_and_wait(lane);
}

struct BackgroundTask::State {
  tbb::task_group_context context{tbb::task_group_context::isolated};
  tbb::task_group group{context};
};

BackgroundTask::BackgroundTask(std::function<void()> work) : state_(std::make_unique<State>()) {
  assert(thread_count() > 1);
  check_threads_can_start();
  state_->group.run([work = std::move(work), stop = StopScope::current()] {
    const TaskScope scope(stop);
    work();
  });
}

BackgroundTask::~BackgroundTask() {
  try {
    state_->group.cancel();
    wait();
  } catch (...) {
    // Nobody waited for the task, so another error is already on its way.
  }
}

void BackgroundTask::wait() { state_->group.wait(); }

void isolated(const std::function<void()>& work) {
  may_use_tbb() ? tbb::this_task_arena::isolate(work) : work();
}

}  // namespace wordrec
