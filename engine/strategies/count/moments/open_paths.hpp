#pragma once

// A shortcut for the search of moment_search.hpp, where the limits leave few of a frame's blocks open.
//
// With one moment, a path is a dead end as soon as the later blocks cannot make up what it leaves, whatever
// its priority. So the paths that are no dead ends can be listed, as solutions of a knapsack problem over the
// open ones alone. If they all agree on the blocks that the frame must give, the search finds just those, and
// no runner-up, provided that its steps suffice for the whole list.
//
// The list is cut off with more tolerance than the search has, so it holds every path that the search can
// follow. It may also hold one that the search drops. But no exact solution starts with such a path, so both
// fail on the side in the end.

#include <optional>

#include "kernel/blocks/moment_frame.hpp"
#include "strategies/count/moments/pair_limits.hpp"

namespace wordrec::strategy {

/// In the blocks before a frame.
struct ZerosBefore {
  std::uint32_t found, guessed;
};

/// Fills the differences from the guess in the frame's extent, and returns a bound on the steps that the
/// search takes for it. Nothing if that would be over `most_steps`, or the paths do not agree, or there is
/// none.
/// @pre the frame has one moment, and the guess keeps the limits.
[[nodiscard]] std::optional<std::size_t> read_only_open_path(const PairSide& side,
                                                             const kernel::MomentFrame& frame,
                                                             ZerosBefore zeros, std::size_t most_steps,
                                                             std::span<std::int32_t> differences);

}  // namespace wordrec::strategy
