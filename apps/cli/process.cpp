#include "cli/process.hpp"

#include <gmp.h>
#include <malloc.h>
#include <oneapi/tbb/global_control.h>

#include <fcntl.h>
#include <oneapi/tbb/task_arena.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstdlib>

#include "cli/commands.hpp"

#include "support/system/machine.hpp"

namespace wordrec::cli {
namespace {

/// A signal may come while one of these is written, and then reads the other.
std::array<std::array<char, 256>, 2> interrupt_messages{};
std::atomic<std::size_t> whole_message = 0;
std::string memory_message;
std::atomic<pid_t> interrupt_group = 0;

void say(std::string_view text) {
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text.data(), text.size());
}

/// For lack of memory, or of another `cause` that may come from that.
[[noreturn]] void die(std::string_view cause = {}) {
  static std::atomic_flag dying;
  while (dying.test_and_set()) pause();
  for (const std::string_view part :
       {std::string_view("wordrec: error: "), cause, cause.empty() ? cause : perhaps,
        std::string_view(memory_message), std::string_view("\n")})
    say(part);
  _exit(exit_bad_input);
}

void* or_die(void* block) {
  if (block == nullptr) die();
  return block;
}

/// A standard descriptor that is closed would go to the next pipe or file that is opened. Its stand-in is
/// open the wrong way round, so that using it still fails.
void occupy_closed_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(descriptor, F_GETFD) < 0 &&
        open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
      return;
  }
}

}  // namespace

std::uint64_t peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
}

int with_threads(std::size_t threads, const std::function<int()>& work) {
  // Numbers come and go by the thousand. Without this, each would have its pages faulted in afresh.
  // malloc keeps so much for each thread, so many threads get less.
  const int kept_bytes = static_cast<int>(std::clamp<std::size_t>((32 << 20) / threads, 256 << 10, 16 << 20));
  mallopt(M_MMAP_THRESHOLD, kept_bytes / 2);
  mallopt(M_TRIM_THRESHOLD, kept_bytes);
  const tbb::global_control allow_more_than_cores(tbb::global_control::max_allowed_parallelism, threads);
  return tbb::task_arena(static_cast<int>(threads)).execute(work);
}

void on_lack_of_memory(std::string message) { memory_message = std::move(message); }
const std::string& lack_of_memory() { return memory_message; }

void guard_process() {
  on_lack_of_memory("out of memory");
  occupy_closed_descriptors();
  on_interrupt(0);
  // Past a limit on file size, write() should fail rather than kill. A closed pipe should end the run
  // quietly.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  static_cast<void>(std::signal(SIGPIPE, SIG_DFL));

  fit_malloc_arenas();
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
      die();
    } catch (const std::exception& error) {
      die(error.what());
    }
    std::abort();
  });
}

void say_on_interrupt(const std::string& message) {
  const std::string line = (isatty(STDERR_FILENO) != 0 ? "\r\x1B[Kwordrec: " : "wordrec: ") + message + "\n";
  auto& spare = interrupt_messages[1 - whole_message];
  spare[line.copy(spare.data(), spare.size() - 1)] = '\0';
  whole_message = 1 - whole_message;
}

void on_interrupt(pid_t group) {
  interrupt_group = group;
  struct sigaction action {};
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_NODEFER);
  action.sa_handler = [](int signal) {
    say(interrupt_messages[whole_message].data());
    if (interrupt_group != 0) {
      kill(-interrupt_group, signal);
      kill(-interrupt_group, SIGCONT);
    }
    static_cast<void>(raise(signal));
    _exit(128 + signal);  // Process 1 of a container does not die of its own signal.
  };
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // One that is ignored, as under nohup, stays so.
    struct sigaction before {};
    if (sigaction(signal, nullptr, &before) == 0 && before.sa_handler != SIG_IGN)
      sigaction(signal, &action, nullptr);
  }
}

}  // namespace wordrec::cli
