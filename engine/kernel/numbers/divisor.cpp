#include "kernel/numbers/divisor.hpp"

#include "kernel/simd/dispatch.hpp"

namespace wordrec::kernel {
namespace {

/// A quotient is estimated with a limb after the point, and four more bits keep its error below 2 in that
/// limb.
constexpr std::size_t guard_bits = 64 + 4;

/// 2^(bits_in(divisor) + precision) / divisor, to within 2, by Newton's iteration.
mpz_class reciprocal_of(const mpz_class& divisor, std::size_t precision) {
  const std::size_t size = std::min(bits_in(divisor), precision + 8);
  mpz_class leading = divisor >> (bits_in(divisor) - size);
  if (precision < least_transformed_bits) return (mpz_class(1) << (size + precision)) / leading;

  const std::size_t half = precision / 2 + 8;
  const mpz_class rough = reciprocal_of(leading, half);
  const SharedFactors by_rough(rough, size + 4);
  // If the rough one is too small by a share e, then e times it corrects it up to e^2.
  by_rough.times_first(leading);
  mpz_class error = (mpz_class(1) << (size + half)) - leading;
  leading = mpz_class();
  const std::size_t dropped = size - std::min(size, precision - half + 3);
  error >>= dropped;
  by_rough.times_first(error);
  return (rough << (precision - half)) + (error >> (size + 2 * half - precision - dropped));
}

}  // namespace

Divisor::Divisor(const mpz_class& divisor, std::size_t most_bits) : divisor_(divisor) {
  const std::size_t quotient_bits = most_bits + 1 - std::min(most_bits, bits_in(divisor));
  if (std::min(bits_in(divisor), quotient_bits) < least_reciprocal_bits || active().transform == nullptr)
    return;
  precision_ = quotient_bits + guard_bits;
  reciprocal_ = reciprocal_of(divisor, precision_);
  by_reciprocal_.emplace(reciprocal_, precision_);
}

void Divisor::divide(mpz_class& number, bool is_exact) const {
  if (!by_reciprocal_)
    return (is_exact ? mpz_divexact : mpz_tdiv_q)(number.get_mpz_t(), number.get_mpz_t(),
                                                  divisor_.get_mpz_t());
  const bool is_negative = number < 0;
  number = abs(number);
  mpz_class estimate = number >> (bits_in(divisor_) - guard_bits);
  by_reciprocal_->times_first(estimate);
  // With this margin it is never too small, and too large only where it has just passed a whole number.
  constexpr mp_limb_t margin = 4;
  estimate = (estimate >> (precision_ + guard_bits - 64)) + margin;
  mpz_class quotient = estimate >> 64;
  if (!is_exact && mpz_getlimbn(estimate.get_mpz_t(), 0) < 2 * margin) {
    multiply(estimate, quotient, divisor_);
    if (estimate > number) --quotient;
  }
  if (is_negative) quotient = -quotient;
  number = std::move(quotient);
}

}  // namespace wordrec::kernel
