#pragma once

// Groups (see group_code.hpp) of a few limbs, which are too long for short_group.hpp and too short for frames
// to pay.
//
// With r digits, (r - 1)! times the value is the sum of digit_j * c_j * (t + 1) ... (t + j), where
// c_j = (j + 1) ... (r - 1). That is a number in the mixed radix t + 1, t + 2, ..., so no weight is ever
// formed.

#include <gmpxx.h>

#include <cstdint>
#include <span>

namespace wordrec::kernel {

/// Then so is any group with a smaller t or width.
[[nodiscard]] bool is_radix_group(std::uint64_t t, std::size_t width);

/// As encode_group. False if a digit is negative. @pre is_radix_group(), and there is a digit.
[[nodiscard]] bool encode_radix_group(std::uint64_t t, std::span<const std::int32_t> digits,
                                      mpz_class& value);
/// As decode_group. @pre the same, and value >= 0
[[nodiscard]] bool decode_radix_group(std::uint64_t t, const mpz_class& value, std::uint64_t most,
                                      std::span<std::uint32_t> digits);

}  // namespace wordrec::kernel
