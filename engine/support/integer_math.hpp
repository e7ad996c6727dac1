#pragma once

// Roots and logarithms whose results are the same on every machine.

#include <gmpxx.h>

#include <bit>
#include <cstdint>

namespace wordrec {

__extension__ using Uint128 = unsigned __int128;

/// floor(log2 x), and 0 for x = 0.
[[nodiscard]] constexpr std::uint64_t floor_log2(std::uint64_t x) noexcept {
  return static_cast<std::uint64_t>(63 - std::countl_zero(x | 1));
}
/// ceil(log2 x), and 0 for x = 0.
[[nodiscard]] constexpr std::uint64_t ceil_log2(std::uint64_t x) noexcept {
  return x <= 1 ? 0 : floor_log2(x - 1) + 1;
}
[[nodiscard]] constexpr std::uint64_t ceil_div(std::uint64_t a, std::uint64_t b) noexcept {
  return (a + b - 1) / b;
}

/// @pre x < 2^62
[[nodiscard]] std::uint64_t ceil_sqrt(std::uint64_t x) noexcept;
/// ceil(factor * log2 x), and 0 for x = 0. @pre factor, x < 2^32
[[nodiscard]] std::uint64_t ceil_times_log2(std::uint64_t factor, std::uint64_t x);
/// ceil(sqrt(n log2 n)), and 0 for n <= 1.
[[nodiscard]] std::uint64_t ceil_sqrt_n_log_n(std::uint64_t n);

inline constexpr std::int64_t log_unit = 1 << 16;
/// log2 x in units of 1/log_unit, less than 4 units off. @pre x >= 1
[[nodiscard]] std::int64_t fixed_log2(std::uint64_t x) noexcept;

[[nodiscard]] mpz_class to_mpz(Uint128 value);

}  // namespace wordrec
