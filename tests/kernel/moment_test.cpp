#include <gtest/gtest.h>

#include "helpers/words.hpp"
#include "kernel/blocks/group_code.hpp"
#include "kernel/blocks/moment_code.hpp"
#include "kernel/blocks/moment_rounding.hpp"
#include "kernel/reference.hpp"
#include "wordrec/count.hpp"

namespace wordrec::test {
namespace {

using Digits = std::vector<std::uint32_t>;
using Moments = std::vector<mpz_class>;

mpz_class binomial(std::uint64_t n, std::uint64_t k) {
  mpz_class value;
  mpz_bin_uiui(value.get_mpz_t(), n, k);
  return value;
}

Moments moments_of(std::uint64_t t, const Digits& digits, std::size_t q) {
  Moments moments(q);
  kernel::encode_moments(t, kernel::as_signed(digits), 0, moments);
  return moments;
}

TEST(Moments, AreTheirDefiningSums) {
  Random random(1);
  for (const std::size_t b : {1, 2, 17, 30, 40, 41, 81, 200, 1500}) {
    for (int trial = 0; trial < 8; ++trial) {
      const std::uint64_t t = 1 + random.below(trial == 0 ? 2'000'000'000 : 2 * b);
      std::vector<std::int32_t> digits(b);
      for (std::int32_t& digit : digits)
        digit = random.chance(trial % 2 == 0 ? 1 : 0.02)
                    ? static_cast<std::int32_t>(random.next()) >> (trial * 4 + 1)
                    : 0;
      const std::size_t first = random.below(trial * 4 + 1);
      Moments found(3);
      kernel::encode_moments(t, digits, first, found);
      for (std::size_t c = 0; c < found.size(); ++c) {
        mpz_class expected;
        for (std::size_t i = 0; i < b; ++i)
          expected += digits[i] * binomial(t + b - 1 - i, b - 1 - i) * binomial(i, first + c);
        ASSERT_EQ(found[c], expected) << "b=" << b << " t=" << t << " a=" << first + c;
      }
    }
  }
}

TEST(Moments, AreCountsOfSubwords) {
  Random random(2);
  for (int trial = 0; trial < 60; ++trial) {
    const Word word = random_word(random, 3, 1100 + random.below(300));
    Word pattern = Word(random.below(35), 1) + Word{0} + Word(130 + random.below(300), 1);
    if (trial % 2 == 0) std::reverse(pattern.begin(), pattern.end());
    ASSERT_EQ(count_subword(word, pattern), reference::count_subword(word, pattern)) << shown(pattern);
  }
}

// The fast decoder's estimates are inexact, so it needs this room.
TEST(Moments, TheFilterOfTheProofHasAQuarterToSpare) {
  for (std::size_t q = 2; q <= 32; ++q) {
    // The coefficients of ((1 - 4u) / (1 - u))^q are -4^q P(j). The lemma of docs/theory/log-queries.md does
    // the rest.
    std::vector<mpz_class> series(20 * q);
    series[0] = 1;
    for (std::size_t factor = 0; factor < q; ++factor) {
      for (std::size_t j = series.size() - 1; j > 0; --j) series[j] -= 4 * series[j - 1];
      for (std::size_t j = 1; j < series.size(); ++j) series[j] += series[j - 1];
    }
    for (std::size_t j = 1; j < series.size(); ++j)
      ASSERT_LE(4 * abs(series[j]), mpz_class(3) << (q + j)) << q << " " << j;
  }
}

void expect_both_decode(const Digits& digits, std::uint64_t zeros, std::uint64_t t) {
  const Moments moments = moments_of(t, digits, floor_log2(zeros) + 2);
  Digits fast(digits.size());
  Digits plain(digits.size());
  ASSERT_TRUE(kernel::round_moments(t, {moments}, zeros, fast)) << "z=" << zeros << " b=" << digits.size();
  ASSERT_EQ(fast, digits);
  if (digits.size() > 100) return;
  ASSERT_TRUE(reference::round_moments(t, moments, zeros, plain));
  ASSERT_EQ(plain, digits);
}

TEST(Rounding, FindsAllZerosInOneBlockAtEveryPlace) {
  for (const std::size_t bits : {1, 2, 3, 5, 10, 16, 24, 31}) {
    for (const std::uint64_t zeros : {(std::uint64_t{1} << bits) - 1, std::uint64_t{1} << (bits - 1),
                                      (std::uint64_t{1} << (bits - 1)) + 1}) {
      // The weights fall most slowly at the start of a long side. The last has several frames.
      for (const std::size_t b : {3, 40, 450}) {
        for (std::size_t place = 0; place < b && !HasFatalFailure();
             place += b > 100 && (zeros + 1) >> bits == 0 ? 23 : 1) {
          Digits digits(b);
          digits[place] = static_cast<std::uint32_t>(zeros);
          expect_both_decode(digits, zeros, b + place % 2);
        }
      }
    }
  }
}

TEST(Rounding, FindsAllZerosInAFewBlocks) {
  Random random(3);
  for (int trial = 0; trial < 400 && !HasFatalFailure(); ++trial) {
    const std::uint64_t zeros = (std::uint64_t{2} << random.below(30)) - random.below(2);
    Digits digits(1 + random.below(trial % 20 == 0 ? 6000 : 100));
    const std::size_t start = random.below(digits.size());
    for (std::uint64_t left = zeros; left > 0;) {
      const std::uint64_t part = random.chance(0.3) ? left : random.below(left + 1);
      digits[(start + random.below(trial % 2 == 0 ? 12 : digits.size())) % digits.size()] +=
          static_cast<std::uint32_t>(part);
      left -= part;
    }
    expect_both_decode(digits, zeros, digits.size() + random.below(2));
  }
}

TEST(Rounding, AgreesWithThePlainDecoderOnLongSidesAndOnFalseMoments) {
  Random random(4);
  for (int trial = 0; trial < 60; ++trial) {
    Digits digits(1 + random.below(2500));
    for (std::uint32_t& digit : digits) digit = static_cast<std::uint32_t>(random.below(5));
    const std::uint64_t t = digits.size() + 1;
    Moments moments = moments_of(t, digits, 16);
    const bool is_false = trial % 3 != 0;
    if (is_false)
      moments[1 + random.below(15)] += mpz_class(trial % 2 == 0 ? 1 : -1)
                                       << (trial % 5 == 0 ? 0 : random.below(3 * digits.size()));
    Digits fast(digits.size());
    Digits plain(digits.size());
    ASSERT_EQ(kernel::round_moments(t, {moments}, 10'000, fast), !is_false) << trial;
    ASSERT_EQ(reference::round_moments(t, moments, 10'000, plain), !is_false) << trial;
    ASSERT_TRUE(is_false || (fast == digits && plain == digits));
  }
}

}  // namespace
}  // namespace wordrec::test
