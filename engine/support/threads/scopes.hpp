#pragma once

// What a thread must set up before it computes for us.

#include "support/numbers/float_scope.hpp"
#include "support/threads/cancellation.hpp"
#include "support/threads/thread_start.hpp"

namespace wordrec {

/// For each entry to the library.
struct CallScope : FloatScope {
  CallScope() { note_call(); }
};

/// For each task. oneTBB would give it the floating-point modes that the arena's maker had.
class TaskScope {
 public:
  explicit TaskScope(const StopFlag* stop) : stop_(stop) { note_task(); }

 private:
  FloatScope floats_;
  StopScope stop_;
};

}  // namespace wordrec
