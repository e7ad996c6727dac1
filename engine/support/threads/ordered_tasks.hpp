#pragma once

#include <deque>
#include <functional>
#include <memory>

namespace wordrec {

/// Lets a serial stage hand its heavy steps to idle threads of the arena, and collect them in order. Its
/// owner uses it from one thread at a time.
class OrderedTasks {
 public:
  OrderedTasks();
  OrderedTasks(const OrderedTasks&) = delete;
  OrderedTasks& operator=(const OrderedTasks&) = delete;
  /// Tasks that have not started never will.
  ~OrderedTasks();

  void add(std::function<void()> work);
  [[nodiscard]] std::size_t size() const { return tasks_.size(); }
  [[nodiscard]] bool first_is_done() const;

  /// Does the oldest task, unless another thread has it; then it does later ones while it waits. Throws what
  /// the oldest threw. @pre size() > 0
  void finish_first();

  /// How long this thread has spent in finish_first(), of any OrderedTasks. Other threads could have done
  /// that work, so it is no part of a stage's serial time.
  [[nodiscard]] static double shared_seconds();

 private:
  struct Task;
  struct Group;
  std::deque<std::shared_ptr<Task>> tasks_;
  std::unique_ptr<Group> group_;
};

}  // namespace wordrec
