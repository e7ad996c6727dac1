#include "strategies/small_gaps.hpp"

namespace wordrec::strategy {

std::uint64_t SmallGaps::add(std::span<const std::uint32_t> blocks) {
  // A stretch without long gaps is added in vector code.
  constexpr std::size_t stretch = 128;
  low_bytes_.grow_to(blocks.size());
  std::uint64_t total = 0;
  for (std::size_t first = 0; first < blocks.size(); first += stretch) {
    const std::size_t count = std::min(stretch, blocks.size() - first);
    const std::uint32_t* __restrict const added = blocks.data() + first;
    std::uint8_t* __restrict const low = low_bytes_.data() + first;
    std::uint32_t united = 0;
    std::uint32_t sum = 0;
    std::uint8_t carries = 0;
    for (std::size_t i = 0; i < count; ++i) {
      united |= added[i];
      sum += added[i];
      const auto byte = static_cast<std::uint8_t>(added[i]);
      low[i] += byte;
      carries |= low[i] < byte ? 1 : 0;
    }
    if (united <= UINT8_MAX && carries == 0) {
      total += sum;
      continue;
    }
    for (std::size_t i = 0; i < count; ++i) {
      total += added[i];
      const auto before = static_cast<std::uint8_t>(low[i] - added[i]);
      if (const std::uint32_t excess = before + added[i] - low[i]; excess > 0)
        excesses_.push_back({static_cast<std::uint32_t>(first + i), excess});
    }
  }
  return total;
}

void SmallGaps::mark(std::uint8_t* marks) {
  const auto last = static_cast<std::uint32_t>(low_bytes_.size() - 1);
  excesses_.push_back({last, 0});
  std::ranges::sort(excesses_, {}, &Excess::gap);
  const std::uint8_t* const low = low_bytes_.data();
  std::uint32_t gap = 0;
  for (const auto [end, length] : excesses_) {
    for (; gap < end; ++gap) {
      marks += low[gap];
      *marks++ = 1;
    }
    marks += length;
  }
}

}  // namespace wordrec::strategy
