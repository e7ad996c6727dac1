#pragma once

// What the process may use, and how it ends when it cannot go on.

#include <sys/types.h>

#include <cstdint>
#include <functional>
#include <string>

namespace wordrec::cli {

[[nodiscard]] std::uint64_t peak_memory();

/// Runs `work` in an arena of so many threads.
int with_threads(std::size_t threads, const std::function<int()>& work);

/// Makes a failure to get memory, where it cannot be an exception, a message and exit status 1.
void guard_process();
/// On SIGINT, SIGTERM or SIGHUP: passes the signal to a process `group` unless it is 0, and dies of it.
/// Nothing needs saving then, since a checkpoint is always whole.
void on_interrupt(pid_t group);
/// Sets what is said then. Only one thread at a time may call it.
void say_on_interrupt(const std::string& message);

/// Sets what is said when the memory runs out, since no message can be put together then.
void on_lack_of_memory(std::string message);
[[nodiscard]] const std::string& lack_of_memory();

/// Stands between a failure of the system, such as a thread that cannot be started, and that message.
inline constexpr std::string_view perhaps = ", so the process may be ";

}  // namespace wordrec::cli
