#pragma once

// Ranks in short sorted lists of places. Comparing all with all, in vector lanes, is quicker there than a
// search or a merge, whose branches cannot be predicted. Places are below 2^31, so they compare as signed.

#include <array>
#include <cstdint>
#include <cstring>
#include <span>

namespace wordrec::kernel {

using FourPlaces = std::int32_t __attribute__((vector_size(16)));

[[nodiscard, gnu::always_inline]] inline FourPlaces four_places(const std::uint32_t* places) {
  FourPlaces four;
  std::memcpy(&four, places, sizeof four);
  return four;
}

/// How many of so many places are below `limit`. @pre Count is a multiple of 4.
template <std::size_t Count>
[[nodiscard, gnu::always_inline]] inline std::uint32_t count_below(const std::uint32_t* places,
                                                                   std::uint32_t limit) {
  FourPlaces below{};
  for (std::size_t i = 0; i < Count; i += 4)
    below -= four_places(places + i) < static_cast<std::int32_t>(limit);
  below += FourPlaces{below[2], below[3], below[0], below[1]};
  return static_cast<std::uint32_t>(below[0] + below[1]);
}

/// For each of `sought`, how many of `known` are below it, or with `OrEqual` at most it.
/// @pre both are sorted, and `sought` and `ranks` have the slack of a Buffer.
template <bool OrEqual = false>
inline void rank_each(std::span<const std::uint32_t> known, std::span<const std::uint32_t> sought,
                      std::uint32_t* ranks) {
  constexpr std::size_t most_compared = 48, vectors = 4;
  if (known.size() > most_compared) {
    std::uint32_t rank = 0;
    for (const std::uint32_t place : sought) {
      while (rank < known.size() && known[rank] < place + (OrEqual ? 1 : 0)) ++rank;
      *ranks++ = rank;
    }
    return;
  }
  for (std::size_t first = 0; first < sought.size(); first += 4 * vectors) {
    std::array<FourPlaces, vectors> below{};
    for (const std::uint32_t place : known) {
      const std::int32_t compared = static_cast<std::int32_t>(place) - (OrEqual ? 1 : 0);
      for (std::size_t i = 0; i < vectors; ++i)
        below[i] -= four_places(sought.data() + first + 4 * i) > compared;
    }
    std::memcpy(ranks + first, below.data(), sizeof below);
  }
}

}  // namespace wordrec::kernel
