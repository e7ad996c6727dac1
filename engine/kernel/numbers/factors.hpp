#pragma once

// Long numbers from their small factors.

#include <gmpxx.h>

#include <cassert>
#include <cstdint>
#include <span>

#include "support/memory/buffer.hpp"
#include "support/numbers/integer_math.hpp"

namespace wordrec::kernel {

/// Collects small factors, as many to a limb as fit.
class Factors {
 public:
  /// Starts a new limb if the last one would overflow, without a branch that would often miss.
  void add(std::uint64_t factor) {
    if (full_ == limbs_.size()) limbs_.resize(2 * full_ + 16);
    std::uint64_t product = 0;
    const std::uint64_t overflows = __builtin_mul_overflow(last_, factor, &product) ? 1 : 0;
    limbs_[full_] = last_;
    full_ += overflows;
    last_ = product ^ ((product ^ factor) & -without_branch(overflows));
  }
  [[nodiscard]] mpz_class product() &&;

 private:
  RawBuffer<std::uint64_t> limbs_;
  std::size_t full_ = 0;
  std::uint64_t last_ = 1;
};

/// A prime that divides numbers below 2^32 by a multiplication.
class SmallPrime {
 public:
  explicit SmallPrime(std::uint32_t value) : reciprocal_(UINT64_MAX / value + 1), value_(value) {}

  [[nodiscard]] std::uint32_t value() const { return value_; }
  [[nodiscard]] std::uint32_t quotient_of(std::uint32_t number) const {
    return static_cast<std::uint32_t>(Uint128{reciprocal_} * number >> 64);
  }

  /// How often it divides (low + 1) (low + 2) ... high, by Legendre's formula.
  [[nodiscard]] std::uint32_t power_in_product(std::uint64_t low, std::uint64_t high) const {
    std::uint32_t power = 0;
    auto below = static_cast<std::uint32_t>(low);
    auto above = static_cast<std::uint32_t>(high);
    do {
      above = quotient_of(above);
      below = quotient_of(below);
      power += above - below;
    } while (above >= value_);
    return power;
  }

 private:
  std::uint64_t reciprocal_;
  std::uint32_t value_;
};

/// The primes up to `limit`, but none past 2^20.
[[nodiscard]] std::span<const SmallPrime> small_primes(std::uint64_t limit);

/// Long ones come from their prime factors, which is quicker than GMP's way and can be cancelled.
inline constexpr std::uint64_t least_factored_binomial = 2000;

/// Pascal's triangle, as far as two machine words hold it with room to spare.
class SmallBinomials {
 public:
  static constexpr std::size_t most = 120;

  SmallBinomials();
  /// binom(n, k). @pre n, k <= most
  [[nodiscard]] Int128 operator()(std::size_t n, std::size_t k) const {
    assert(n <= most && k <= most);
    return table_[k * (most + 1) + n];
  }

 private:
  const Int128* table_;
};

/// binom(n, k). @pre n < 2^32
void binomial(mpz_class& value, std::uint64_t n, std::uint64_t k);

}  // namespace wordrec::kernel
