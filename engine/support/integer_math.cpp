#include "support/integer_math.hpp"

#include <array>
#include <cmath>

namespace wordrec {
namespace {

/// floor(2^digits * log2 x), a digit at a time: squaring a mantissa doubles its logarithm.
mpz_class binary_log(std::uint64_t x, unsigned digits) {
  const unsigned precision = 2 * digits + 64;
  mpz_class log = floor_log2(x);
  mpz_class mantissa = mpz_class(x) << (precision - floor_log2(x));
  for (unsigned digit = 0; digit < digits; ++digit) {
    mantissa = mantissa * mantissa >> precision;
    log <<= 1;
    if (mpz_tstbit(mantissa.get_mpz_t(), precision + 1) != 0) {
      mantissa >>= 1;
      ++log;
    }
  }
  return log;
}

constexpr std::size_t log_table_size = 256;
constexpr auto mantissa_logs = [] {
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

}  // namespace

std::uint64_t ceil_sqrt(std::uint64_t x) noexcept {
  auto root = static_cast<std::uint64_t>(static_cast<std::int64_t>(std::sqrt(static_cast<double>(x))));
  root += root * root < x ? 1 : 0;
  return root;
}

std::uint64_t ceil_times_log2(std::uint64_t factor, std::uint64_t x) {
  if (factor == 0 || (x & (x - 1)) == 0) return factor * floor_log2(x);
  // The product is irrational. A double settles its ceiling unless it is very near an integer.
  const double product = static_cast<double>(factor) * std::log2(static_cast<double>(x));
  const auto whole = static_cast<std::uint64_t>(product);
  const double fraction = product - static_cast<double>(whole);
  const double doubt = product * 1e-14;
  if (fraction > doubt && fraction < 1 - doubt) return whole + 1;
  constexpr unsigned digits = 160;
  return mpz_class(binary_log(x, digits) * factor >> digits).get_ui() + 1;
}

std::uint64_t ceil_sqrt_n_log_n(std::uint64_t n) {
  // Every pair of letters of every short word needs one.
  static const auto table = [] {
    std::array<std::uint8_t, 2048> roots{};
    for (std::uint64_t i = 0; i < roots.size(); ++i) {
      roots[i] = static_cast<std::uint8_t>(ceil_sqrt(ceil_times_log2(i, i)));
    }
    return roots;
  }();
  return n < table.size() ? table[n] : ceil_sqrt(ceil_times_log2(n, n));
}

std::int64_t fixed_log2(std::uint64_t x) noexcept {
  const std::uint64_t whole = floor_log2(x);
  const std::uint64_t fraction = (x << (63 - whole) << 1) >> 40;
  const std::int64_t below = mantissa_logs[fraction >> 16];
  const std::int64_t above = mantissa_logs[(fraction >> 16) + 1];
  return static_cast<std::int64_t>(whole) * log_unit + below +
         ((above - below) * static_cast<std::int64_t>(fraction & 0xFFFF) >> 16);
}

mpz_class to_mpz(Uint128 value) {
  return (mpz_class(static_cast<std::uint64_t>(value >> 64)) << 64) + static_cast<std::uint64_t>(value);
}

}  // namespace wordrec
