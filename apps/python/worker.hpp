#pragma once

#include <pybind11/pybind11.h>

#include <condition_variable>
#include <deque>
#include <mutex>

#include "wordrec/batch.hpp"

namespace wordrec::python {

namespace py = pybind11;

/// What a call of the engine shares with the Python thread that waits for it. Only that thread touches
/// Python.
class Mailbox {
 public:
  /// These are for the engine's threads. post() queues a step for the Python thread, and waits while many are
  /// queued. call() also waits for the step to end. @throws Cancelled
  void post(std::function<void()> step);
  void call(std::function<void()> step);

  [[nodiscard]] Control control(std::size_t threads);

 private:
  friend class Worker;

  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::deque<std::function<void()>> steps_;
  std::uint64_t posted_ = 0, done_ = 0;
  bool ended_ = false;
  std::exception_ptr error_;
  std::stop_source stop_;
};

/// Runs the engine on a thread of its own, since only Python's main thread notices Ctrl-C. Use it with the
/// GIL.
class Worker {
 public:
  /// `work` must own all that it uses, and no Python object: it may outlive this.
  explicit Worker(std::function<void(Mailbox&)> work);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  /// Stops the work. It waits only briefly, since the work may be inside a huge product or a read.
  ~Worker();

  /// Waits for the next step that was posted, and takes it. False when the work has ended. Throws what the
  /// work, the step or a signal handler throws.
  bool take_step();

 private:
  std::shared_ptr<Mailbox> mailbox_ = std::make_shared<Mailbox>();
};

/// Calls work(mailbox) on so many threads, 0 for all, and serves it to its end.
template <class Work>
auto interruptibly(std::size_t threads, Work work) {
  const auto result = std::make_shared<decltype(work(std::declval<Mailbox&>()))>();
  Worker worker([threads, result, work = std::move(work)](Mailbox& mailbox) {
    controlled(mailbox.control(threads), [&] { *result = work(mailbox); });
  });
  while (worker.take_step()) {
  }
  return std::move(*result);
}

}  // namespace wordrec::python
