#include "kernel/blocks/radix_group.hpp"

#include "kernel/numbers/limb_divisor.hpp"

#include <cassert>

namespace wordrec::kernel {
namespace {

constexpr std::size_t most_radix_digits = 18;
/// A step of Horner's rule adds at most two.
constexpr std::size_t most_radix_limbs = 2 * most_radix_digits;

struct Factorial {
  std::uint64_t value;
  unsigned twos;
  std::uint64_t odd_inverse;  ///< Of value >> twos, modulo 2^64.
};
constexpr auto factorials = [] {
  std::array<Factorial, most_radix_digits> all{};
  for (std::uint64_t n = 0, value = 1; n < all.size(); value *= ++n) {
    const auto twos = static_cast<unsigned>(std::countr_zero(value));
    all[n] = {value, twos, static_cast<std::uint64_t>(odd_inverse(value >> twos))};
  }
  return all;
}();

/// 2^64 / c_j, rounded down, for each top digit and each j below it. A division takes four times as long as a
/// product.
constexpr auto scale_inverses = [] {
  std::array<std::array<std::uint64_t, most_radix_digits>, most_radix_digits> all{};
  for (std::size_t top = 1; top < all.size(); ++top) {
    for (std::size_t j = 0; j < top; ++j)
      all[top][j] = UINT64_MAX / (factorials[top].value / factorials[j].value);
  }
  return all;
}();

/// How many radices have a product below 2^63.
std::size_t radices_per_limb(std::uint64_t t, std::size_t width) {
  static constexpr auto by_bits = [] {
    std::array<std::uint8_t, 33> counts{};
    for (std::size_t bits = 1; bits < counts.size(); ++bits)
      counts[bits] = static_cast<std::uint8_t>(63 / bits);
    return counts;
  }();
  return by_bits[std::bit_width(t + width)];
}

}  // namespace

bool is_radix_group(std::uint64_t t, std::size_t width) {
  return width <= most_radix_digits && t + width < UINT32_MAX &&
         Uint128{factorials[width - 1].value} * (t + width) >> 64 == 0;
}

bool encode_radix_group(std::uint64_t t, std::span<const std::int32_t> digits, mpz_class& value) {
  assert(!digits.empty() && is_radix_group(t, digits.size()));
  std::array<mp_limb_t, most_radix_limbs> x;
  std::size_t size = 1;
  std::int32_t signs = digits[0];
  x[0] = static_cast<std::uint32_t>(digits[0]);
  const std::size_t at_once = radices_per_limb(t, digits.size());
  // Horner's rule, for as many digits at a time as one limb allows.
  mp_limb_t scale = 1;
  for (std::size_t i = 1, j = digits.size() - 1; i < digits.size();) {
    mp_limb_t radices = 1;
    mp_limb_t low = 0;
    mp_limb_t high = 0;
    for (const std::size_t end = std::min(i + at_once, digits.size()); i < end; ++i, --j) {
      signs |= digits[i];
      scale *= j;
      radices *= t + j;
      const Uint128 sum =
          (Uint128{high} << 64 | low) * (t + j) + Uint128{scale} * static_cast<std::uint32_t>(digits[i]);
      low = static_cast<mp_limb_t>(sum);
      high = static_cast<mp_limb_t>(sum >> 64);
    }
    for (std::size_t limb = 0; limb < size; ++limb) {
      x[limb] = multiply_limb(x[limb], radices, low);
      high = __builtin_add_overflow(low, high, &low) ? 1 : 0;
    }
    x[size++] = low;
    if (rarely(high != 0)) x[size++] = high;
  }
  if (signs < 0) return false;

  // The division by the factorial is exact, so it can go from the low end, by products (Jebelean, 1993).
  const auto [factorial, twos, inverse] = factorials[digits.size() - 1];
  x[size] = 0;
  mp_limb_t* const out = mpz_limbs_write(value.get_mpz_t(), static_cast<mp_size_t>(size));
  mp_limb_t borrow = 0;
  for (std::size_t limb = 0; limb < size; ++limb) {
    const mp_limb_t own = shift_limbs(x[limb + 1], x[limb], twos);
    out[limb] = (own - borrow) * inverse;
    borrow = static_cast<mp_limb_t>(Uint128{out[limb]} * (factorial >> twos) >> 64) + (own < borrow ? 1 : 0);
  }
  mpz_limbs_finish(value.get_mpz_t(), static_cast<mp_size_t>(size));
  return true;
}

bool decode_radix_group(std::uint64_t t, const mpz_class& value, std::uint64_t most,
                        std::span<std::uint32_t> digits) {
  assert(!digits.empty() && is_radix_group(t, digits.size()) && value >= 0);
  std::array<mp_limb_t, most_radix_limbs> x;
  std::size_t size = mpz_size(value.get_mpz_t());
  if (size >= x.size()) return false;
  const std::size_t top = digits.size() - 1;
  mp_limb_t carry = 0;
  for (std::size_t limb = 0; limb < size; ++limb)
    x[limb] = multiply_limb(value.get_mpz_t()->_mp_d[limb], factorials[top].value, carry);
  x[size++] = carry;

  // From the bottom, its places in the mixed radix.
  std::array<mp_limb_t, most_radix_digits> places;
  const std::size_t at_once = radices_per_limb(t, digits.size());
  for (std::size_t j = 1; j <= top; ++j) {
    const std::size_t last = std::min(j + at_once - 1, top);
    mp_limb_t radices = 1;
    for (std::size_t own = j; own <= last; ++own) radices *= t + own;
    while (size > 1 && x[size - 1] == 0) --size;
    mp_limb_t rest = 0;
    for (std::size_t limb = size; limb-- > 0;) {
      const mp_limb_t quotient = divide_limbs(rest, x[limb], radices);
      rest = std::exchange(x[limb], quotient) - quotient * radices;
    }
    // As a fraction, rounded up, they come out by products.
    mp_limb_t fraction = divide_limbs(rest, 0, radices) + 1;
    for (std::size_t own = last; own >= j; --own) {
      places[own] = 0;
      fraction = multiply_limb(fraction, t + own, places[own]);
    }
    j = last;
  }
  while (size > 1 && x[size - 1] == 0) --size;
  if (size > 1 || x[0] > most) return false;

  // From the top, each digit takes as many c_j as it can, and hands the rest down.
  std::uint64_t total = digits[0] = static_cast<std::uint32_t>(x[0]);
  mp_limb_t scale = 1;
  mp_limb_t rest = 0;
  for (std::size_t j = top; j > 0; --j) {
    scale *= j;
    rest = rest * (t + j) + places[j];
    auto digit = static_cast<mp_limb_t>(Uint128{rest + 1} * scale_inverses[top][j - 1] >> 64);
    rest -= digit * scale;
    // The estimate is never too large, and too small only for a huge rest.
    for (; rarely(rest >= scale); rest -= scale) {
      keep_branch();
      ++digit;
    }
    total += digits[top + 1 - j] = static_cast<std::uint32_t>(digit);
  }
  return total <= most;
}

}  // namespace wordrec::kernel
