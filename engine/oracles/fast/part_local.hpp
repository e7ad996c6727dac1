#pragma once

#include <utility>

namespace wordrec {

/// While it lives, its thread runs a part of a game beside other parts, and keeps a value for `owner` that
/// needs no lock. Parts nest, and a thread that waits may take up a part of another game.
template <class Owner, class Value>
class PartLocal {
 public:
  explicit PartLocal(Owner& own_owner, Value first = {})
      : owner(own_owner), value(first), outer_(std::exchange(innermost, this)) {}
  PartLocal(const PartLocal&) = delete;
  PartLocal& operator=(const PartLocal&) = delete;
  ~PartLocal() { innermost = outer_; }

  /// Null unless this thread is in such a part.
  static Value* of(const Owner& sought) {
    return innermost != nullptr && &innermost->owner == &sought ? &innermost->value : nullptr;
  }

  Owner& owner;
  Value value;

 private:
  static inline constinit thread_local PartLocal* innermost = nullptr;

  PartLocal* outer_;
};

}  // namespace wordrec
