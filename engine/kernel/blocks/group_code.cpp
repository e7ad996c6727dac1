#include "kernel/blocks/group_code.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <numeric>
#include <utility>

#include "kernel/blocks/fold.hpp"
#include "kernel/blocks/group_descent.hpp"
#include "kernel/blocks/group_horner.hpp"
#include "kernel/blocks/radix_group.hpp"
#include "kernel/blocks/short_group.hpp"
#include "kernel/numbers/factors.hpp"
#include "kernel/numbers/limb_divisor.hpp"
#include "support/memory/scratch.hpp"
#include "support/numbers/integer_math.hpp"
#include "support/threads/cancellation.hpp"

namespace wordrec::kernel {
namespace {

/// A descent is quickest in long segments, and the frames of right digits in short ones.
constexpr std::size_t segment_bits = 4096, framed_segment_bits = 300;

/// Reads digits off a fraction below 1, as one turns a fraction into decimals: multiply, and take the whole
/// part. Several digits share each pass over the limbs, and limbs are dropped as the digits use them up.
bool read_greedily(std::uint64_t t, std::uint64_t high, Fraction rest, std::span<std::uint32_t> digits) {
  auto size = static_cast<mp_size_t>(rest.limbs);
  const auto used = static_cast<mp_size_t>(mpz_size(rest.scaled.get_mpz_t()));
  if (used > size) return false;
  mp_limb_t* limbs = mpz_limbs_modify(rest.scaled.get_mpz_t(), size + 1);
  std::fill(limbs + used, limbs + size, 0);
  // Takes as many digits at a time as one limb holds the product of their t + j.
  constexpr std::size_t most_at_once = 8;
  const std::size_t at_once = std::min<std::size_t>(most_at_once, 64 / std::bit_width(t + high));
  const std::int64_t least_step = fixed_log2(t + high) - fixed_log2(high) - 8;
  std::int64_t spent = 0;
  // The fraction is (whole + limbs) / owed. A division costs five multiplications, so it waits until it must.
  std::uint64_t whole = 0;
  std::uint64_t owed = 1;
  for (std::size_t i = 0; i < digits.size();) {
    const std::size_t count = std::min(at_once, digits.size() - i);
    std::array<std::uint64_t, most_at_once> p_after;  // The product of the t + j after each digit.
    std::uint64_t p = 1;
    std::uint64_t q = 1;
    for (std::size_t g = count; g-- > 0; p *= t + high - g, q *= high - g) p_after[g] = p;
    if (std::uint64_t product = 0; __builtin_mul_overflow(owed, q, &product)) {
      limbs[size] = std::exchange(whole, 0);
      mpn_divrem_1(limbs, 0, limbs, size + 1, std::exchange(owed, 1));
      if (mpn_add_1(limbs, limbs, size, 1) != 0) return false;
    }
    mp_limb_t above = mpn_mul_1(limbs, limbs, size, p);
    const mp_limb_t low = multiply_limb(whole, p, above);
    // Dividing by one factor of a weight after another rounds as dividing by their product does.
    mp_limb_t value = divide_limbs(above, low, owed);
    whole = low - value * owed;
    mp_limb_t taken = 1;
    for (std::size_t g = 0; g < count; ++g, --high) {
      taken *= high;
      const mp_limb_t weight = taken * p_after[g];
      digits[i++] = static_cast<std::uint32_t>(value / weight);
      value %= weight;
    }
    whole += value * owed;
    owed *= q;

    spent += static_cast<std::int64_t>(count) * least_step;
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
  if (!digits.empty() && is_radix_group(t, digits.size()) && encode_radix_group(t, digits, value)) return;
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
  assert(!digits.empty() && most >> 31 == 0);
  if (value < 0) return false;
  if (value == 0) {
    std::fill(digits.begin(), digits.end(), 0);
    return true;
  }
  if (is_radix_group(t, digits.size())) return decode_radix_group(t, value, most, digits);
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
