#pragma once

// The moments of a side (docs/theory/log-queries.md). A side has b blocks, with t ones after the last. Block
// i has j = b - 1 - i blocks of the side after it, and weighs W_j = binom(t + j, j), as in group_code.hpp.
// Moment a is C(w, 1^a 0 1^t): the sum of digit_i * W_j * binom(i, a).

#include <gmpxx.h>

#include <cstdint>
#include <span>

namespace wordrec::kernel {

/// Sets moments[c] to moment first + c. Quasi-linear in the size of the results. @pre t + b < 2^31
void encode_moments(std::uint64_t t, std::span<const std::int32_t> digits, std::size_t first,
                    std::span<mpz_class> moments);

}  // namespace wordrec::kernel
