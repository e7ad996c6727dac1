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
constexpr std::size_t segment_bits = 4096, framed_segment_bits = 240;

/// Reads digits off a fraction below 1, as one turns a fraction into decimals: multiply, and take the whole
/// part. Several digits share each pass over the limbs, and limbs are dropped as the digits use them up.
class GreedyReader {
 public:
  GreedyReader(std::uint64_t t, std::uint64_t high, mp_limb_t* limbs, std::size_t size)
      : t_(t),
        high_(high),
        limbs_(limbs),
        size_(size),
        least_step_(fixed_log2(t + high) - fixed_log2(high) - 8) {}

  /// @pre one limb holds the product of AtOnce of the t + j.
  template <std::size_t AtOnce>
  [[gnu::always_inline]] bool read(std::span<std::uint32_t> digits) {
    std::size_t done = 0;
    for (; done + AtOnce <= digits.size(); done += AtOnce) {
      if (!pass<AtOnce>(&digits[done])) return false;
    }
    for (; done < digits.size(); ++done) {
      if (!pass<1>(&digits[done])) return false;
    }
    return true;
  }

 private:
  /// Up to here, a call of GMP takes longer than the work.
  static constexpr std::size_t few_limbs = 8;

  template <std::size_t Count>
  [[gnu::always_inline]] bool pass(std::uint32_t* digits) {
    std::array<std::uint64_t, Count> p_after;  // The product of the t + j after each digit.
    std::uint64_t p = 1;
    std::uint64_t q = 1;
    for (std::size_t g = Count; g-- > 0; p *= t_ + high_ - g, q *= high_ - g) p_after[g] = p;
    if (std::uint64_t product = 0; __builtin_mul_overflow(owed_, q, &product) && !pay()) return false;
    mp_limb_t above = 0;
    if (size_ > few_limbs) {
      above = mpn_mul_1(limbs_, limbs_, static_cast<mp_size_t>(size_), p);
    } else {
      for (std::size_t limb = 0; limb < size_; ++limb) limbs_[limb] = multiply_limb(limbs_[limb], p, above);
    }
    const mp_limb_t low = multiply_limb(whole_, p, above);
    std::array<std::uint64_t, Count> weights;
    for (std::size_t g = 0, taken = 1; g < Count; ++g) weights[g] = (taken *= high_--) * p_after[g];
    if (std::uint64_t first = 0; !__builtin_mul_overflow(owed_, weights[0], &first)) {
      const mp_limb_t digit = divide_limbs(above, low, first);
      digits[0] = static_cast<std::uint32_t>(digit);
      whole_ = low - digit * first;
      for (std::size_t g = 1; g < Count; ++g) digits[g] = take_multiple(whole_, owed_ * weights[g]);
    } else {
      // Dividing by one factor of a weight after another rounds as dividing by their product does.
      mp_limb_t value = divide_limbs(above, low, owed_);
      whole_ = low - value * owed_;
      for (std::size_t g = 0; g < Count; ++g) digits[g] = take_multiple(value, weights[g]);
      whole_ += value * owed_;
    }
    owed_ *= q;

    spent_ += static_cast<std::int64_t>(Count) * least_step_;
    if (spent_ < 64 * log_unit || size_ <= 2) return true;
    spent_ -= 64 * log_unit;
    ++limbs_;
    --size_;
    return !round_up() || ++whole_ < owed_;
  }

  static std::uint32_t take_multiple(std::uint64_t& value, std::uint64_t weight) {
    return static_cast<std::uint32_t>(std::exchange(value, value % weight) / weight);
  }

  /// Divides by what is owed. False if the fraction is then no longer below 1.
  [[gnu::always_inline]] bool pay() {
    if (size_ > few_limbs) {
      limbs_[size_] = whole_;
      mpn_divrem_1(limbs_, 0, limbs_, static_cast<mp_size_t>(size_ + 1), owed_);
    } else {
      const int shift = std::countl_zero(owed_);
      const LimbDivisor divisor(owed_ << shift);
      const auto top_of = [shift](mp_limb_t limb) { return limb >> 1 >> (63 - shift); };
      mp_limb_t rest = whole_ << shift | top_of(limbs_[size_ - 1]);
      for (std::size_t limb = size_; limb-- > 0;)
        limbs_[limb] =
            divisor.divide(rest, limbs_[limb] << shift | (limb > 0 ? top_of(limbs_[limb - 1]) : 0));
    }
    whole_ = 0;
    owed_ = 1;
    return !round_up();
  }

  /// Adds a unit to the limbs, and returns the carry.
  [[gnu::always_inline]] bool round_up() {
    return rarely(++limbs_[0] == 0) &&
           mpn_add_1(limbs_ + 1, limbs_ + 1, static_cast<mp_size_t>(size_ - 1), 1) != 0;
  }

  std::uint64_t t_, high_;
  mp_limb_t* limbs_;
  std::size_t size_;
  /// The fraction is (whole + limbs) / owed. A division costs five multiplications, so it waits until it
  /// must.
  std::uint64_t whole_ = 0, owed_ = 1;
  std::int64_t least_step_, spent_ = 0;
};

bool read_greedily(std::uint64_t t, std::uint64_t high, Fraction rest, std::span<std::uint32_t> digits) {
  assert(rest.limbs >= 2);
  const std::size_t used = mpz_size(rest.scaled.get_mpz_t());
  if (used > rest.limbs) return false;
  mp_limb_t* limbs = mpz_limbs_modify(rest.scaled.get_mpz_t(), static_cast<mp_size_t>(rest.limbs + 1));
  std::fill(limbs + used, limbs + rest.limbs, 0);
  GreedyReader reader(t, high, limbs, rest.limbs);
  const std::size_t bits = std::bit_width(t + high);
  return bits <= 64 / 4   ? reader.read<4>(digits)
         : bits <= 64 / 3 ? reader.read<3>(digits)
         : bits <= 64 / 2 ? reader.read<2>(digits)
                          : reader.read<1>(digits);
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
  if (!read_segments(t, value, digits,
                     {.segment_bits = framed_segment_bits, .look_ahead = false, .is_rough = true},
                     std::ref(read)))
    return decode_group(t, value.whole()[0], most, digits);
  return std::accumulate(digits.begin(), digits.end(), std::uint64_t{0}) <= most;
}

}  // namespace wordrec::kernel
