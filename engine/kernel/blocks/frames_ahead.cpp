#include "kernel/blocks/frames_ahead.hpp"

#include "kernel/blocks/moment_frame.hpp"
#include "kernel/numbers/limb_divisor.hpp"
#include "kernel/simd/dispatch.hpp"

// Write x(i) for the unrounded frame at digit i, and j = b - i. Then, from the last digit to the first,
//
//     x_a(i) = j / (t + j) * (x_a(i + 1) + x_{a-1}(i + 1)),   with the digit itself as x_{-1}.
//
// Since j <= t, errors do not grow on the way, and those of all steps add up to less than 2q + 2 units.

#include <cassert>

namespace wordrec::kernel {
namespace {

/// No frame of right digits has more bits before the point.
constexpr std::int64_t whole_bits = 34;
constexpr std::size_t most_digits_at_once = 8;

/// The whole parts are lifted by this while they are divided, so that they have no sign.
constexpr mp_limb_t lift = mp_limb_t{1} << 48;

/// x = x * factor + term, lifted by `divisor` times `lift`. The last limb of x is its whole part. Returns the
/// limb above it.
[[gnu::always_inline]] inline mp_limb_t scale_and_add(mp_limb_t* x, std::size_t size, mp_limb_t factor,
                                                      Int128 term, mp_limb_t divisor) {
  const Uint128 added = Uint128{divisor - factor} * lift + static_cast<Uint128>(term);
  x[size - 1] += lift;
  mp_limb_t carry = 0;
  for (std::size_t limb = 0; limb < size; ++limb) x[limb] = multiply_limb(x[limb], factor, carry);
  const bool overflows = __builtin_add_overflow(x[size - 1], static_cast<mp_limb_t>(added), &x[size - 1]);
  return carry + static_cast<mp_limb_t>(added >> 64) + (overflows ? 1 : 0);
}

/// Takes x from the end of a part to its start, over as many digits at a time as one limb holds the product
/// of their t + j. The later digits weigh less, and get only as many limbs as `limbs_at` says.
template <bool OneMoment, class LimbsAt>
void pass_part(const FramePlan& plan, std::size_t part, const std::int32_t* digits, std::size_t moments,
               mp_limb_t* x, std::size_t limbs, const LimbsAt& limbs_at) {
  const std::size_t q = OneMoment ? 1 : moments;
  const std::uint64_t t = plan.t();
  const std::size_t begin = plan[part].begin;
  const std::size_t at_once =
      std::min<std::size_t>(most_digits_at_once, 64 / std::bit_width(t + plan.digits() - begin));
  for (std::size_t i = plan[part + 1].begin; i > begin;) {
    const std::size_t count = std::min(at_once, i - begin);
    std::array<Int128, OneMoment ? 1 : most_digits_at_once> terms;
    terms[0] = 0;
    std::size_t used_terms = 0;
    mp_limb_t p = 1;
    mp_limb_t factor = 1;
    for (const std::size_t end = i - count; i > end; --i) {
      const std::uint64_t j = plan.digits() - i + 1;
      if constexpr (!OneMoment) {
        terms[used_terms] = 0;
        for (std::size_t a = used_terms++; a > 0; --a) terms[a] = (terms[a] + terms[a - 1]) * j;
      }
      terms[0] = (terms[0] + Int128{digits[i - 1]} * static_cast<std::int64_t>(p)) * j;
      p *= t + j;
      factor *= j;
    }
    const std::size_t size = limbs_at(i - begin);
    mp_limb_t* const low = x + limbs - size;
    for (std::size_t step = 0; !OneMoment && step < count; ++step) {
      for (std::size_t a = q - 1; a > 0; --a)
        mpn_add_n(low + a * limbs, low + a * limbs, low + (a - 1) * limbs, static_cast<mp_size_t>(size));
    }
    const int shift = std::countl_zero(p);
    const LimbDivisor divisor(p << shift);
    std::array<mp_limb_t, OneMoment ? 1 : most_moments> rests;
    for (std::size_t a = 0; a < q; ++a)
      rests[a] = scale_and_add(low + a * limbs, size, factor << shift,
                               a == 0 || a < used_terms ? terms[a] << shift : 0, divisor.value());
    // Each step of a division waits for the one before, so the moments take turns.
    for (std::size_t limb = size; limb-- > 0;) {
      for (std::size_t a = 0; a < q; ++a)
        low[a * limbs + limb] = divisor.divide(rests[a], low[a * limbs + limb]);
    }
    for (std::size_t a = 0; a < q; ++a) low[a * limbs + size - 1] -= lift;
  }
}

/// Packs a whole part and `count` words after the point, which lie `apart`, into limbs. The last is the whole
/// part.
void pack_words(const double* words, std::size_t apart, std::size_t count, unsigned word_bits,
                mp_limb_t* limbs, std::size_t size) {
  std::size_t bit = 64 * (size - 1) - count * word_bits;
  limbs = std::fill_n(limbs, bit / 64, 0);
  bit %= 64;
  Int128 pending = 0;
  for (std::size_t word = count; word > 0; --word) {
    pending += Int128{static_cast<std::int64_t>(words[word * apart])} * (mp_limb_t{1} << bit);
    if ((bit += word_bits) < 64) continue;
    *limbs++ = static_cast<mp_limb_t>(pending);
    pending >>= 64;
    bit -= 64;
  }
  *limbs = static_cast<mp_limb_t>(pending + static_cast<std::int64_t>(words[0]));
}

}  // namespace

bool FramesAhead::make_in_lanes(const FramePlan& plan, std::span<const std::int32_t> digits,
                                std::size_t last) {
  // Each digit's error is below a unit, and those of a frame must stay within ten bits.
  constexpr std::size_t most_depth = 1023, most_digit_bits = 20, least_frames = 3;
  const TransformKernels* kernels = active().transform;
  const auto digit_bits = static_cast<unsigned>(std::bit_width(plan.digits()));
  const std::size_t bits = plan.most_bits() + frame_guard_bits;
  const unsigned word_bits = 50 - digit_bits;
  if (kernels == nullptr || last - first_ < least_frames || digit_bits > most_digit_bits ||
      bits > most_frame_words * word_bits ||
      (bits + whole_bits) * log_unit >= most_depth * plan[first_].least_step)
    return false;
  limbs_ = 1 + ceil_div(bits + word_bits, 64);
  frames_.resize((last - first_) * limbs_);
  alignas(64) std::array<double, (most_frame_words + 1) * most_transform_lanes> words;
  LaneFrames frames{digits.data(), plan.digits(), plan.t(), {}, word_bits, 0, 0, 0, 0};
  for (std::size_t part = first_; part < last; part += kernels->lanes) {
    const std::size_t count = std::min(kernels->lanes, last - part);
    std::size_t needed = 0;
    for (std::size_t lane = 0; lane < kernels->lanes; ++lane) {
      const FramePlan::Part& own = plan[part + std::min(lane, count - 1)];
      frames.begins[lane] = own.begin;
      needed = std::max(needed, own.bits + frame_guard_bits);
    }
    // The weights fall slowest in the first lane.
    const std::size_t step = plan[part].least_step;
    frames.depth = std::min(
        {ceil_div((needed + whole_bits) * log_unit, step), plan.digits() - plan[part].begin, most_depth});
    frames.bits = needed;
    frames.last_word = ceil_div(needed, word_bits);
    frames.digits_per_bit = static_cast<double>(log_unit) / static_cast<double>(step);
    kernels->sum_frames(frames, words.data());
    for (std::size_t lane = 0; lane < count; ++lane)
      pack_words(&words[lane], kernels->lanes, frames.last_word, word_bits,
                 &frames_[(part + lane - first_) * limbs_], limbs_);
  }
  return true;
}

void FramesAhead::make(const FramePlan& plan, std::span<const std::int32_t> digits, std::size_t q,
                       std::size_t first, std::size_t last) {
  assert(plan.t() >= plan.digits());
  // An error at a later digit counts for less by the fall of the weights to there, less this.
  const auto slack_of = [&](std::size_t part) {
    return static_cast<std::int64_t>(origin_bits(q + 1, plan[part + 1].begin - plan[part].begin) + 2);
  };
  first_ = first;
  if (q == 1 && make_in_lanes(plan, digits, last)) return;
  needed_.resize(0);
  std::int64_t needed = 0;
  std::int64_t most = 0;
  for (std::size_t part = first; part < plan.size() && (part < last || needed > -whole_bits); ++part) {
    if (part < last) needed = std::max(needed, static_cast<std::int64_t>(plan[part].bits + frame_guard_bits));
    needed_.push_back(needed);
    most = std::max(most, needed);
    needed -= std::max<std::int64_t>(
        0, static_cast<std::int64_t>(plan[part + 1].least_fall - plan[part].least_fall) - slack_of(part));
  }
  limbs_ = 1 + ceil_div(most, 64);
  const std::size_t state = q * limbs_;
  frames_.resize((last - first) * state);
  // The first frame comes last, so its place can hold x.
  mp_limb_t* const x = frames_.data();
  std::fill_n(x, state, 0);
  for (std::size_t index = needed_.size(); index-- > 0;) {
    const std::size_t part = first + index;
    const auto limbs_at = [own = needed_[index], slack = slack_of(part),
                           step = plan[part].least_step](std::size_t depth) {
      const std::int64_t bits =
          std::min(own, own + slack - static_cast<std::int64_t>(depth * step / log_unit));
      return 1 + ceil_div(std::max<std::int64_t>(bits, 0), 64);
    };
    q == 1 ? pass_part<true>(plan, part, digits.data(), q, x, limbs_, limbs_at)
           : pass_part<false>(plan, part, digits.data(), q, x, limbs_, limbs_at);
    if (index > 0 && part < last) std::copy_n(x, state, x + index * state);
  }
}

bool FramesAhead::get(const FramePlan& plan, std::size_t part, std::span<mpz_class> frame) const {
  const mp_limb_t* from = &frames_[(part - first_) * frame.size() * limbs_];
  bool is_sure = true;
  for (mpz_class& number : frame)
    is_sure &= round_frame({std::exchange(from, from + limbs_), limbs_}, 64 * (limbs_ - 1) - plan[part].bits,
                           number);
  return is_sure;
}

}  // namespace wordrec::kernel
