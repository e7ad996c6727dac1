#pragma once

// The tuned numbers of count-merge, from trials on k-mers, text and made words. They decide which queries it
// asks, so they can never change.

#include "strategies/count/lean/lean_tuning.hpp"

namespace wordrec::strategy::tuning {

// Where pairs are read, as count-lean reads them.

inline constexpr std::size_t most_unmerged_letters = 32;

inline constexpr std::size_t least_beacons = 2, most_beacons = 12;
/// A beacon costs a few queries for each letter, and spares the merges a part of their work. That part is
/// worth more where the letters are common. `count` is that of the commonest letter that cannot be a beacon.
constexpr std::size_t beacons(std::size_t count) {
  return std::clamp<std::size_t>(floor_log2(count), least_beacons + 2, most_beacons + 2) - 2;
}

/// Spare bits save half of the time. Over many letters the moments that they cost are a small share.
constexpr Caution merge_caution(std::size_t letters) {
  return {lean_caution(letters * (letters - 1) / 2).margin,
          std::clamp<std::int64_t>(static_cast<std::int64_t>(letters / 16) - 3, 1, 12)};
}

/// A host of fewer letters has few pairs, and anchors would take much of its length.
constexpr std::size_t least_sector_letters(std::size_t typical_count) {
  return std::max<std::size_t>(2 * floor_log2(typical_count), 12) - 8;
}

/// A test brings along all open comparisons of its two letters in the sector. Pairs are read while a pair has
/// at least so many in a hole, on average.
inline constexpr std::size_t most_crowding = 2;

// The skeleton. The *depth* of a hole is how often a typical letter of the host occurs in it.

/// A wrong count divides the answer by chance more often the more sectors there are.
constexpr std::size_t first_depth(std::size_t typical_count) { return 6 + floor_log2(typical_count); }
inline constexpr std::size_t least_depth = 8, most_depth = 40;
/// After so many sectors, the depth rises or falls if these shares of them stayed undecided.
inline constexpr std::size_t sampled_sectors = 128, deepen_percent = 15, shallow_percent = 4;
/// An anchor has so many eighths of a letter for each unit of depth. It grows by a quarter while over a
/// quarter of the anchors have no pinned letter.
inline constexpr std::size_t first_anchor_eighths = 22, last_anchor_eighths = 64;
/// A sector of more holes is filled, since its count would be slow to compute.
inline constexpr std::size_t most_sector_holes = 8;
/// Then the holes move, to reach what lay under the anchors.
inline constexpr std::size_t queries_per_skeleton = 4;

// The queries.

/// Each bit doubles the counts that a sector can have.
inline constexpr std::size_t tests_per_sector = 6, most_bits = 6;
/// Lanes must seldom pick the same comparison, so each needs so many clusters of open letters in a hole.
inline constexpr std::size_t clusters_per_lane = 24, most_lanes = 32;

}  // namespace wordrec::strategy::tuning
