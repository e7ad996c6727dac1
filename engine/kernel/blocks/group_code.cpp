#include "kernel/blocks/group_code.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "kernel/blocks/fold.hpp"
#include "kernel/blocks/group_descent.hpp"
#include "kernel/blocks/group_horner.hpp"
#include "kernel/blocks/short_group.hpp"
#include "kernel/numbers/factors.hpp"
#include "support/memory/scratch.hpp"
#include "support/numbers/integer_math.hpp"
#include "support/threads/cancellation.hpp"

namespace wordrec::kernel {
namespace {

/// A descent is quickest in long segments, and the frames of right digits in short ones.
constexpr std::size_t segment_bits = 4096, framed_segment_bits = 352;

/// Reads digits off a fraction below 1, as one turns a fraction into decimals: multiply, and take the whole
/// part. Several digits share each pass over the limbs, and limbs are dropped as the digits use them up.
bool read_greedily(std::uint64_t t, std::uint64_t high, Fraction rest, std::span<std::uint32_t> digits) {
  auto size = static_cast<mp_size_t>(rest.limbs);
  const auto used = static_cast<mp_size_t>(mpz_size(rest.scaled.get_mpz_t()));
  if (used > size) return false;
  mp_limb_t* limbs = mpz_limbs_modify(rest.scaled.get_mpz_t(), size + 1);
  std::fill(limbs + used, limbs + size, 0);
  std::int64_t spent = 0;
  // The fraction is (whole + limbs) / owed. A division costs five multiplications, so it waits until it must.
  std::uint64_t whole = 0;
  std::uint64_t owed = 1;
  for (std::size_t i = 0; i < digits.size();) {
    // Takes as many digits as one limb holds the product of their t + j.
    // p_after[g] is that product over those that follow digit g.
    std::array<std::uint64_t, 8> p_after;
    std::size_t group = 0;
    std::uint64_t p = 1;
    for (std::uint64_t next = 0; group < p_after.size() && i + group < digits.size() &&
                                 !__builtin_mul_overflow(p, t + high - group, &next);
         ++group) {
      p = next;
    }
    p_after[group - 1] = 1;
    for (std::size_t g = group - 1; g > 0; --g) p_after[g - 1] = p_after[g] * (t + high - g);

    std::uint64_t q = 1;
    for (std::size_t g = 0; g < group; ++g) q *= high - g;
    if (std::uint64_t product = 0; __builtin_mul_overflow(owed, q, &product)) {
      limbs[size] = whole;
      mpn_divrem_1(limbs, 0, limbs, size + 1, std::exchange(owed, 1));
      if (mpn_add_1(limbs, limbs, size, 1) != 0) return false;
      whole = 0;
    }
    Uint128 wide = Uint128{whole} * p + mpn_mul_1(limbs, limbs, size, p);
    for (std::size_t g = 0; g < group; ++g, --high) {
      owed *= high;
      const Uint128 weight = Uint128{owed} * p_after[g];
      digits[i] = small_quotient(wide, weight);
      wide -= digits[i++] * weight;
    }
    whole = static_cast<std::uint64_t>(wide);

    spent += fixed_log2(p) - fixed_log2(q) - 8;
    if (spent >= 64 * log_unit && size > 2) {
      spent -= 64 * log_unit;
      whole += mpn_add_1(limbs + 1, limbs + 1, size - 1, 1);
      if (whole == owed) return false;
      ++limbs;
      --size;
    }
  }
  return true;
}

}  // namespace

void encode_group(std::uint64_t t, std::span<const std::int32_t> digits, mpz_class& value) {
  const std::span<const std::int32_t> all_digits = digits;
  while (!digits.empty() && digits.front() == 0) digits = digits.subspan(1);
  if (Int128 sum = 0; ShortGroup(t, std::max<std::size_t>(digits.size(), 1))
                          .encode([&](std::size_t i) { return digits.empty() ? 0 : digits[i]; }, sum))
    return assign(value, sum);
  stop_if_cancelled();
  if (encode_group_in_lanes(t, all_digits, value)) return;
  Scratch<Fold> fold;
  fold->make(t, digits, 0, digits.size(), 0, 1);
  fold->finish({&value, 1});
}

bool decode_group_by_division(std::uint64_t t, const mpz_class& value, std::uint64_t most,
                              std::span<std::uint32_t> digits) {
  if (value < 0) return false;
  mpz_class rest = value;
  mpz_class weight;
  mpz_class digit;
  binomial(weight, t + digits.size() - 1, digits.size() - 1);
  for (std::size_t i = 0, j = digits.size() - 1; i < digits.size(); ++i, --j) {
    mpz_tdiv_qr(digit.get_mpz_t(), rest.get_mpz_t(), rest.get_mpz_t(), weight.get_mpz_t());
    if (digit > most) return false;
    most -= digit.get_ui();
    digits[i] = static_cast<std::uint32_t>(digit.get_ui());
    stop_if_cancelled();
    if (j > 0) weight = weight * j / (t + j);
  }
  return true;
}

bool decode_group(std::uint64_t t, const mpz_class& value, std::uint64_t most,
                  std::span<std::uint32_t> digits) {
  if (value < 0) return false;
  if (value == 0) {
    std::fill(digits.begin(), digits.end(), 0);
    return true;
  }
  if (ShortGroup::fits(t, digits.size(), most))
    return ShortGroup(t, digits.size()).decode(saturate_short(value), most, digits.data());
  // The first digit has no upper limit. After it, the rest is a fraction of its weight.
  Scratch<std::array<mpz_class, 3>> numbers;
  auto& [weight, first, rest] = *numbers;
  const std::span<std::uint32_t> others = digits.subspan(1);
  binomial(weight, t + others.size(), others.size());
  mpz_tdiv_qr(first.get_mpz_t(), rest.get_mpz_t(), value.get_mpz_t(), weight.get_mpz_t());
  if (first > most) return false;
  digits[0] = static_cast<std::uint32_t>(first.get_ui());

  const auto read = [&](const Segment& segment, Fraction fraction) {
    return read_greedily(t, segment.high, fraction, segment.part_of(others));
  };
  // Rounding up misleads the descent only if a long stretch of digits is as large as can be.
  constexpr SegmentPlan plan{.segment_bits = segment_bits, .look_ahead = false, .undivided_segments = 4};
  if (!read_segments(t, rest, weight, others, plan, read)) {
    return decode_group_by_division(t, value, most, digits);
  }
  return std::accumulate(digits.begin(), digits.end(), std::uint64_t{0}) <= most;
}

bool decode_group(std::uint64_t t, const FramedAnswer& value, std::uint64_t most,
                  std::span<std::uint32_t> digits) {
  const auto read = [&](const Segment& segment, Fraction fraction) {
    return read_greedily(t, segment.high, fraction, segment.part_of(digits));
  };
  // This also fails for a first digit that outweighs W_r.
  if (!read_segments(t, value, digits, {.segment_bits = framed_segment_bits, .look_ahead = false},
                     std::ref(read)))
    return decode_group(t, value.whole()[0], most, digits);
  return std::accumulate(digits.begin(), digits.end(), std::uint64_t{0}) <= most;
}

}  // namespace wordrec::kernel
