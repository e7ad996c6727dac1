#pragma once

#include <cstddef>

namespace wordrec {

/// Call this before handing out tasks. oneTBB starts its threads then, and ends the process if it cannot, so
/// this tries starting as many first. @throws LimitError
void check_threads_can_start();

/// @throws LimitError with the cause, which is a value of errno.
[[noreturn]] void cannot_start_thread(int cause);

}  // namespace wordrec
