// Frames from short sums and from whole answers must have the bits of their definition.

#include <gtest/gtest.h>

#include "helpers/threads.hpp"
#include "helpers/words.hpp"
#include "kernel/blocks/descent.hpp"
#include "kernel/blocks/framed_answer.hpp"
#include "kernel/blocks/group_code.hpp"
#include "kernel/numbers/limb_divisor.hpp"

namespace wordrec::test {
namespace {

using kernel::FramePlan;
using SignedDigits = std::vector<std::int32_t>;
using Frames = std::vector<std::vector<mpz_class>>;

mpz_class choose(const mpz_class& n, std::uint64_t k) {
  mpz_class value;
  mpz_bin_ui(value.get_mpz_t(), n.get_mpz_t(), k);
  return value;
}

/// The definition in frames.hpp, term by term. `truth` may have a lead.
std::vector<mpz_class> defined_frame(const FramePlan& plan, std::size_t part, std::size_t q,
                                     const SignedDigits& truth, const SignedDigits& guess) {
  const auto begin = static_cast<long>(plan[part].begin);
  std::vector<mpz_class> frame(q);
  mpz_class weight = 1;
  mpz_class top_weight;
  for (std::size_t j = 0; j <= truth.size(); ++j, weight = weight * (plan.t() + j) / j) {
    const long i = static_cast<long>(plan.digits() - 1 - j);
    if (i == begin - 1) top_weight = weight;
    const long left =
        j == truth.size() ? 0 : long{truth[truth.size() - 1 - j]} - (i >= 0 && i < begin ? guess[i] : 0);
    for (std::size_t a = 0; a < q && left != 0; ++a) frame[a] += weight * (left * choose(i - begin, a));
  }
  for (mpz_class& number : frame) {
    number = (number << (plan[part].bits + 1)) + top_weight;
    mpz_fdiv_q(number.get_mpz_t(), number.get_mpz_t(), mpz_class(2 * top_weight).get_mpz_t());
  }
  return frame;
}

/// Reads `guess` both ways, and returns the frames.
Frames expect_same_frames(const FramePlan& plan, std::size_t q, const SignedDigits& truth,
                          const SignedDigits& guess) {
  const kernel::FramedAnswer answer(plan.t(), RawBuffer<std::int32_t>::copy_of(truth),
                                    truth.size() - plan.digits(), q);
  std::array<Frames, 2> seen;
  const auto keeping = [](Frames& frames) {
    return [&frames](std::size_t part, std::span<mpz_class> frame) {
      EXPECT_EQ(part, frames.size());
      frames.emplace_back(frame.begin(), frame.end());
      return true;
    };
  };
  const bool is_read = answer.read(plan, guess, keeping(seen[0]));
  EXPECT_EQ(kernel::descend(plan, answer.whole(), choose(plan.t() + plan.digits(), plan.digits()), guess,
                            keeping(seen[1])),
            is_read);
  EXPECT_TRUE(seen[0] == seen[1]) << "t=" << plan.t() << " b=" << plan.digits() << " q=" << q;
  EXPECT_EQ(is_read, seen[0].size() == plan.size());
  if (!is_read) {
    EXPECT_FALSE(
        kernel::is_in_range(defined_frame(plan, seen[0].size(), q, truth, guess), plan[seen[0].size()].bits));
  }
  for (std::size_t part = 0; part < seen[0].size(); part += 1 + plan.size() / 4)
    EXPECT_TRUE(seen[0][part] == defined_frame(plan, part, q, truth, guess)) << part;
  return seen[0];
}

FramePlan plan_of(std::uint64_t t, std::size_t b, std::size_t q) {
  FramePlan plan;
  q == 1 ? plan.make_for_group(t, b, 256, 256) : plan.make_for_moments(t, b, q, 320, 96);
  return plan;
}

/// Of every size and sign, with stretches of zeros.
SignedDigits varied_digits(Random& random, std::size_t b, int bits) {
  SignedDigits digits(b);
  for (std::size_t i = 0; i < b; ++i)
    digits[i] = i / 700 % 3 == 1 ? 0 : static_cast<std::int32_t>(random.below(UINT32_MAX)) >> (32 - bits);
  return digits;
}

SignedDigits greedy_digits(std::uint64_t t, std::size_t b, const mpz_class& value) {
  std::vector<std::uint32_t> digits(b);
  EXPECT_TRUE(kernel::decode_group_by_division(t, value, INT32_MAX, digits));
  return {digits.begin(), digits.end()};
}

TEST(Frames, OfRightDigits) {
  Random random(1);
  for (const std::size_t b : {1, 17, 90, 700, 2500}) {
    for (const std::uint64_t t : {b / 3, b, 7 * b, std::size_t{2'000'000'000}}) {
      for (const std::size_t q : {1, 2, 5, b < 1000 ? 32 : 9}) {
        const SignedDigits truth =
            varied_digits(random, b, t < b ? 2 : 1 + static_cast<int>(random.below(32)));
        const FramePlan plan = plan_of(t, b, q);
        // Where the weights fall slowly, even true digits can make a frame that is out of range.
        EXPECT_TRUE(expect_same_frames(plan, q, truth, truth).size() == plan.size() || t < b);
      }
    }
  }
  // The largest sums, and enough frames that some are made on another thread.
  for (const std::int32_t digit : {INT32_MIN, INT32_MAX})
    expect_same_frames(plan_of(900, 900, 12), 12, SignedDigits(900, digit), SignedDigits(900, digit));
  const SignedDigits truth = varied_digits(random, 6000, 3);
  EXPECT_GT(
      on_threads(3, [&] { return expect_same_frames(plan_of(1 << 30, 6000, 2), 2, truth, truth); }).size(),
      300U);
}

TEST(Frames, OfOneMomentInEachNumberOfLanes) {
  for_each_instruction_set([] {
    Random random(7);
    for (const std::size_t b : {40, 250, 1023, 1024, 3000}) {
      for (const std::uint64_t t : {b, b + 1, 30 * b, std::size_t{2'000'000'000}}) {
        FramePlan plan;
        b % 2 == 0 ? plan.make_for_moments(t, b, 1, 320, 96) : plan.make_for_group(t, b, 300, 0);
        for (const SignedDigits& truth : {varied_digits(random, b, 32), varied_digits(random, b, 2),
                                          SignedDigits(b, INT32_MAX), SignedDigits(b, INT32_MIN)})
          EXPECT_EQ(expect_same_frames(plan, 1, truth, truth).size(), plan.size());
      }
    }
  });
}

TEST(Frames, OfARoughPlanAreRightAndAlikeWhateverCameBefore) {
  FramePlan reused;
  Random random(9);
  for (std::uint64_t t = 40'000'000; t > 300; t -= random.below(t / 300 + 2)) {
    const std::size_t b = random.chance(0.9) ? 220 : 1 + random.below(300);
    if (random.chance(0.01)) reused.make_for_moments(t, b, 2, 300, 0);
    reused.make_roughly_for_group(t, b, 300);
    FramePlan fresh;
    fresh.make_roughly_for_group(t, b, 300);
    ASSERT_EQ(std::tuple(reused.t(), reused.size()), std::tuple(t, fresh.size()));
    ASSERT_EQ(std::memcmp(&reused[0], &fresh[0], (fresh.size() + 1) * sizeof(FramePlan::Part)), 0) << t;
    if (random.chance(0.98)) continue;
    const SignedDigits truth = varied_digits(random, b, 20);
    EXPECT_EQ(expect_same_frames(reused, 1, truth, truth).size(), reused.size());
  }
}

TEST(Frames, AfterAWrongDigit) {
  Random random(2);
  std::size_t frames_after = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const std::size_t q = 1 + random.below(6);
    const FramePlan plan = plan_of(1500 << random.below(10), 1500, q);
    const SignedDigits truth = varied_digits(random, 1500, 4);
    SignedDigits guess = truth;
    // Only an error near the end of a part leaves the next frame in range.
    const std::size_t next = 1 + random.below(plan.size() - 1);
    guess[plan[next].begin - 1 - random.below(trial % 2 == 0 ? 2 : 5)] += trial % 3 == 0 ? -1 : 2;
    frames_after += expect_same_frames(plan, q, truth, guess).size() - next;
  }
  EXPECT_GT(frames_after, 30U);
}

TEST(Frames, OnLongWrongPathsThatMayJoinTheRightOneAgain) {
  Random random(3);
  for (const std::size_t lead : {0, 1, 300}) {
    for (const std::size_t wrong_end : {400, 3000}) {
      constexpr std::uint64_t t = 50'000;
      const FramePlan plan = plan_of(t, 3000, 1);
      SignedDigits truth(lead + 3000);
      for (std::int32_t& digit : truth) digit = static_cast<std::int32_t>(random.below(5));
      std::fill_n(truth.begin(), lead, 0);
      truth[lead + 100] = 1000;
      truth[std::max<std::size_t>(lead, 1) - 1] = 1;
      // Greedy digits go astray at the long block, but keep the rest small.
      SignedDigits start = truth;
      std::fill(start.begin() + static_cast<long>(lead + wrong_end), start.end(), 0);
      mpz_class value;
      kernel::encode_group(t, start, value);
      SignedDigits guess = greedy_digits(t, 3000, value);
      for (std::size_t i = wrong_end; i < 3000; ++i) guess[i] += truth[lead + i];
      EXPECT_EQ(expect_same_frames(plan, 1, truth, guess).size(), plan.size());
    }
  }
  // With t = 99,000 and j = 1,000, one zero is worth just 100 of the next block.
  const SignedDigits truth = varied_digits(random, 3000, 3);
  SignedDigits guess = truth;
  guess[1999] += 1;
  guess[2000] -= 100;
  const FramePlan plan = plan_of(99'000, 3000, 1);
  EXPECT_TRUE(expect_same_frames(plan, 1, truth, guess).back() ==
              expect_same_frames(plan, 1, truth, truth).back());
}

TEST(Frames, NextToATie) {
  Random random(4);
  for (const std::size_t q : {1, 3}) {
    const FramePlan plan = plan_of(20'000, 1200, q);
    for (const std::size_t part : {0, 3}) {
      const std::size_t later = plan.digits() - plan[part].begin;
      const mpz_class wanted = mpz_class(random.below(1 << 30)) << (plan[part].bits - 30);
      for (const int above : {0, 1}) {
        // The two values on either side of wanted + 1/2, which differ thousands of bits further down.
        const mpz_class value =
            (((2 * wanted + 1) * choose(plan.t() + later, later)) >> (plan[part].bits + 1)) + above;
        SignedDigits truth = varied_digits(random, plan.digits(), 3);
        std::ranges::copy(greedy_digits(plan.t(), later, value),
                          truth.begin() + static_cast<long>(plan[part].begin));
        EXPECT_EQ(expect_same_frames(plan, q, truth, truth)[part][0], wanted + above);
        if (part == 0) continue;
        SignedDigits guess = truth;
        ++guess[plan[part].begin - 1];
        EXPECT_EQ(expect_same_frames(plan, q, truth, guess)[part][0],
                  wanted + above - (mpz_class(1) << plan[part].bits));
      }
    }
  }
}

TEST(Frames, GiveTheGreedyDigitsOfTheWholeValue) {
  Random random(5);
  for (int trial = 0; trial < 300; ++trial) {
    const std::size_t b = 2 + random.below(trial % 10 == 0 ? 1500 : 60);
    const std::uint64_t t = b << random.below(14);
    SignedDigits truth(b);
    for (std::int32_t& digit : truth)
      digit = static_cast<std::int32_t>(random.below(1 + (t / b >> trial % 3)));
    if (trial % 4 == 0) truth[random.below(b)] = trial % 8 == 0 ? -3 : 70'000;
    // Every digit as large as can be, which misleads a fraction that is rounded up.
    if (trial % 7 == 0) truth = greedy_digits(t, b, choose(t + b - 1, b - 1) - 1);
    const kernel::FramedAnswer answer(t, RawBuffer<std::int32_t>::copy_of(truth), 0, 1);
    std::vector<std::uint32_t> framed(b);
    std::vector<std::uint32_t> plain(b);
    const bool fits = kernel::decode_group_by_division(t, answer.whole()[0], 1 << 20, plain);
    ASSERT_EQ(kernel::decode_group(t, answer, 1 << 20, framed), fits) << trial;
    ASSERT_TRUE(!fits || framed == plain) << trial;
    ASSERT_EQ(answer.is_negative(), answer.whole()[0] < 0);
  }
}

TEST(ShortNumbers, AreScaledAsByGmp) {
  Random random(6);
  const auto limb = [&] {
    return random.below(4) == 0 ? ~mp_limb_t{0} : random.below(UINT64_MAX) >> random.below(3) * 31;
  };
  for (int trial = 0; trial < 20'000; ++trial) {
    const std::array<mp_limb_t, 3> from{limb(), limb(), limb()};
    const mp_limb_t divisor = limb() | 1;
    const mp_limb_t factor = std::min(limb(), divisor);
    std::array<mp_limb_t, 3> ours{};
    std::array<mp_limb_t, 4> theirs{};
    kernel::scale_down(ours.data(), from.data(), 3, factor, divisor);
    theirs[3] = mpn_mul_1(theirs.data(), from.data(), 3, factor);
    mpn_divrem_1(theirs.data(), 0, theirs.data(), 4, divisor);
    ASSERT_TRUE(std::equal(ours.begin(), ours.end(), theirs.begin()));
    ASSERT_EQ(kernel::subtract_multiple(ours.data(), ours.data(), from.data(), 3, factor),
              mpn_submul_1(theirs.data(), from.data(), 3, factor));
    ASSERT_TRUE(std::equal(ours.begin(), ours.end(), theirs.begin()));
  }
}

}  // namespace
}  // namespace wordrec::test
