#pragma once

// Products and quotients of a few limbs by one. At these sizes a call of GMP takes longer than the work.

#if defined(__x86_64__) && defined(__clang__)
#include <immintrin.h>
#elif defined(__x86_64__)
#include <x86gprintrin.h>  // The whole of immintrin.h takes GCC half a second.
#endif

#include "support/hints.hpp"
#include "support/numbers/integer_math.hpp"

#include <cassert>

namespace wordrec::kernel {

/// The low limb of a * b + carry. It leaves the high one in `carry`.
[[gnu::always_inline]] inline mp_limb_t multiply_limb(mp_limb_t a, mp_limb_t b, mp_limb_t& carry) {
#ifdef __x86_64__
  // GCC moves 128-bit sums through memory, which lengthens every chain of carries.
  mp_limb_t high = 0;
  asm("mulq %3; addq %2, %0; adcq $0, %1" : "+&a"(a), "=&d"(high) : "rm"(carry), "rm"(b) : "cc");
  carry = high;
  return a;
#else
  const Uint128 product = Uint128{a} * b + carry;
  carry = static_cast<mp_limb_t>(product >> 64);
  return static_cast<mp_limb_t>(product);
#endif
}

/// The low limb of (high * 2^64 + low) >> shift. The compiler would allow for a longer shift. @pre shift < 64
[[nodiscard, gnu::always_inline]] inline mp_limb_t shift_limbs(mp_limb_t high, mp_limb_t low,
                                                               unsigned shift) {
  assert(shift < 64);
#ifdef __x86_64__
  asm("shrdq %%cl, %1, %0" : "+r"(low) : "r"(high), "c"(shift) : "cc");
  return low;
#else
  return static_cast<mp_limb_t>((Uint128{high} << 64 | low) >> shift);
#endif
}

/// (high * 2^64 + low) / divisor. The compiler would call a function for it. @pre high < divisor
[[nodiscard]] inline mp_limb_t divide_limbs(mp_limb_t high, mp_limb_t low, mp_limb_t divisor) {
  assert(high < divisor);
#ifdef __x86_64__
  asm("divq %2" : "+a"(low), "+d"(high) : "r"(divisor) : "cc");
  return low;
#else
  return static_cast<mp_limb_t>((Uint128{high} << 64 | low) / divisor);
#endif
}

/// Division by a limb whose top bit is set, through its reciprocal (Möller and Granlund, 2011).
class LimbDivisor {
 public:
  explicit LimbDivisor(mp_limb_t divisor)
      : divisor_(divisor), reciprocal_(divide_limbs(~divisor, ~mp_limb_t{0}, divisor)) {}

  /// (rest * 2^64 + limb) / divisor. It leaves the remainder in `rest`. @pre rest < divisor
  [[gnu::always_inline]] mp_limb_t divide(mp_limb_t& rest, mp_limb_t limb) const {
    assert(rest < divisor_);
    mp_limb_t quotient = limb;
    const mp_limb_t fraction = multiply_limb(rest, reciprocal_, quotient);
    quotient += rest + 1;
    rest = limb - quotient * divisor_;
    const mp_limb_t too_large = -static_cast<mp_limb_t>(rest > fraction);
    quotient += too_large;
    rest += too_large & divisor_;
    if (rarely(rest >= divisor_)) {
      keep_branch();
      ++quotient;
      rest -= divisor_;
    }
    return quotient;
  }
  [[nodiscard]] mp_limb_t value() const { return divisor_; }

 private:
  mp_limb_t divisor_, reciprocal_;
};

/// to = from - weight * factor. Returns what it had to borrow.
[[gnu::always_inline]] inline mp_limb_t subtract_multiple(mp_limb_t* to, const mp_limb_t* from,
                                                          const mp_limb_t* weight, std::size_t size,
                                                          mp_limb_t factor) {
  mp_limb_t carry = 0;
  for (std::size_t limb = 0; limb < size; ++limb) {
    const mp_limb_t own = from[limb];
    const mp_limb_t taken = multiply_limb(weight[limb], factor, carry);
    carry += own < taken ? 1 : 0;
    to[limb] = own - taken;
  }
  return carry;
}

/// to = from - taken, modulo 2^(64 Size). `to` may be either.
template <std::size_t Size>
[[gnu::always_inline]] inline void subtract_limbs(mp_limb_t* to, const mp_limb_t* from,
                                                  const mp_limb_t* taken) {
#ifdef __x86_64__
  unsigned char borrow = 0;
#pragma GCC unroll 16
  for (std::size_t limb = 0; limb < Size; ++limb) {
    unsigned long long difference = 0;
    borrow = _subborrow_u64(borrow, from[limb], taken[limb], &difference);
    to[limb] = difference;
  }
#else
  Int128 borrow = 0;
  for (std::size_t limb = 0; limb < Size; ++limb, borrow >>= 64)
    to[limb] = static_cast<mp_limb_t>(borrow += Int128{from[limb]} - taken[limb]);
#endif
}

/// to = from * factor / divisor, rounded down. @pre factor <= divisor
[[gnu::always_inline]] inline void scale_down(mp_limb_t* to, const mp_limb_t* from, std::size_t size,
                                              mp_limb_t factor, mp_limb_t divisor) {
  assert(factor <= divisor);
  const int shift = std::countl_zero(divisor);
  const LimbDivisor by(divisor << shift);
  mp_limb_t rest = 0;
  for (std::size_t limb = 0; limb < size; ++limb) to[limb] = multiply_limb(from[limb], factor << shift, rest);
  for (std::size_t limb = size; limb-- > 0;) to[limb] = by.divide(rest, to[limb]);
}

}  // namespace wordrec::kernel
