#pragma once

// Lets a caller stop work that is deep inside one word. Tasks inherit the request through parallel.hpp.

#include <atomic>
#include <utility>

#include "wordrec/error.hpp"

namespace wordrec {

/// A request to stop. One for the work around this work counts too.
class StopFlag {
 public:
  explicit StopFlag(const StopFlag* outer, bool guards_memory = false)
      : outer_(outer), guards_memory_(guards_memory || (outer != nullptr && outer->guards_memory_)) {}

  /// Whether the caller also wants work refused that may not fit in memory; see MemoryClaim.
  [[nodiscard]] bool guards_memory() const { return guards_memory_; }

  void raise() { is_raised_ = true; }
  [[nodiscard]] bool is_raised() const {
    return is_raised_.load(std::memory_order_relaxed) || (outer_ != nullptr && outer_->is_raised());
  }

 private:
  const StopFlag* outer_;
  bool guards_memory_;
  std::atomic<bool> is_raised_ = false;
};

/// While it lives, this thread works for a caller who may raise `flag`.
class StopScope {
 public:
  explicit StopScope(const StopFlag* flag) : outer_(std::exchange(current(), flag)) {}
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;
  ~StopScope() { current() = outer_; }

  /// Null if nobody can stop this thread's work.
  static const StopFlag*& current() {
    thread_local const StopFlag* flag = nullptr;
    return flag;
  }

 private:
  const StopFlag* outer_;
};

/// Long loops call this every few milliseconds. @throws Cancelled
inline void stop_if_cancelled() {
  const StopFlag* flag = StopScope::current();
  if (flag != nullptr && flag->is_raised()) throw Cancelled("the work was cancelled");
}

}  // namespace wordrec
