#pragma once

// The decoder of the theorem in docs/theory/log-queries.md: each block is an estimate, rounded.

#include "kernel/blocks/moment_descent.hpp"

namespace wordrec::kernel {

/// Finds digits from 0 up that have exactly these moments (see moment_code.hpp), and sum to at most `most`.
/// If such digits exist and 2^q > 2 most, for q moments, it is sure to find them.
/// @pre t >= digits.size() >= 1, and 2 <= q <= 32
[[nodiscard]] bool round_moments(std::uint64_t t, MomentAnswers moments, std::uint64_t most,
                                 std::span<std::uint32_t> digits);

}  // namespace wordrec::kernel
