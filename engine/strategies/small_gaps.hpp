#pragma once

#include <span>
#include <vector>

#include "support/memory/buffer.hpp"

namespace wordrec::strategy {

/// The gaps of one letter among the commoner ones, in a byte each. The few long ones keep the rest aside.
class SmallGaps {
 public:
  /// Adds to each gap its block, and returns the sum of those.
  std::uint64_t add(std::span<const std::uint32_t> blocks);
  /// Writes a 1 after each gap but the last, in `marks`, which has a 0 for every letter.
  void mark(std::uint8_t* marks);

 private:
  struct Excess {
    std::uint32_t gap, length;
  };

  Buffer<std::uint8_t> low_bytes_;
  std::vector<Excess> excesses_;  ///< A gap may have several.
};

}  // namespace wordrec::strategy
