#pragma once

#include <sys/types.h>

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "interpreter.hpp"
#include "wordrec/batch.hpp"

namespace wordrec::python {

/// An option as the keyword argument that sets it, such as max_memory= or foreign="drop".
[[nodiscard]] std::string as_keyword(const NamedOption& option);
/// The same for a call that has only these keywords.
[[nodiscard]] OptionSpeller speller_for(std::vector<std::string> keywords);

/// What a call of the engine shares with the Python thread that waits for it. Only that thread touches
/// Python.
class Mailbox {
 public:
  /// These are for the engine's threads. post() queues a step for the Python thread, and waits while many are
  /// queued. call() also waits for the step to end. @throws Cancelled
  void post(std::function<void()> step);
  void call(std::function<void()> step);

  [[nodiscard]] Control control(std::size_t threads);
  void cancel() { stop_.request_stop(); }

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
  /// `work` must own no Python object.
  explicit Worker(std::function<void(Mailbox&)> work);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() { end(); }

  /// Stops the work, and waits until it has ended.
  void end() noexcept;
  /// The same for all workers, before the process destroys the static objects that they use.
  static void end_all();

  /// Waits for the next step that was posted, and takes it. For one thread at a time. False when the work has
  /// ended. Throws what the work, the step or a signal handler throws.
  bool take_step();

 private:
  std::unique_ptr<Mailbox> mailbox_ = std::make_unique<Mailbox>();
  std::unique_ptr<std::thread> thread_;
  pid_t process_ = getpid();
};

/// Whether a count is sure to end within milliseconds and on one thread, so that it can keep the GIL.
[[nodiscard]] inline bool is_quick_count(std::size_t word_length, std::size_t pattern_length) {
  constexpr std::size_t longest_word = 1 << 18, bits_per_letter = 18, most_additions = 10'000'000;
  return word_length <= longest_word && pattern_length <= longest_word &&
         word_length * pattern_length * (1 + std::min(word_length, bits_per_letter * pattern_length) / 64) <=
             most_additions;
}

/// Calls work(mailbox) on so many threads, 0 for all, and serves it to its end, or until `stop`.
template <class Work>
auto interruptibly(std::size_t threads, const Work& work, const std::stop_token& stop = {}) {
  decltype(work(std::declval<Mailbox&>())) result;
  Worker worker([&](Mailbox& mailbox) {
    const std::stop_callback on_stop(stop, [&] { mailbox.cancel(); });
    controlled(mailbox.control(threads), [&] { result = work(mailbox); });
  });
  while (worker.take_step()) {
  }
  return result;
}

}  // namespace wordrec::python
