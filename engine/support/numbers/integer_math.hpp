#pragma once

// Roots and logarithms whose results are the same on every machine.

#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <optional>

namespace wordrec {

__extension__ using Uint128 = unsigned __int128;
__extension__ using Int128 = __int128;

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

/// The inverse of an odd number modulo 2^128. Each step of Newton's iteration doubles the bits that are
/// right.
[[nodiscard]] constexpr Uint128 odd_inverse(Uint128 odd) noexcept {
  Uint128 inverse = odd;
  for (int step = 0; step < 6; ++step) inverse *= 2 - odd * inverse;
  return inverse;
}

/// a / b, by one division of machine words. @pre a < 2^31 b
[[nodiscard]] inline std::uint32_t small_quotient(Uint128 a, Uint128 b) {
  assert(a >> 31 < b);
  const auto dropped = a >> 63 == 0 ? 0 : 1 + std::bit_width(static_cast<std::uint64_t>(a >> 64));
  // Rounding the divisor up makes this too small by at most 2.
  const auto divisor =
      static_cast<std::uint64_t>(std::min(b >> dropped, Uint128{1} << 63)) + (dropped > 0 ? 1 : 0);
  auto quotient = static_cast<std::uint64_t>(a >> dropped) / divisor;
  while (a - quotient * b >= b) ++quotient;
  return static_cast<std::uint32_t>(quotient);
}

/// @pre x < 2^62
[[nodiscard]] std::uint64_t ceil_sqrt(std::uint64_t x) noexcept;
/// ceil(factor * log2 x), and 0 for x = 0. @pre factor, x < 2^32
[[nodiscard]] std::uint64_t ceil_times_log2(std::uint64_t factor, std::uint64_t x);
/// ceil(sqrt(n log2 n)), and 0 for n <= 1.
[[nodiscard]] std::uint64_t ceil_sqrt_n_log_n(std::uint64_t n);

inline constexpr std::int64_t log_unit = 1 << 16;
namespace detail {

/// log2(1 + i / 256), a digit at a time: squaring a number doubles its logarithm.
inline constexpr auto mantissa_logs = [] {
  constexpr std::size_t log_table_size = 256;
  std::array<std::int64_t, log_table_size + 1> logs{};
  for (std::size_t i = 0; i < log_table_size; ++i) {
    std::uint64_t mantissa = (log_table_size + i) << 22;
    for (std::int64_t bit = log_unit / 2; bit > 0; bit /= 2) {
      mantissa = mantissa * mantissa >> 30;
      if (mantissa >> 31 != 0) {
        mantissa >>= 1;
        logs[i] += bit;
      }
    }
  }
  logs[log_table_size] = log_unit;
  return logs;
}();

struct LogPiece {
  std::uint16_t start, rise;
};
inline constexpr auto log_pieces = [] {
  std::array<LogPiece, mantissa_logs.size() - 1> pieces{};
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    pieces[i] = {static_cast<std::uint16_t>(mantissa_logs[i]),
                 static_cast<std::uint16_t>(mantissa_logs[i + 1] - mantissa_logs[i])};
  }
  return pieces;
}();

}  // namespace detail

/// log2 x in units of 1/log_unit, less than 4 units off. @pre x >= 1
[[nodiscard, gnu::always_inline]] constexpr std::int64_t fixed_log2(std::uint64_t x) noexcept {
  assert(x >= 1);
  const std::uint64_t whole = floor_log2(x);
  // The leading one, the eight bits that pick a piece of the table, and the sixteen that go along it.
  const std::uint64_t leading = x << (63 - whole) >> 39;
  const auto [start, rise] = detail::log_pieces[(leading >> 16) - 256];
  return static_cast<std::int64_t>(whole * log_unit + start + (rise * (leading & 0xFFFF) >> 16));
}

namespace detail {

inline constexpr auto small_logs = [] {
  std::array<std::int32_t, 512> logs{};
  for (std::size_t x = 1; x < logs.size(); ++x) logs[x] = static_cast<std::int32_t>(fixed_log2(x));
  return logs;
}();

}  // namespace detail

/// The same, but quicker for an x that is mostly small.
[[nodiscard, gnu::always_inline]] constexpr std::int64_t small_log2(std::uint64_t x) noexcept {
  return x < detail::small_logs.size() ? detail::small_logs[x] : fixed_log2(x);
}

[[nodiscard]] mpz_class to_mpz(Uint128 value);
void assign(mpz_class& to, Int128 value);
/// As mpz_limbs_finish, but the `size` limbs that were written are in two's complement.
void finish_signed(mpz_class& number, mp_limb_t* limbs, mp_size_t size);
/// Nothing if it has more than `bits` bits. @pre bits < 128
[[nodiscard]] std::optional<Int128> to_int128(const mpz_class& value, std::size_t bits);

/// The standard deviation of a sample with these sums, which needs two values. Nothing cancels in it.
[[nodiscard]] std::optional<double> sample_deviation(std::uint64_t count, Uint128 sum, Uint128 squares);

/// About log2 binom(a + b, a) in units of 1/log_unit. It is a little more where both are large.
[[nodiscard]] std::int64_t log_shuffles(std::uint64_t a, std::uint64_t b) noexcept;

}  // namespace wordrec
