#include "kernel/numbers/product.hpp"

#include <algorithm>
#include <array>

#include "kernel/numbers/transform_tables.hpp"
#include "kernel/simd/dispatch.hpp"
#include "support/numbers/float_scope.hpp"
#include "support/numbers/integer_math.hpp"
#include "support/threads/cancellation.hpp"
#include "support/threads/parallel.hpp"

namespace wordrec::kernel {
namespace {

/// A shorter product is over before another thread has woken.
constexpr std::size_t least_parallel_bits = 100'000;
/// A product in flight takes up to two bytes for each of its bits, so this bounds what idle threads add.
constexpr std::size_t most_parallel_bits = 16 << 20;

std::size_t bits_per_point() { return active().transform->lanes * piece_bits / 2; }

/// For a result of so many bits. The factors are read in whole limbs, and the result has a sign and a carry.
std::size_t points_for(std::size_t bits) {
  return ceil_div(bits + 2 * 64 + 2, bits_per_point() * point_step) * point_step;
}

bool fits_one_transform(std::size_t bits) {
  return points_for(bits) <= std::size_t{1} << most_transform_levels;
}

TransformShape shape_for(std::size_t bits) {
  const FloatScope floats;  // The first call makes the tables.
  const std::size_t points = points_for(bits);
  return {&transform_tables(active().transform->lanes), static_cast<unsigned>(ceil_log2(points)), points};
}

/// Each transformed product is checked modulo the prime 2^64 - 2^32 + 1.
constexpr std::uint64_t check_prime = 0xFFFFFFFF00000001;

std::uint64_t reduced(Uint128 value) { return static_cast<std::uint64_t>(value % check_prime); }

/// The powers of 2^64 are 1, 2^32 - 1 and -2^32 in turn, so this takes only an addition for each limb.
std::uint64_t residue_of(const mpz_class& number) {
  const std::span<const mp_limb_t> limbs(mpz_limbs_read(number.get_mpz_t()), mpz_size(number.get_mpz_t()));
  std::array<Uint128, 3> sums{};
  std::size_t at = 0;
  for (; at + 3 <= limbs.size(); at += 3) {
    sums[0] += limbs[at];
    sums[1] += limbs[at + 1];
    sums[2] += limbs[at + 2];
  }
  if (at < limbs.size()) sums[0] += limbs[at];
  if (at + 1 < limbs.size()) sums[1] += limbs[at + 1];
  const std::uint64_t residue =
      reduced(sums[0] + sums[1] * 0xFFFFFFFF + (Uint128{check_prime - reduced(sums[2])} << 32));
  return number < 0 ? reduced(check_prime - residue) : residue;
}

std::uint64_t residue_of_product(const mpz_class& x, std::uint64_t factor_residue) {
  return reduced(Uint128{residue_of(x)} * factor_residue);
}

RawBuffer<double> transformed(const TransformShape& shape, const mpz_class& number) {
  stop_if_cancelled();
  const TransformKernels& kernels = *active().transform;
  RawBuffer<double> points(kernels.lanes << shape.levels);
  kernels.forward(shape, mpz_limbs_read(number.get_mpz_t()), mpz_size(number.get_mpz_t()), number < 0,
                  points.data());
  return points;
}

TransformedFactor transformed_factor(const TransformShape& shape, const mpz_class& number) {
  const FloatScope floats;
  TransformedFactor factor{transformed(shape, number), residue_of(number)};
  active().transform->make_factor(shape, factor.points.data());
  return factor;
}

/// result = x a + y b, or x a if y is null. False, with nothing changed, if that fails its check.
bool multiply_by_transform(const TransformShape& shape, mpz_class& result, const mpz_class& x,
                           const TransformedFactor& a, const mpz_class* y = nullptr,
                           const TransformedFactor* b = nullptr) {
  const FloatScope floats;
  RawBuffer<double> points = transformed(shape, x);
  active().transform->multiply(shape, points.data(), a.points.data(),
                               y != nullptr ? transformed(shape, *y).data() : nullptr,
                               y != nullptr ? b->points.data() : nullptr);
  const auto size = static_cast<mp_size_t>(shape.used * bits_per_point() / 64);
  mpz_class number;
  mp_limb_t* limbs = mpz_limbs_write(number.get_mpz_t(), size + 1);
  active().transform->backward(shape, points.data(), limbs);
  finish_signed(number, limbs, size);
  const Uint128 expected =
      Uint128{residue_of_product(x, a.residue)} + (y != nullptr ? residue_of_product(*y, b->residue) : 0);
  if (residue_of(number) != reduced(expected)) {
    ++failed_transforms;
    return false;
  }
  result.swap(number);
  return true;
}

/// For a product too long for one transform. Short ones also keep the time to cancel short.
void multiply_by_halves(mpz_class& product, const mpz_class& longer, const mpz_class& shorter) {
  const std::size_t half = bits_in(longer) / 2;
  mpz_class low;
  mpz_class high;
  mpz_tdiv_r_2exp(low.get_mpz_t(), longer.get_mpz_t(), half);
  multiply(low, low, shorter);
  mpz_tdiv_q_2exp(high.get_mpz_t(), longer.get_mpz_t(), half);
  multiply(high, high, shorter);
  product = high << half;
  product += low;
}

}  // namespace

void multiply(mpz_class& product, const mpz_class& a, const mpz_class& b) {
  const std::size_t a_bits = bits_in(a);
  const std::size_t b_bits = bits_in(b);
  if (std::min(a_bits, b_bits) < least_transformed_bits || active().transform == nullptr) {
    product = a * b;
    return;
  }
  if (!fits_one_transform(a_bits + b_bits))
    return a_bits >= b_bits ? multiply_by_halves(product, a, b) : multiply_by_halves(product, b, a);
  const TransformShape shape = shape_for(a_bits + b_bits);
  if (!multiply_by_transform(shape, product, a, transformed_factor(shape, b))) product = a * b;
}

void multiply_add(mpz_class& sum, const mpz_class& a, const mpz_class& b) {
  if (std::min(bits_in(a), bits_in(b)) < least_transformed_bits)
    return mpz_addmul(sum.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
  mpz_class product;
  multiply(product, a, b);
  sum += product;
}

void multiply_all(std::span<const std::uint64_t> factors, mpz_class& product) {
  if (factors.size() <= 16) {
    mp_limb_t* limbs = mpz_limbs_write(product.get_mpz_t(), static_cast<mp_size_t>(factors.size() + 1));
    limbs[0] = 1;
    mp_size_t size = 1;
    for (const std::uint64_t factor : factors) {
      limbs[size] = mpn_mul_1(limbs, limbs, size, factor);
      size += limbs[size] != 0 ? 1 : 0;
    }
    return mpz_limbs_finish(product.get_mpz_t(), size);
  }
  mpz_class other;
  multiply_all(factors.first(factors.size() / 2), product);
  multiply_all(factors.subspan(factors.size() / 2), other);
  multiply(product, product, other);
}

mpz_class Product::finish() {
  multiply_all(short_.view(), long_.emplace_back());
  // In a balanced tree, since long factors multiply fastest with their like.
  for (std::size_t step = 1; step < long_.size(); step *= 2) {
    for (std::size_t i = 0; i + step < long_.size(); i += 2 * step)
      multiply(long_[i], long_[i], long_[i + step]);
  }
  return std::move(long_[0]);
}

SharedFactors::SharedFactors(const mpz_class& a, std::size_t x_bits, const mpz_class& b, std::size_t y_bits)
    : a_(a), b_(b) {
  const bool shares_a = std::min(bits_in(a), x_bits) >= least_shared_bits;
  const bool shares_b = std::min(bits_in(b), y_bits) >= least_shared_bits;
  const std::size_t bits = std::max(shares_a ? bits_in(a) + x_bits : 0, shares_b ? bits_in(b) + y_bits : 0);
  if (bits == 0 || active().transform == nullptr || !fits_one_transform(bits)) return;
  shape_ = shape_for(bits);
  for_each_product(shares_a && shares_b ? 2 : 1, bits, [&](std::size_t index) {
    const bool is_a = shares_a && index == 0;
    (is_a ? ready_a_ : ready_b_) = transformed_factor(shape_, is_a ? a : b);
  });
}

void SharedFactors::times(mpz_class& x, const mpz_class& factor, const TransformedFactor& ready) const {
  if (ready.points.empty() || bits_in(x) < least_shared_bits) return multiply(x, x, factor);
  if (!multiply_by_transform(shape_, x, x, ready)) x *= factor;
}

void SharedFactors::combine(mpz_class& x, const mpz_class& y) const {
  if (ready_a_.points.empty() || ready_b_.points.empty() || x == 0 || y == 0) {
    if (std::min(bits_in(y), bits_in(b_)) < least_shared_bits && &x != &y) {
      times_first(x);
      return mpz_addmul(x.get_mpz_t(), y.get_mpz_t(), b_.get_mpz_t());
    }
    mpz_class second = y;
    times_second(second);
    times_first(x);
    x += second;
    return;
  }
  if (!multiply_by_transform(shape_, x, x, ready_a_, &y, &ready_b_)) x = mpz_class(x * a_ + y * b_);
}

void for_each_product(std::size_t count, std::size_t bits, const std::function<void(std::size_t)>& step) {
  if (bits >= least_parallel_bits) return parallel_for(count, 1 + most_parallel_bits / bits, step);
  for (std::size_t index = 0; index < count; ++index) step(index);
}

}  // namespace wordrec::kernel
