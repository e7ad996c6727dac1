#pragma once

// What the sequential decoders for groups and for moments share. They differ in their states and metrics.

#include <algorithm>
#include <cstdint>

#include "support/memory/buffer.hpp"

namespace wordrec::strategy {

/// The "stack" of the stack algorithm: the choices that wait, by priority. It is a heap that sorts new
/// choices in only when one of them is wanted. Most never are.
///
/// Choices need a total order, so that the result does not depend on the library's heap. A default one is not
/// possible, and is less than all that are.
template <class Choice>
class Frontier {
 public:
  void clear() {
    choices_.resize(0);
    sorted_ = 0;
    best_ = {};
  }
  [[nodiscard]] std::size_t capacity() const { return choices_.capacity(); }
  [[nodiscard]] Choice best() const { return best_; }

  [[gnu::always_inline]] void add(Choice choice) {
    // A branch would often miss.
    choices_.push_back(choice);
    choices_.truncate(choices_.size() - (choice.is_possible() ? 0 : 1));
    best_ = std::max(best_, choice);
  }

  /// Only clear() may follow.
  Buffer<Choice>& in_any_order() { return choices_; }

  /// One that is not possible if none is left.
  Choice take() {
    if (choices_.empty()) return {};
    while (sorted_ < choices_.size()) std::push_heap(choices_.data(), choices_.data() + ++sorted_);
    const Choice taken = choices_[0];
    // As std::pop_heap, but it picks the better child by arithmetic, where a branch would miss half the time.
    // That saves count-adaptive about a tenth of its time on skewed words.
    const Choice last = choices_[--sorted_];
    choices_.pop_back();
    Choice* const heap = choices_.data();
    std::size_t hole = 0;
    for (std::size_t child = 1; child < sorted_; child = 2 * hole + 1) {
      // Past the end lies `last`, which may as well be chosen.
      child += without_branch<std::size_t>(heap[child] < heap[child + 1] ? 1 : 0);
      if (!(last < heap[child])) break;
      heap[std::exchange(hole, child)] = heap[child];
    }
    heap[hole] = last;
    best_ = choices_.empty() ? Choice() : choices_[0];
    return taken;
  }

 private:
  Buffer<Choice> choices_;
  std::size_t sorted_ = 0;
  Choice best_;
};

}  // namespace wordrec::strategy
