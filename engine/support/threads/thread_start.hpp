#pragma once

// oneTBB ends the process if it cannot start a thread, and may hang in a forked child. This foresees both.

#include <cstddef>

namespace wordrec {

/// Call this before handing out tasks, since oneTBB starts its threads then. The first time in each call of
/// the library, it tries starting as many as are missing, and then has oneTBB start them. @throws LimitError
void check_threads_can_start();

/// @throws LimitError with the cause, which is a value of errno.
[[noreturn]] void cannot_start_thread(int cause);

/// For CallScope and TaskScope.
void note_call();
void note_task();

/// False in the child of a process that had oneTBB's threads or was in the midst of using it. Its locks may
/// be held for good there, so the child works on one thread, and never touches it.
[[nodiscard]] bool may_use_tbb();

/// Must live while a thread is in an arena of ours.
struct TbbInUse {
  TbbInUse();
  TbbInUse(const TbbInUse&) = delete;
  TbbInUse& operator=(const TbbInUse&) = delete;
  ~TbbInUse();
};

}  // namespace wordrec
