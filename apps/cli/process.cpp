#include "cli/process.hpp"

#include <gmp.h>
#include <malloc.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "cli/commands.hpp"
#include "words/integer_math.hpp"

namespace wordrec::cli {
namespace {

std::string interrupt_message;
std::atomic<pid_t> interrupt_group = 0;

void say(std::string_view text) {
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text.data(), text.size());
}

[[noreturn]] void die(std::string_view message, std::string_view more = {}) {
  static std::atomic_flag dying;
  while (dying.test_and_set()) pause();
  for (const std::string_view part :
       {std::string_view("wordrec: error: "), message, more, std::string_view("\n")})
    say(part);
  _exit(exit_bad_input);
}

void* or_die(void* block) {
  if (block == nullptr) die(out_of_memory);
  return block;
}

/// The least limit on the way from this process's control group (version 2) to the root. A file holds the
/// limit, and may go on with a period to divide it by.
std::uint64_t group_limit(const char* file) {
  std::ifstream membership("/proc/self/cgroup");
  std::uint64_t least = UINT64_MAX;
  for (std::string line; std::getline(membership, line);) {
    if (!line.starts_with("0::/")) continue;
    for (std::filesystem::path group = line.substr(4);; group = group.parent_path()) {
      std::ifstream limits("/sys/fs/cgroup" / group / file);
      std::uint64_t period = 0;
      if (std::uint64_t limit = 0; limits >> limit)
        least = std::min(least, limits >> period && period > 0 ? ceil_div(limit, period) : limit);
      if (!group.has_relative_path()) break;
    }
  }
  return least;
}

std::uint64_t address_limit() {
  rlimit limit{};
  return getrlimit(RLIMIT_AS, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

}  // namespace

std::size_t usable_cores() {
  return std::clamp<std::size_t>(group_limit("cpu.max"), 1, tbb::info::default_concurrency());
}

std::uint64_t usable_memory() {
  const auto physical = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  return std::min({physical, group_limit("memory.max"), address_limit()});
}

std::uint64_t peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
}

int with_threads(std::size_t threads, const std::function<int()>& work) {
  const tbb::global_control allow_more_than_cores(tbb::global_control::max_allowed_parallelism, threads);
  return tbb::task_arena(static_cast<int>(threads)).execute(work);
}

void guard_process() {
  // Past a limit on file size, write() should fail rather than kill. A closed pipe should end the run
  // quietly.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  static_cast<void>(std::signal(SIGPIPE, SIG_DFL));
  // Batches come and go by the thousand. Without this, each would have its pages faulted in afresh.
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
  // Each arena of malloc reserves 64 MiB of addresses.
  if (address_limit() != RLIM_INFINITY) mallopt(M_ARENA_MAX, 1);
  // GMP cannot recover from a failed allocation, and would abort.
  mp_set_memory_functions([](std::size_t size) { return or_die(std::malloc(size)); },
                          [](void* block, std::size_t /*old_size*/, std::size_t size) {
                            return or_die(std::realloc(block, size));
                          },
                          nullptr);
  std::set_terminate([] {
    try {
      if (const std::exception_ptr error = std::current_exception()) std::rethrow_exception(error);
    } catch (const std::bad_alloc&) {
      die(out_of_memory);
    } catch (const std::exception& error) {
      die(error.what(), perhaps_out_of_memory);
    }
    std::abort();
  });
}

void on_interrupt(const std::string& message, pid_t group) {
  if (!message.empty())
    interrupt_message = (isatty(STDERR_FILENO) != 0 ? "\r\x1B[Kwordrec: " : "wordrec: ") + message + "\n";
  interrupt_group = group;
  struct sigaction action {};
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  action.sa_handler = [](int signal) {
    say(interrupt_message);
    if (interrupt_group != 0) kill(-interrupt_group, signal);
    static_cast<void>(raise(signal));
  };
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // One that is ignored, as under nohup, stays so.
    struct sigaction before {};
    if (sigaction(signal, nullptr, &before) == 0 && before.sa_handler != SIG_IGN)
      sigaction(signal, &action, nullptr);
  }
}

}  // namespace wordrec::cli
