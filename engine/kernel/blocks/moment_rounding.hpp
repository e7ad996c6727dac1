#pragma once

// The decoder of the theorem in docs/log-queries.md: each block is an estimate, rounded.

#include <gmpxx.h>

#include <cstdint>
#include <span>

namespace wordrec::kernel {

/// Finds digits from 0 up that have exactly these moments (see moment_code.hpp), and sum to at most `most`.
/// If such digits exist and 2^q > 2 most, for q moments, it is sure to find them. Quasi-linear.
/// @pre t >= digits.size() >= 1, and 2 <= q <= 32
[[nodiscard]] bool round_moments(std::uint64_t t, std::span<const mpz_class> moments, std::uint64_t most,
                                 std::span<std::uint32_t> digits);

}  // namespace wordrec::kernel
