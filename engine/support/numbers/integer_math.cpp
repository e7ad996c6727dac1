#include "support/numbers/integer_math.hpp"

#include <array>
#include <cassert>
#include <cmath>

#include "support/threads/made_once.hpp"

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

}  // namespace

std::uint64_t ceil_sqrt(std::uint64_t x) noexcept {
  assert(x >> 62 == 0);
  auto root = static_cast<std::uint64_t>(static_cast<std::int64_t>(std::sqrt(static_cast<double>(x))));
  // Whichever way the host rounds, that is the floor of the root or next to it.
  root += root * root < x ? 1 : 0;
  root += root * root < x ? 1 : 0;
  return root;
}

std::uint64_t ceil_times_log2(std::uint64_t factor, std::uint64_t x) {
  assert((factor | x) >> 32 == 0);
  if (factor == 0 || (x & (x - 1)) == 0) return factor * floor_log2(x);
  // The product is irrational. A double settles its ceiling unless it is very near an integer.
  const double product = static_cast<double>(factor) * std::log2(static_cast<double>(x));
  const auto whole = static_cast<std::uint64_t>(product);
  const double fraction = product - static_cast<double>(whole);
  const double error_bound = product * 1e-14;
  if (fraction > error_bound && fraction < 1 - error_bound) return whole + 1;
  constexpr unsigned digits = 160;
  return mpz_class(binary_log(x, digits) * factor >> digits).get_ui() + 1;
}

std::uint64_t ceil_sqrt_n_log_n(std::uint64_t n) {
  // Every pair of letters of every short word needs one.
  const auto& table = made_once([] {
    std::array<std::uint8_t, 2048> roots{};
    for (std::uint64_t i = 0; i < roots.size(); ++i) {
      roots[i] = static_cast<std::uint8_t>(ceil_sqrt(ceil_times_log2(i, i)));
    }
    return roots;
  });
  return n < table.size() ? table[n] : ceil_sqrt(ceil_times_log2(n, n));
}

mpz_class to_mpz(Uint128 value) {
  return (mpz_class(static_cast<std::uint64_t>(value >> 64)) << 64) + static_cast<std::uint64_t>(value);
}

void assign(mpz_class& to, Int128 value) {
  const auto magnitude = static_cast<Uint128>(value < 0 ? -value : value);
  mp_limb_t* limbs = mpz_limbs_write(to.get_mpz_t(), 2);
  limbs[0] = static_cast<mp_limb_t>(magnitude);
  limbs[1] = static_cast<mp_limb_t>(magnitude >> 64);
  mpz_limbs_finish(to.get_mpz_t(), value < 0 ? -2 : 2);
}

void finish_signed(mpz_class& number, mp_limb_t* limbs, mp_size_t size) {
  const bool is_negative = limbs[size - 1] >> 63 != 0;
  if (is_negative) mpn_neg(limbs, limbs, size);
  mpz_limbs_finish(number.get_mpz_t(), is_negative ? -size : size);
}

std::optional<Int128> to_int128(const mpz_class& value, std::size_t bits) {
  assert(bits < 128);
  const Uint128 magnitude =
      Uint128{mpz_getlimbn(value.get_mpz_t(), 1)} << 64 | mpz_getlimbn(value.get_mpz_t(), 0);
  if (mpz_size(value.get_mpz_t()) > 2 || magnitude >> bits != 0) return std::nullopt;
  return static_cast<Int128>(magnitude) * sgn(value);
}

std::int64_t log_shuffles(std::uint64_t a, std::uint64_t b) noexcept {
  if (a > b) std::swap(a, b);
  if (a > 6) {
    const std::int64_t whole = small_log2(a + b);
    const std::int64_t log_a = small_log2(a);
    const std::int64_t by_entropy = static_cast<std::int64_t>(a) * (whole - log_a) +
                                    static_cast<std::int64_t>(b) * (whole - small_log2(b));
    // The second term is about 1.44 a, which the logarithms are too coarse to show if b is huge.
    return b < 256 * a ? by_entropy - log_a / 2
                       : static_cast<std::int64_t>(a) * (whole - log_a + 3 * log_unit / 2);
  }
  std::int64_t sum = 0;
  for (std::uint64_t i = 1; i <= a; ++i) sum += small_log2(b + i) - small_log2(i);
  return sum;
}

std::optional<double> sample_deviation(std::uint64_t count, Uint128 sum, Uint128 squares) {
  if (count < 2) return std::nullopt;
  // Both ways are exact while a double holds the spread.
  const bool is_small = squares >> 32 == 0 && count >> 20 == 0;
  const double spread = is_small
                            ? static_cast<double>(static_cast<std::uint64_t>(squares * count - sum * sum))
                            : mpz_class(to_mpz(squares) * count - to_mpz(sum) * to_mpz(sum)).get_d();
  return std::sqrt(spread / (static_cast<double>(count) * static_cast<double>(count - 1)));
}

}  // namespace wordrec
