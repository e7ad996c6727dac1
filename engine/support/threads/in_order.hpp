#pragma once

#include <cstddef>
#include <functional>

namespace wordrec {

/// The three stages of a pipeline. Their caller keeps some slots, and an item stays in its slot throughout.
struct Stages {
  /// Fills a slot, for one item at a time. False at the end.
  std::function<bool(std::size_t slot)> read;
  /// For many items at once. While it waits for tasks of its own, its thread starts on no other item.
  std::function<void(std::size_t slot)> work;
  /// For one item at a time, in order. If a stage before has thrown, the item is not whole, and is the last.
  std::function<void(std::size_t slot, bool is_whole)> write;
};

/// Runs the stages on the current arena, and takes the slots in turn. An error comes after the items before
/// it, whatever the number of threads.
void run_in_order(std::size_t slots, const Stages& stages);

}  // namespace wordrec
