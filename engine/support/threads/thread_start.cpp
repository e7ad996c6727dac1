#include "support/threads/thread_start.hpp"

#include <oneapi/tbb/global_control.h>
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <system_error>
#include <vector>

#include "support/threads/parallel.hpp"
#include "wordrec/error.hpp"

namespace wordrec {
namespace {

/// Has so many threads alive at once, with the stacks of oneTBB's. Returns 0 or a value of errno.
int try_threads(std::size_t count) {
  std::vector<pthread_t> threads;
  threads.reserve(count);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes,
                            tbb::global_control::active_value(tbb::global_control::thread_stack_size));
  const auto pass = [](void* closed_gate) -> void* {
    const std::lock_guard lock(*static_cast<std::mutex*>(closed_gate));
    return nullptr;
  };
  std::mutex gate;
  gate.lock();
  int cause = 0;
  for (pthread_t thread{};
       threads.size() < count && (cause = pthread_create(&thread, &attributes, pass, &gate)) == 0;)
    threads.push_back(thread);
  gate.unlock();
  for (const pthread_t thread : threads) pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  return cause;
}

}  // namespace

void check_threads_can_start() {
  // oneTBB keeps the threads that it has started.
  static std::atomic<std::size_t> running = 1;
  const std::size_t before = running;
  if (thread_count() <= before) return;
  const std::size_t wanted = std::min(
      thread_count(), tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
  if (wanted <= before) return;
  // One more stands for the memory that they take when they start.
  if (const int cause = try_threads(wanted - before + 1); cause != 0) cannot_start_thread(cause);
  running = wanted;
}

void cannot_start_thread(int cause) {
  throw LimitError("cannot start a thread (" + std::generic_category().message(cause) +
                   "), since the process is out of memory or at its limit on threads; lower --threads");
}

}  // namespace wordrec
