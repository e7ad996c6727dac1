#include "kernel/blocks/group_code.hpp"

#include "helpers/words.hpp"
#include "kernel/blocks/fold.hpp"
#include "kernel/blocks/group_horner.hpp"
#include "kernel/blocks/radix_group.hpp"

namespace wordrec::test {
namespace {

using Digits = std::vector<std::uint32_t>;
constexpr std::uint64_t plenty = (1U << 31) - 1;

mpz_class weight(std::uint64_t t, std::size_t j) {
  mpz_class value;
  mpz_bin_uiui(value.get_mpz_t(), t + j, j);
  return value;
}

template <class Check>
void for_each_group(const Check& check) {
  Random random(1);
  for (const std::uint64_t t : {0, 1, 9, 1000, 1'000'003, 2'000'000'000}) {
    for (const std::size_t width : {1, 2, 3, 16, 17, 60, 192, 193, 900, 1700}) {
      SCOPED_TRACE(testing::Message() << "t=" << t << " width=" << width);
      check(random, t, width);
    }
  }
}

TEST(GroupCode, EncodesTheSumOfDigitsTimesWeights) {
  for_each_group([](Random& random, std::uint64_t t, std::size_t width) {
    for (const std::uint64_t limit : {std::uint64_t{3}, plenty}) {
      std::vector<std::int32_t> digits(width);
      mpz_class expected;
      for (std::size_t i = 0; i < width; ++i) {
        digits[i] = static_cast<std::int32_t>(random.below(limit)) * (random.chance(0.3) ? -1 : 1);
        expected += digits[i] * weight(t, width - 1 - i);
      }
      mpz_class value;
      kernel::encode_group(t, digits, value);
      ASSERT_EQ(value, expected);
    }
  });
}

TEST(GroupCode, DecodesAsLongDivisionDoes) {
  for_each_group([](Random& random, std::uint64_t t, std::size_t width) {
    Digits small(width);
    for (std::uint32_t& digit : small) digit = static_cast<std::uint32_t>(random.below(4));
    mpz_class ordinary;
    kernel::encode_group(t, kernel::as_signed(small), ordinary);
    const mpz_class top = weight(t, width - 1);
    const mpz_class middle = weight(t, width / 2);
    // Just below a weight, every later digit is as large as can be, and rounding matters most.
    for (const mpz_class& value : std::vector<mpz_class>{ordinary, 0, -1, top, top - 1, 3 * top + middle,
                                                         top + middle - 1, top * 5 / 7}) {
      for (const std::uint64_t most : {plenty, std::uint64_t{3}}) {
        Digits fast(width);
        Digits slow(width);
        const bool fits = kernel::decode_group_by_division(t, value, most, slow);
        ASSERT_EQ(kernel::decode_group(t, value, most, fast), fits);
        ASSERT_TRUE(!fits || fast == slow);
      }
    }
  });
}

TEST(GroupCode, InMixedRadixIsAsByWeights) {
  Random random(5);
  std::size_t widest = 0;
  for (int trial = 0; trial < 6000; ++trial) {
    const std::uint64_t t = (std::uint64_t{1} << random.below(33)) - random.below(2) * random.below(20);
    const std::size_t width = 1 + random.below(20);
    if (t > UINT32_MAX || !kernel::is_radix_group(t, width)) continue;
    widest = std::max(widest, width);
    const std::uint64_t limit = plenty >> random.below(31) * random.below(2);
    Digits digits(width);
    mpz_class expected;
    for (std::size_t i = 0; i < width; ++i) {
      digits[i] =
          static_cast<std::uint32_t>(trial % 3 == 0 ? limit : random.below(limit + 1) * random.below(2));
      expected += digits[i] * weight(t, width - 1 - i);
    }
    mpz_class value;
    ASSERT_TRUE(kernel::encode_radix_group(t, kernel::as_signed(digits), value));
    ASSERT_EQ(value, expected) << "t=" << t << " width=" << width;
    for (const mpz_class& near : std::vector<mpz_class>{value, abs(value - 1), value << 300}) {
      Digits slow(width);
      const bool fits = kernel::decode_group_by_division(t, near, plenty, slow);
      ASSERT_EQ(kernel::decode_radix_group(t, near, plenty, digits), fits);
      ASSERT_TRUE(!fits || digits == slow) << "t=" << t << " width=" << width;
    }
  }
  EXPECT_EQ(widest, 18U);
}

TEST(GroupCode, EncodesInLanesAsByFolding) {
  for_each_instruction_set([] {
    Random random(7);
    for (const std::size_t width : {5, 17, 230, 1024}) {
      mpz_class found;
      EXPECT_FALSE(kernel::encode_group_in_lanes(5, std::vector<std::int32_t>(width),
                                                 found));  // The first of its width.
      for (const std::uint64_t t : {1, 200, 13'000'000, 1 << 29}) {
        for (const std::uint64_t most : {3, (1 << 29) - 2000}) {
          std::vector<std::int32_t> digits(width);
          for (std::int32_t& digit : digits) digit = static_cast<std::int32_t>(most - random.below(3));
          kernel::Fold folded;
          folded.make(t, digits, 0, width, 0, 1);
          ASSERT_TRUE(kernel::encode_group_in_lanes(t, digits, found));
          ASSERT_EQ(found * folded.q, folded.sums[0]) << width << " " << t;
        }
      }
    }
  });
}

}  // namespace
}  // namespace wordrec::test
