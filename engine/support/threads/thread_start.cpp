#include "support/threads/thread_start.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_group.h>
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <system_error>
#include <utility>
#include <vector>

#include "support/text/options.hpp"
#include "support/threads/cancellation.hpp"
#include "support/threads/parallel.hpp"
#include "wordrec/error.hpp"

namespace wordrec {
namespace {

/// What a thread allocates as it starts and works. A trial adds that to its stack.
constexpr std::size_t heap_per_thread = 1 << 20;

/// oneTBB's threads that have run a task of ours. It ends them when no thread that has used it is left.
constinit std::atomic<std::size_t> live_workers = 0;
constinit std::atomic<std::size_t> most_workers_started = 0;
constinit std::atomic<int> short_starts = 0;
constinit std::atomic<std::size_t> threads_checked = 1;
constinit std::atomic<std::size_t> tbb_users = 0;
constinit std::atomic<bool> has_had_workers = false;
constinit bool is_tbb_lost = false;
constinit thread_local bool is_known_thread = false;

struct LiveWorker {
  LiveWorker() { ++live_workers; }
  ~LiveWorker() {
    if (--live_workers > 0) return;
    most_workers_started = 0;
    short_starts = 0;
  }
};

[[maybe_unused]] const int watches_forks =
    pthread_atfork(nullptr, nullptr, [] { is_tbb_lost = is_tbb_lost || has_had_workers || tbb_users > 0; });

/// Has so many threads alive at once, with the stacks of oneTBB's. Returns 0 or a value of errno.
int try_threads(std::size_t count) {
  std::vector<pthread_t> threads;
  threads.reserve(count);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(
      &attributes,
      tbb::global_control::active_value(tbb::global_control::thread_stack_size) + heap_per_thread);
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

/// oneTBB starts a thread only when it has work for it, so after a short call most would still be missing,
/// and need another trial. Tasks that wait for each other make it start them all.
void start_workers(std::size_t count) {
  // The host's own tasks may hold the others.
  constexpr std::chrono::milliseconds patience(200);
  std::mutex mutex;
  std::condition_variable arrival, release;
  std::size_t arrived = 0;
  bool is_released = false;
  const auto arrive = [&] {
    note_task();
    std::unique_lock lock(mutex);
    if (++arrived == count) arrival.notify_one();
    release.wait(lock, [&] { return is_released; });
  };
  tbb::task_group_context context(tbb::task_group_context::isolated);
  tbb::task_group group(context);
  const auto release_all = [&] {
    {
      const std::lock_guard lock(mutex);
      is_released = true;
    }
    release.notify_all();
    group.wait();
  };
  try {
    for (std::size_t task = 0; task < count; ++task) group.run(arrive);
  } catch (...) {
    release_all();
    throw;
  }
  {
    std::unique_lock lock(mutex);
    for (std::size_t before = SIZE_MAX; std::exchange(before, arrived) != arrived;)
      arrival.wait_for(lock, patience, [&] { return arrived == count; });
  }
  release_all();
}

}  // namespace

void check_threads_can_start() {
  if (thread_count() <= threads_checked) return;
  has_had_workers = true;
  const std::size_t wanted = std::min(
      thread_count(), tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
  const std::size_t missing = wanted - std::min(wanted, live_workers + 1);
  if (const int cause = try_threads(missing); cause != 0) cannot_start_thread(cause);
  threads_checked = thread_count();
  if (missing == 0 || tbb_users == 0 || wanted - 1 <= most_workers_started) return;
  most_workers_started = wanted - 1;
  isolated([&] { start_workers(wanted - 1); });
  // On a busy machine some come too late, so the next call waits again. Those that the host holds never come.
  constexpr int most_short_starts = 3;
  if (live_workers + 1 < wanted && ++short_starts <= most_short_starts) most_workers_started = 0;
}

void note_call() {
  is_known_thread = true;
  // Limits and free memory may have changed since the last call. One inside another shares its answer.
  if (StopScope::current() == nullptr && threads_checked > 1) threads_checked = 1;
}

void note_task() {
  if (std::exchange(is_known_thread, true)) return;
  thread_local const LiveWorker worker;
}

bool may_use_tbb() { return !is_tbb_lost; }

TbbInUse::TbbInUse() { ++tbb_users; }
TbbInUse::~TbbInUse() { --tbb_users; }

void cannot_start_thread(int cause) {
  throw LimitError("cannot start a thread (" + std::generic_category().message(cause) +
                   "), since the process is out of memory or at its limit on threads" +
                   remedies({"lower " + option("threads"), "raise that limit"}));
}

}  // namespace wordrec
