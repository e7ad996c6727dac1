#pragma once

// The tuned numbers of the search for blocks. They decide which queries count-lean and count-log ask, so they
// can never change.

#include "support/numbers/integer_math.hpp"

namespace wordrec::strategy::tuning {

// How hard the search of moment_search.hpp tries. More effort saves a moment now and then, but makes each
// search that fails slower.

/// A block is fixed once the path has gone on for so many bits of the weights, by when a wrong one shows.
inline constexpr std::size_t look_ahead_bits = 96;
/// Each block earns so many steps, and a hard frame may spend what easy ones have saved.
inline constexpr std::size_t steps_per_block = 12;
/// A long side has saved nothing at its start, so it gets this advance.
inline constexpr std::size_t advance_steps_per_block = 16;
/// A side of one frame has cheap steps. It gets this many more, and for each block one more for every four.
inline constexpr std::size_t short_side_steps = 64, short_side_blocks_per_step = 4;
/// These bound a frame's memory, and so how long a repeat it can get through. A node counts as its state and
/// `bytes_per_node`, whatever its true size.
inline constexpr std::size_t least_search_bytes = 3 << 20, search_bytes_per_block = 12, bytes_per_node = 100;

// How the search estimates a block. Spreads are in 1/256 of a zero.

/// A filter serves a sixth of the blocks that are left. Making more would take longer than it sharpens.
inline constexpr std::size_t blocks_left_per_filter_block = 6;
/// In units of 2^-30: the later blocks are taken to interfere with an estimate by at least 1/1024. Less would
/// trust it more than a filter that serves many blocks deserves.
inline constexpr std::int64_t least_interference = 1 << 20;
/// Limits more than this many blocks past a frame weigh too little to move its estimates.
inline constexpr std::size_t limits_look_ahead = 48;
/// Even blocks that the limits fix are taken to vary by an eighth of a zero, so that rounding costs no
/// penalty.
inline constexpr std::int64_t least_spread = 32;
/// Each open zero of a block's own gap adds this, up to `longest_gap` zeros, past which any estimate is
/// loose.
inline constexpr std::int64_t own_gap_spread = 32, longest_gap = 1 << 20;
/// The spread of the later blocks is a running mean over about this many, since farther ones hardly
/// interfere.
inline constexpr std::int64_t spread_memory = 4;

// The penalty for a length that is off the estimate. A steeper one wastes fewer steps on random words, and
// misses more long blocks in real ones.

/// Up to `knee` deviations, each costs `near_penalty` bits.
inline constexpr std::int64_t knee = 5 * log_unit / 2, near_penalty = 2;
/// Past it, each doubling costs so many bits for each moment.
inline constexpr std::size_t far_penalty_per_moment = 3;

}  // namespace wordrec::strategy::tuning
