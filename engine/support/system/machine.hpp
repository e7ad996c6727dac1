#pragma once

// What this process may use of the machine.

#include <cstdint>
#include <string>

namespace wordrec {

/// These respect the affinity mask, the control groups and the limits on addresses and data. A new quota of
/// cores counts within a second.
[[nodiscard]] std::size_t usable_cores();
[[nodiscard]] std::uint64_t usable_memory();

/// What this and other programs leave of that, once so many threads have what they need. `root` is as below.
[[nodiscard]] std::uint64_t free_memory(std::size_t threads, const std::string& root = "");

/// That of `ulimit -v`, or UINT64_MAX.
[[nodiscard]] std::uint64_t address_limit();
/// Those of the wanted threads, and at least one, that leave half of the free addresses for the work. A
/// thread that finds none ends the process, in oneTBB or in the C library.
[[nodiscard]] std::size_t threads_with_room(std::size_t wanted);
/// Makes room for more, by leaving malloc only as many arenas as the limit on addresses can spare. It changes
/// the whole process, so it is for a program's main().
void fit_malloc_arenas();

struct GroupLimits {
  std::uint64_t cores = UINT64_MAX, bytes = UINT64_MAX;
  std::uint64_t free_bytes = UINT64_MAX;
};

/// The least limits of the process's control groups, of version 1 or 2, and of the groups above them.
/// Tests give a `root` folder with their own /proc and /sys.
[[nodiscard]] GroupLimits group_limits(const std::string& root = "");

}  // namespace wordrec
