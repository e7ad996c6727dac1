#pragma once

#include <cfenv>
#include <mutex>

#include "session/progress.hpp"
#include "support/system/file.hpp"
#include "wordrec/batch.hpp"

namespace wordrec {

struct MemoryBudget {
  std::uint64_t in_flight;   ///< For all words together. One that needs more runs alone.
  std::uint64_t for_a_word;  ///< One that may need more is refused.
};

/// One call of the library under a caller's Control: its threads, its callbacks and its cancellation.
class Session {
 public:
  /// `control` must outlive this. @throws UsageError
  explicit Session(const Control& control);

  /// Before execute(): leaves so few threads that they take at most half of a limit that the caller set, but
  /// at least two.
  void fit_threads_to_memory(std::size_t bytes_per_thread) { bytes_per_thread_ = bytes_per_thread; }
  /// Runs `work` in an arena of the threads that were asked for, and reports progress meanwhile.
  void execute(const std::function<void()>& work);

  /// Runs one of the caller's callbacks, while no other runs.
  void call_back(const std::function<void()>& callback);
  /// The same function, but called through call_back.
  template <class Result>
  [[nodiscard]] std::function<Result()> as_callback(std::function<Result()> function) {
    return [this, function = std::move(function)] {
      Result result;
      call_back([&] { result = function(); });
      return result;
    };
  }

  /// The same input, whose function, if it has one, is called through call_back.
  [[nodiscard]] Input with_callback(Input input) {
    if (input.read) input.read = as_callback(std::move(input.read));
    return input;
  }

  /// Of floating-point arithmetic. Callbacks run under them.
  [[nodiscard]] const femode_t* callers_modes() const { return &callers_modes_; }
  [[nodiscard]] const Warn& warn() const { return warn_; }
  [[nodiscard]] Progress& progress() { return *progress_; }
  /// By what is free now, and `bytes_held` that the work has taken already.
  [[nodiscard]] MemoryBudget memory_budget(std::uint64_t bytes_held = 0) const;
  [[nodiscard]] std::uint64_t max_memory() const { return memory_budget().in_flight; }

 private:
  void report_progress();
  [[nodiscard]] std::size_t threads_within_memory(std::size_t wanted) const;
  void in_arena(const std::function<void()>& work) const;

  const Control& control_;
  std::size_t bytes_per_thread_ = 0;
  femode_t callers_modes_{};
  Warn warn_;
  std::unique_ptr<Progress> progress_ = std::make_unique<Progress>();
  std::mutex mutex_;
  StopFlag stop_{StopScope::current(), control_.refuses_large_words};
};

inline constexpr std::size_t most_threads = 4096;

}  // namespace wordrec
