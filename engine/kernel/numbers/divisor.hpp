#pragma once

#include <optional>

#include "kernel/numbers/product.hpp"

namespace wordrec::kernel {

/// The divisor and the quotients need so many bits for a reciprocal to beat GMP's division.
inline constexpr std::size_t least_reciprocal_bits = 8000;

/// Divides many numbers by one, through its reciprocal where they are long. The results are those of GMP.
class Divisor {
 public:
  /// For numbers of up to `most_bits`. The divisor is positive, and must not change while this lives.
  Divisor(const mpz_class& divisor, std::size_t most_bits);
  Divisor(const Divisor&) = delete;
  Divisor& operator=(const Divisor&) = delete;

  /// Rounds towards zero. Thread-safe.
  void divide(mpz_class& number) const { divide(number, false); }
  /// The same, but quicker. @pre nothing is left over.
  void divide_exactly(mpz_class& number) const { divide(number, true); }

 private:
  void divide(mpz_class& number, bool is_exact) const;

  const mpz_class& divisor_;
  std::size_t precision_ = 0;
  mpz_class reciprocal_;
  std::optional<SharedFactors> by_reciprocal_;
};

}  // namespace wordrec::kernel
