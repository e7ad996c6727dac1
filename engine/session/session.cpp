#include "session/session.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

#include <condition_variable>
#include <thread>

#include "support/memory/mappings.hpp"
#include "support/system/machine.hpp"
#include "support/text/options.hpp"
#include "support/threads/parallel.hpp"
#include "support/threads/scopes.hpp"

namespace wordrec {

namespace {

std::jthread started(const std::function<void(const std::stop_token&)>& work) try {
  return std::jthread(work);
} catch (const std::system_error& error) {
  cannot_start_thread(error.code().value());
}

/// So many of the wanted threads can be had. oneTBB would print a warning for a larger arena.
struct ThreadAllowance {
  explicit ThreadAllowance(std::size_t wanted) : threads(wanted) {
    constexpr auto limit = tbb::global_control::max_allowed_parallelism;
    if (wanted <= tbb::global_control::active_value(limit)) return;
    // oneTBB otherwise starts no more threads than there are cores. A caller's own limit still wins.
    more_than_cores.emplace(limit, wanted + 1);
    // Once it has started, it also has a ceiling of its own, of at least 256, which it reports as one more.
    constexpr std::size_t least_ceiling = 256;
    const std::size_t allowed = tbb::global_control::active_value(limit);
    threads = std::min(wanted, allowed > least_ceiling ? allowed - 1 : allowed);
  }

  std::size_t threads;
  std::optional<tbb::global_control> more_than_cores;
};

}  // namespace

Session::Session(const Control& control) : control_(control) {
  fegetmode(&callers_modes_);
  if (control.threads > most_threads)
    bad_value("threads", std::to_string(control.threads),
              fmt::format("a whole number up to {}", most_threads));
  warn_ = [this](const std::string& message) {
    if (control_.on_warning)
      call_back([&] { control_.on_warning(spell_options(message, control_.spell_option)); });
  };
}

MemoryBudget Session::memory_budget(std::uint64_t bytes_held) const {
  const std::uint64_t wanted = control_.max_memory != 0 ? control_.max_memory : usable_memory() / 2;
  const std::uint64_t free = control_.refuses_large_words ? available_memory() + bytes_held : UINT64_MAX;
  return {.in_flight = std::min(wanted, free), .for_a_word = free};
}

void Session::call_back(const std::function<void()>& callback) {
  const std::lock_guard lock(mutex_);
  const FloatScope floats(&callers_modes_);
  // If the callback waits for tasks, its thread must not take up one of ours, which may need this lock.
  isolated(callback);
}

void Session::report_progress() {
  call_back([&] { control_.on_progress(progress_->done(), progress_->expected()); });
}

std::size_t Session::threads_within_memory(std::size_t wanted) const {
  constexpr std::size_t fewest = 2;
  if (bytes_per_thread_ == 0 || control_.max_memory == 0 || wanted <= fewest) return wanted;
  const std::size_t threads =
      std::clamp<std::uint64_t>(control_.max_memory / 2 / bytes_per_thread_, fewest, wanted);
  if (2 * threads < wanted)
    warn_(fmt::format("the limit on memory has room for only {} of the {} threads{}", threads, wanted,
                      remedies({"raise " + option("max-memory"), "lower " + option("threads")})));
  return threads;
}

void Session::in_arena(const std::function<void()>& work) const {
  const TbbInUse in_use;
  // A caller who is inside an arena of their own has chosen already.
  const std::size_t wanted = threads_within_memory(
      control_.threads != 0 ? control_.threads : std::min(usable_cores(), thread_count()));
  // Within another call, the threads have their addresses already.
  const std::size_t threads =
      StopScope::current() != nullptr && wanted <= thread_count() ? wanted : threads_with_room(wanted);
  const ThreadAllowance allowance(threads);
  tbb::task_arena(static_cast<int>(allowance.threads)).execute(work);
}

void Session::execute(const std::function<void()>& work) {
  const CallScope call;
  const memory::TrimAtExit trim;
  const std::stop_callback on_request(control_.stop, [this] { stop_.raise(); });
  std::exception_ptr progress_error;
  const auto tick = [&](const std::stop_token& ended) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    try {
      for (std::condition_variable_any never; !never.wait_for(lock, ended, std::chrono::milliseconds(250),
                                                              [&] { return ended.stop_requested(); });)
        report_progress();
    } catch (...) {
      progress_error = std::current_exception();
      stop_.raise();
    }
  };
  const auto stoppable_work = [&] {
    const TaskScope scope(&stop_);
    stop_if_cancelled();
    work();
  };
  try {
    const std::jthread ticker = control_.on_progress ? started(tick) : std::jthread();
    may_use_tbb() ? in_arena(stoppable_work) : stoppable_work();
  } catch (const Cancelled&) {
    if (!progress_error) throw;
  }
  if (progress_error) std::rethrow_exception(progress_error);
  if (control_.on_progress) report_progress();
}

void controlled(const Control& control, const std::function<void()>& work) {
  Session session(control);
  session.execute([&] {
    const FloatScope floats(session.callers_modes());
    work();
  });
}

std::uint64_t available_memory() { return free_memory(threads_with_room(thread_count())); }

}  // namespace wordrec
