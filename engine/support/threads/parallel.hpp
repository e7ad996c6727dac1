#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace wordrec {

/// Below this many letters, a word is not worth splitting among threads.
inline constexpr std::size_t long_word = 20'000;

/// The threads of the current oneTBB arena.
[[nodiscard]] std::size_t thread_count();

/// Runs task(0), ..., task(count - 1) on the current arena, started in order, at most `lanes` at a time.
void parallel_for(std::size_t count, std::size_t lanes, const std::function<void(std::size_t)>& task);

inline void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
  parallel_for(count, count, task);
}

/// Work that another thread of the arena may take up, or else is done by wait(). @pre thread_count() > 1
class BackgroundTask {
 public:
  explicit BackgroundTask(std::function<void()> work);
  BackgroundTask(const BackgroundTask&) = delete;
  BackgroundTask& operator=(const BackgroundTask&) = delete;
  ~BackgroundTask();

  /// Throws what the work threw.
  void wait();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Runs `work` so that, while it waits for tasks of its own, its thread takes up no others.
void isolated(const std::function<void()>& work);

}  // namespace wordrec
