#include "kernel/subwords/place_merges.hpp"

#include <algorithm>

#include "kernel/simd/dispatch.hpp"

namespace wordrec::kernel {

void zeros_before_places(Places zeros, Places ones, std::uint32_t* out) {
  // Up to this ratio, passing all zeros in vector lanes beats a search for each one.
  constexpr std::size_t most_zeros_per_one = 64;
  if (zeros.size() <= most_zeros_per_one * ones.size())
    return active().rank_places(zeros.data(), zeros.size(), ones.data(), ones.size(), out);
  for (const std::uint32_t place : ones) {
    // The searches need no branch, and do not wait for each other.
    const std::uint32_t* low = zeros.data();
    for (std::size_t left = zeros.size(); left > 1; left -= left / 2)
      low += low[left / 2] < place ? left / 2 : 0;
    *out++ = static_cast<std::uint32_t>(low - zeros.data()) + (*low < place ? 1 : 0);
  }
}

bool merge_places(Places left, Places right, std::uint32_t* __restrict places,
                  std::uint8_t* __restrict sides) {
  // Each step waits for the one before, so this works from both ends at once. No step has a branch.
  const std::size_t size = left.size() + right.size();
  std::size_t low_left = 0, low_right = 0, high_left = left.size(), high_right = right.size();
  const auto take_lowest = [&] {
    const std::size_t is_right = right[low_right] < left[low_left] ? 1 : 0;
    places[low_left + low_right] = std::min(left[low_left], right[low_right]);
    sides[low_left + low_right] = static_cast<std::uint8_t>(is_right);
    low_left += 1 - is_right;
    low_right += is_right;
  };
  while (std::size_t steps = std::min(high_left - low_left, high_right - low_right) / 2) {
    for (; steps > 0; --steps) {
      take_lowest();
      const std::size_t is_left = right[high_right - 1] < left[high_left - 1] ? 1 : 0;
      places[high_left + high_right - 1] = std::max(left[high_left - 1], right[high_right - 1]);
      sides[high_left + high_right - 1] = static_cast<std::uint8_t>(1 - is_left);
      high_left -= is_left;
      high_right -= 1 - is_left;
    }
  }
  while (low_left < high_left && low_right < high_right) take_lowest();
  const Places rest = low_left < high_left ? left.subspan(low_left, high_left - low_left)
                                           : right.subspan(low_right, high_right - low_right);
  std::ranges::copy(rest, places + low_left + low_right);
  std::fill_n(sides + low_left + low_right, rest.size(), low_left < high_left ? 0 : 1);

  unsigned has_twice = 0;
  for (std::size_t i = 1; i < size; ++i) has_twice |= places[i] == places[i - 1] ? 1 : 0;
  return has_twice == 0;
}

}  // namespace wordrec::kernel
