#pragma once

#include <mutex>

#include "support/system/stopwatch.hpp"

namespace wordrec {

/// Measures how long at least one thread was at some work. Where a lock lets only one do it at a time, that
/// is the serial time, without the waits for the lock.
class BusyClock {
 public:
  template <class Work>
  void time(const Work& work) {
    enter();
    try {
      work();
    } catch (...) {
      leave();
      throw;
    }
    leave();
  }

  /// @pre no thread is at work.
  [[nodiscard]] double seconds() const { return seconds_; }

 private:
  void enter() {
    const std::lock_guard lock(mutex_);
    if (threads_++ == 0) spell_ = {};
  }
  void leave() {
    const std::lock_guard lock(mutex_);
    if (--threads_ == 0) seconds_ += spell_.seconds();
  }

  std::mutex mutex_;
  std::size_t threads_ = 0;
  Stopwatch spell_;
  double seconds_ = 0;
};

}  // namespace wordrec
