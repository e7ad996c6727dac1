#pragma once

#include <atomic>

#include "support/threads/cancellation.hpp"

namespace wordrec {

/// Carries progress from inside a long computation to whoever shows it. The default one goes nowhere.
class ProgressReporter {
 public:
  ProgressReporter() = default;
  /// The whole computation adds `worth` to `done`.
  ProgressReporter(std::atomic<double>* done, double worth) : done_(done), worth_(worth) {}

  /// A reporter for a step that is `share` of this computation.
  [[nodiscard]] ProgressReporter part(double share) const { return {done_, worth_ * share}; }
  /// Another `share` of this computation is done. Thread-safe.
  [[gnu::noinline]] void add(double share) const noexcept {
    if (done_ != nullptr) done_->fetch_add(worth_ * share, std::memory_order_relaxed);
  }

  /// The same, at a point where the computation can stop. @throws Cancelled
  void advance(double share) const {
    add(share);
    stop_if_cancelled();
  }

 private:
  std::atomic<double>* done_ = nullptr;
  double worth_ = 0;
};

}  // namespace wordrec
