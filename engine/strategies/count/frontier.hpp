#pragma once

// What the best-first searches for groups and for moments share. They differ in their states and scores.

#include <algorithm>
#include <cstdint>
#include <vector>

namespace wordrec::strategy {

/// The promise of a choice that cannot be made.
inline constexpr std::int64_t impossible = INT64_MIN;

/// A length to try for the block after a node.
struct Choice {
  std::int64_t promise;
  std::uint32_t node, block;

  // A total order, so that the result does not depend on the library's heap.
  bool operator<(const Choice& other) const {
    return promise != other.promise ? promise < other.promise : node < other.node;
  }
};

/// A heap that sorts new choices in only when one of them is wanted. Most never are.
class Frontier {
 public:
  void clear() {
    choices_.clear();
    sorted_ = 0;
    best_ = impossible;
  }
  [[nodiscard]] std::int64_t best() const { return best_; }

  void add(const Choice& choice) {
    if (choice.promise == impossible) return;
    choices_.push_back(choice);
    best_ = std::max(best_, choice.promise);
  }

  /// Only clear() may follow.
  std::vector<Choice>& in_any_order() { return choices_; }

  Choice take() {
    while (sorted_ < choices_.size()) std::push_heap(choices_.data(), choices_.data() + ++sorted_);
    std::pop_heap(choices_.begin(), choices_.end());
    const Choice taken = choices_[--sorted_];
    choices_.pop_back();
    best_ = choices_.empty() ? impossible : choices_[0].promise;
    return taken;
  }

 private:
  std::vector<Choice> choices_;
  std::size_t sorted_ = 0;
  std::int64_t best_ = impossible;
};

}  // namespace wordrec::strategy
