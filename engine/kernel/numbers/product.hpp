#pragma once

// Products of long numbers, by a transform where that beats GMP. The results are those of GMP.

#include <gmpxx.h>

#include <algorithm>
#include <atomic>
#include <functional>
#include <span>
#include <vector>

#include "kernel/simd/transform_kernels.hpp"
#include "support/memory/buffer.hpp"

namespace wordrec::kernel {

/// As mpz_sizeinbase, but 0 for 0, and without a call.
[[nodiscard]] inline std::size_t bits_in(const mpz_class& number) {
  const std::size_t limbs = mpz_size(number.get_mpz_t());
  return limbs == 0
             ? 0
             : 64 * limbs - static_cast<std::size_t>(__builtin_clzl(number.get_mpz_t()->_mp_d[limbs - 1]));
}

[[nodiscard]] inline std::size_t most_bits_in(std::span<const mpz_class> numbers) {
  std::size_t bits = 0;
  for (const mpz_class& number : numbers) bits = std::max(bits, bits_in(number));
  return bits;
}

/// Both factors need so many bits for a transform to pay, or fewer where one transform serves several
/// products.
inline constexpr std::size_t least_transformed_bits = 6000, least_shared_bits = 3000;

/// Any two of the numbers may be the same, here and below.
void multiply(mpz_class& product, const mpz_class& a, const mpz_class& b);

/// sum += a b.
void multiply_add(mpz_class& sum, const mpz_class& a, const mpz_class& b);

/// The product of all.
void multiply_all(std::span<const std::uint64_t> factors, mpz_class& product);

/// The same for factors that come one at a time, and of which some may be long.
class Product {
 public:
  void include(std::uint64_t factor) { short_.push_back(factor); }
  void include(mpz_class factor) { long_.push_back(std::move(factor)); }
  /// Call it once.
  [[nodiscard]] mpz_class finish();

 private:
  RawBuffer<std::uint64_t> short_;
  std::vector<mpz_class> long_;
};

/// Products that failed their check modulo a prime, and were left to GMP. Tests see by this that a sound
/// transform has none.
inline constinit std::atomic<std::uint64_t> failed_transforms = 0;

struct TransformedFactor {
  RawBuffer<double> points;  ///< Empty where GMP is faster.
  std::uint64_t residue = 0;
};

/// Two factors that many numbers are multiplied by, and that are therefore transformed only once.
class SharedFactors {
 public:
  /// For an x and a y of up to so many bits. The factors must not change while this lives.
  SharedFactors(const mpz_class& a, std::size_t x_bits, const mpz_class& b, std::size_t y_bits);
  SharedFactors(const mpz_class& a, std::size_t x_bits) : SharedFactors(a, x_bits, a, 0) {}

  /// These are thread-safe. x = x a, y = y b, and x = x a + y b.
  void times_first(mpz_class& x) const { times(x, a_, ready_a_); }
  void times_second(mpz_class& y) const { times(y, b_, ready_b_); }
  void combine(mpz_class& x, const mpz_class& y) const;

 private:
  void times(mpz_class& x, const mpz_class& factor, const TransformedFactor& ready) const;

  const mpz_class &a_, &b_;
  TransformShape shape_{};
  TransformedFactor ready_a_, ready_b_;
};

/// step(0), ..., step(count - 1), each a few products of about so many bits. Long ones go to idle threads.
void for_each_product(std::size_t count, std::size_t bits, const std::function<void(std::size_t)>& step);

}  // namespace wordrec::kernel
