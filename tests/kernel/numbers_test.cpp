// Long products, quotients and binomials against GMP's.

#include <cmath>

#include "helpers/threads.hpp"
#include "helpers/words.hpp"
#include "kernel/numbers/divisor.hpp"
#include "kernel/numbers/factors.hpp"
#include "kernel/simd/transform_lanes.hpp"
#include "support/numbers/float_scope.hpp"

namespace wordrec::test {
namespace {

/// The eight lanes of AVX-512 in plain C++, so that any processor tests their arithmetic.
struct EightLanes {
  using Vector = std::uint64_t __attribute__((vector_size(64)));
  using Reals = double __attribute__((vector_size(64)));
  using IntForEachReal = std::int32_t __attribute__((vector_size(32)));

  static Reals fused(Reals a, Reals b, Reals c) {
    for (int lane = 0; lane < 8; ++lane) c[lane] = std::fma(a[lane], b[lane], c[lane]);
    return c;
  }
  static Vector shift_lanes_up(Vector v, Vector below) {
    return Vector{below[7], v[0], v[1], v[2], v[3], v[4], v[5], v[6]};
  }
};

mpz_class all_ones(std::size_t bits) { return (mpz_class(1) << bits) - 1; }

/// Of exactly so many bits. The kinds after the first make the largest sums or the longest carries.
mpz_class number_of(Random& random, std::size_t bits, int kind) {
  if (kind == 1) return all_ones(bits);
  if (kind == 2) return all_ones(bits - 1) + 1;
  std::vector<std::uint64_t> limbs(ceil_div(bits, 64));
  for (std::size_t i = 0; i < limbs.size(); ++i)
    limbs[i] = kind == 0 ? random.next() : i / 11 % 2 * UINT64_MAX;
  mpz_class number;
  mpz_import(number.get_mpz_t(), limbs.size(), -1, 8, 0, 0, limbs.data());
  return (number & all_ones(bits)) | (all_ones(bits - 1) + 1);
}

void expect_products(Random& random, std::size_t a_bits, std::size_t x_bits, int kinds = 4,
                     bool is_spoiled = false) {
  const std::uint64_t failed_before = kernel::failed_transforms;
  for (int kind = 0; kind < kinds; ++kind) {
    SCOPED_TRACE(testing::Message() << a_bits << " by " << x_bits << " bits, kind " << kind);
    const auto sign = [&] { return kind != 1 && random.chance(0.5) ? -1 : 1; };
    const mpz_class a = number_of(random, a_bits, kind) * sign();
    const mpz_class b = number_of(random, x_bits, kind) * sign();
    const mpz_class x = number_of(random, x_bits, kind) * sign();
    const mpz_class y = number_of(random, a_bits, kind) * sign();
    const mpz_class first = x * a;
    const mpz_class second = y * b;
    std::array<mpz_class, 5> found{x, x, y, x, 0};
    kernel::multiply(found[0], found[0], a);
    const kernel::SharedFactors factors(a, x_bits, b, a_bits);
    factors.times_first(found[1]);
    factors.times_second(found[2]);
    factors.combine(found[3], y);
    factors.combine(found[4], y);
    ASSERT_TRUE((found == std::array<mpz_class, 5>{first, first, second, first + second, second}));
    // GMP would otherwise cover for a fault of the transform.
    if (!is_spoiled) {
      ASSERT_EQ(kernel::failed_transforms, failed_before);
    }
  }
}

/// On both sides of each threshold, and of each number of points up to `most_points`.
void expect_products_at_every_change(std::size_t most_points, std::size_t point_bits) {
  Random random(1);
  for (const std::size_t bits : {kernel::least_shared_bits, kernel::least_transformed_bits}) {
    for (const std::size_t other : {std::size_t{1}, bits - 1, bits, 5 * bits}) {
      expect_products(random, bits, other);
      expect_products(random, other, bits - 1);
    }
  }
  for (std::size_t points = 96; points <= most_points && !testing::Test::HasFailure();
       points += points < 512 ? kernel::point_step : std::bit_floor(points) / 2) {
    for (const std::size_t spare : {130, 129}) {
      const std::size_t bits = points * point_bits - spare;
      const std::size_t part = spare == 130 ? bits / 2 : kernel::least_shared_bits + random.below(bits / 3);
      expect_products(random, part, bits - part, points < 2048 ? 4 : 2);
    }
  }
}

TEST(LongProducts, AreGmpsAtEachSizeWhereTheMethodChanges) {
  for_each_instruction_set([] {
    const kernel::TransformKernels* transform = kernel::active().transform;
    on_threads(3, [&] {
      expect_products_at_every_change(transform != nullptr ? 1 << 15 : 0,
                                      transform != nullptr ? 22 * transform->lanes : 0);
    });
  });
}

TEST(LongProducts, AreGmpsOnEightLanes) {
  static constexpr kernel::TransformKernels transform = kernel::TransformLanes<EightLanes>::kernels();
  const kernel::Kernels& before = kernel::active();
  kernel::Kernels emulated = kernel::portable_kernels;
  emulated.transform = &transform;
  kernel::activate(emulated);
  expect_products_at_every_change(320, 176);
  Random random(2);
  expect_products(random, 1'500'000, 1'500'000, 1);
  kernel::activate(before);
}

TEST(LongProducts, HoldTheLargestSumOfTheLongestTransformAndGoPastIt) {
  if (kernel::active().transform == nullptr) GTEST_SKIP() << "this processor has no transform";
  const std::size_t longest =
      ((22 * kernel::active().transform->lanes << kernel::most_transform_levels) - 130) / 2;
  for (const std::size_t bits : {longest, longest + 1}) {
    // All ones make each coefficient as large as it can be, and their square needs no product.
    const mpz_class a = all_ones(bits);
    const mpz_class square = all_ones(2 * bits) - 2 * a;
    mpz_class found = -a;
    if (bits == longest) {
      kernel::SharedFactors(a, bits, a, bits).combine(found, found);
      found /= 2;
    } else {
      kernel::multiply(found, found, a);
    }
    ASSERT_TRUE(found == -square);
  }
}

TEST(LongQuotients, AreGmpsAlsoNextToWholeNumbers) {
  for_each_instruction_set([] {
    Random random(3);
    constexpr std::size_t least = kernel::least_reciprocal_bits;
    for (const std::size_t divisor_bits : {least - 1, least, 3 * least, 11 * least}) {
      for (const std::size_t quotient_bits : {std::size_t{5}, least - 3, least, 7 * least}) {
        for (int kind = 0; kind < 4; ++kind) {
          const mpz_class divisor = number_of(random, divisor_bits, kind);
          const mpz_class quotient = number_of(random, quotient_bits, (kind + 1) % 4 / 2 * kind);
          const mpz_class whole = divisor * quotient;
          const kernel::Divisor by(divisor, kernel::bits_in(whole) + 1);
          for (mpz_class number : std::vector<mpz_class>{whole, whole - 1, 1 - whole, whole + 1,
                                                         whole + divisor / 3, divisor - 1, 0}) {
            const mpz_class expected = number / divisor;
            by.divide(number);
            ASSERT_TRUE(number == expected) << divisor_bits << " " << quotient_bits << " " << kind;
          }
          mpz_class number = -whole;
          by.divide_exactly(number);
          ASSERT_TRUE(number == -quotient);
        }
      }
    }
  });
}

TEST(LongBinomials, AreGmps) {
  constexpr std::uint64_t least = kernel::least_factored_binomial;
  for (const std::uint64_t k : {least - 1, least, std::uint64_t{65'536}, std::uint64_t{70'001}}) {
    for (const std::uint64_t n :
         {k - 1, k + 5, 2 * k, 2 * k + 1, 7 * k, k == least ? UINT32_MAX : 1009 * 1009UL}) {
      std::array<mpz_class, 2> values;
      kernel::binomial(values[0], n, k);
      mpz_bin_uiui(values[1].get_mpz_t(), n, k);
      ASSERT_TRUE(values[0] == values[1]) << n << " " << k;
    }
  }
}

TEST(Products, AreExactInEveryRoundingModeAndLeaveItAsItWas) {
  Random random(5);
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    const FloatScope restore;
    std::fesetround(mode);
    on_threads(3, [&] { expect_products(random, 300'000, 200'000); });
    EXPECT_EQ(std::fegetround(), mode);
    for (const std::uint64_t root : {1'500'000'000, 94'906'267, 1 << 30}) {
      EXPECT_EQ(ceil_sqrt(root * root), root);
      EXPECT_EQ(ceil_sqrt(root * root + 1), root + 1);
    }
  }
}

TEST(Products, AreLeftToGmpIfTheTransformSpoilsOneBit) {
  const kernel::Kernels& sound = kernel::active();
  if (sound.transform == nullptr) GTEST_SKIP() << "this processor has no transform";
  static const kernel::TransformKernels& inner = *sound.transform;
  static Random random(6);
  kernel::TransformKernels spoiled = inner;
  spoiled.backward = [](const kernel::TransformShape& shape, double* points, std::uint64_t* limbs) {
    inner.backward(shape, points, limbs);
    limbs[random.below(shape.used * inner.lanes * 22 / 64)] ^= std::uint64_t{1} << random.below(64);
  };
  kernel::Kernels faulty = sound;
  faulty.transform = &spoiled;
  kernel::activate(faulty);
  const std::uint64_t before = kernel::failed_transforms;
  for (int trial = 0; trial < 20; ++trial) expect_products(random, 7000 + random.below(9000), 8000, 4, true);
  kernel::activate(sound);
  EXPECT_EQ(kernel::failed_transforms - before, 20U * 4 * 5);
}

}  // namespace
}  // namespace wordrec::test
