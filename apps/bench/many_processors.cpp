// With LD_PRELOAD, this shows a process the 256 processors of a large server.

#include <sched.h>
#include <unistd.h>

namespace {
constexpr int processors = 256;
}

// NOLINTBEGIN(readability-*, bugprone-reserved-identifier)
extern "C" long __sysconf(int name) noexcept;

extern "C" long sysconf(int name) noexcept {
  return name == _SC_NPROCESSORS_ONLN || name == _SC_NPROCESSORS_CONF ? processors : __sysconf(name);
}

extern "C" int sched_getaffinity(pid_t /*process*/, size_t bytes, cpu_set_t* set) noexcept {
  CPU_ZERO_S(bytes, set);
  for (int processor = 0; processor < processors; ++processor) CPU_SET_S(processor, bytes, set);
  return 0;
}
// NOLINTEND(readability-*, bugprone-reserved-identifier)
