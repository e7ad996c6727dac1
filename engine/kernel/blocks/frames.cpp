#include "kernel/blocks/frames.hpp"

#include "kernel/blocks/fold.hpp"
#include "kernel/blocks/moment_code.hpp"
#include "kernel/blocks/moment_frame.hpp"
#include "kernel/numbers/factors.hpp"
#include "kernel/numbers/limb_divisor.hpp"
#include "kernel/numbers/product.hpp"

namespace wordrec::kernel {
namespace {

/// A rough plan keeps so many bits of t, which lowers a logarithm by less than `rough_log_error`.
constexpr int rough_bits = 10;
constexpr std::size_t rough_log_error = 3 * log_unit >> rough_bits;

/// Of the bits that are rounded away, the first so many are right.
constexpr std::size_t sure_bits = frame_guard_bits - 10;
constexpr std::uint64_t one_half = std::uint64_t{1} << (sure_bits - 1);

bool is_far_from_tie(std::uint64_t fraction) { return fraction != one_half && fraction != one_half - 1; }

}  // namespace

/// The place at which the weights have fallen by about `bits` more than at `begin`.
FramePlan::Reach FramePlan::reach(std::size_t begin, std::size_t bits, std::size_t undivided) const {
  // Within `log_error` of log2(W_j / W_{j-1}), which grows as j falls.
  const std::size_t log_error = 8 + (rough_ ? rough_log_error : 0);
  const auto step = [t = rough_ ? rough_->t : t_](std::uint64_t j) {
    return static_cast<std::size_t>(fixed_log2(t + j) - fixed_log2(j));
  };
  const std::uint64_t high = b_ - begin;
  if (high == 0 || bits == 0) return {begin, 0, 0};
  const std::size_t first_step = step(high);
  const std::uint64_t count =
      std::min(ceil_div(bits * log_unit, first_step + log_error), high <= undivided ? high : high / 2);
  return {begin + count, ceil_div(count * (step(high - count + 1) + log_error), log_unit),
          first_step - std::min(first_step, log_error)};
}

template <class BitsFor>
void FramePlan::make(std::size_t frame_bits, std::size_t look_ahead, std::size_t undivided,
                     const BitsFor& bits_for) {
  parts_.clear();
  most_bits_ = 0;
  Part part{};
  while (part.begin < b_) {
    const Reach own = reach(part.begin, std::max<std::size_t>(frame_bits, 1), undivided);
    const Reach ahead = reach(own.end, look_ahead, undivided);
    part.horizon = ahead.end;
    part.bits = bits_for(own.most_fall + ahead.most_fall, ahead.end - part.begin);
    part.least_step = own.least_step;
    parts_.push_back(part);
    most_bits_ = std::max(most_bits_, part.bits);
    part.least_fall += (own.end - part.begin) * own.least_step / log_unit;
    part.most_fall += own.most_fall;
    part.begin = own.end;
  }
  parts_.push_back(part);
}

void FramePlan::make_for_moments(std::uint64_t t, std::size_t b, std::size_t moments, std::size_t frame_bits,
                                 std::size_t look_ahead) {
  t_ = t;
  b_ = b;
  rough_.reset();
  // Room for a ratio, for the rounding of a weight times a digit, and for the roundings of all levels.
  constexpr std::size_t spare_bits = ratio_bits + 32 + 12;
  make(frame_bits, look_ahead, 16, [moments](std::size_t fall, std::size_t digits) {
    return fall + spare_bits + origin_bits(moments, digits);
  });
}

void FramePlan::make_for_group(std::uint64_t t, std::size_t b, std::size_t frame_bits,
                               std::size_t look_ahead) {
  t_ = t;
  b_ = b;
  rough_.reset();
  make_in_limbs(frame_bits, look_ahead);
}

void FramePlan::make_roughly_for_group(std::uint64_t t, std::size_t b, std::size_t frame_bits) {
  const int dropped = std::max(static_cast<int>(std::bit_width(t)) - rough_bits, 0);
  const Shape shape{t >> dropped << dropped, b, frame_bits};
  t_ = t;
  b_ = b;
  if (std::exchange(rough_, shape) == shape && !parts_.empty() && parts_.back().begin == b) return;
  make_in_limbs(frame_bits, 0);
}

void FramePlan::make_in_limbs(std::size_t frame_bits, std::size_t look_ahead) {
  // One limb more than the digits need absorbs every rounding on the way.
  make(frame_bits, look_ahead, 32,
       [](std::size_t fall, std::size_t /*digits*/) { return 64 * (ceil_div(fall, 64) + 1); });
}

bool round_frame(mpz_class& number, std::size_t extra) {
  // With no ties, rounding the magnitude is the same. A call of GMP's for each step would take longer than
  // the step.
  const bool is_negative = number < 0;
  const auto size = static_cast<mp_size_t>(mpz_size(number.get_mpz_t()));
  const auto from_bit = [&number](std::size_t bit) {
    const auto limb = static_cast<mp_size_t>(bit / 64);
    return static_cast<mp_limb_t>((Uint128{mpz_getlimbn(number.get_mpz_t(), limb + 1)} << 64 |
                                   mpz_getlimbn(number.get_mpz_t(), limb)) >>
                                  (bit % 64));
  };
  const std::uint64_t fraction = from_bit(extra - sure_bits) % (2 * one_half);
  const mp_size_t kept = std::max<mp_size_t>(size - static_cast<mp_size_t>(extra / 64), 0);
  mp_limb_t* limbs = mpz_limbs_modify(number.get_mpz_t(), std::max(size, kept + 1));
  mp_limb_t carry = fraction >= one_half ? 1 : 0;
  for (mp_size_t limb = 0; limb < kept; ++limb) {
    limbs[limb] = from_bit(extra + 64 * limb) + carry;
    carry = limbs[limb] < carry ? 1 : 0;
  }
  limbs[kept] = carry;
  mpz_limbs_finish(number.get_mpz_t(), is_negative ? -kept - 1 : kept + 1);
  return is_far_from_tie(fraction);
}

bool round_frame(std::span<const mp_limb_t> limbs, std::size_t extra, mpz_class& rounded) {
  const auto from_bit = [limbs](std::size_t bit) {
    return shift_limbs(limbs[bit / 64 + 1], limbs[bit / 64], bit % 64);
  };
  const std::uint64_t fraction = from_bit(extra - sure_bits) % (2 * one_half);
  const std::size_t kept = limbs.size() - extra / 64;
  mp_limb_t* const to = mpz_limbs_write(rounded.get_mpz_t(), static_cast<mp_size_t>(kept));
  mp_limb_t carry = fraction >= one_half ? 1 : 0;
  for (std::size_t limb = 0; limb + 1 < kept; ++limb) {
    to[limb] = from_bit(extra + 64 * limb) + carry;
    carry = to[limb] < carry ? 1 : 0;
  }
  to[kept - 1] = static_cast<mp_limb_t>(static_cast<std::int64_t>(limbs.back()) >> extra % 64) + carry;
  finish_signed(rounded, to, static_cast<mp_size_t>(kept));
  return is_far_from_tie(fraction);
}

bool is_in_range(std::span<const mpz_class> frame, std::size_t bits) {
  return most_bits_in(frame) <= bits + frame_headroom;
}

void exact_frame(const FramePlan& plan, std::size_t part, std::span<const mpz_class> answers,
                 std::span<const std::int32_t> digits, std::span<mpz_class> frame) {
  const std::size_t begin = plan[part].begin;
  std::vector<std::int32_t> fixed(plan.digits());
  std::copy_n(digits.begin(), begin, fixed.begin());
  std::vector<mpz_class> rest(answers.size());
  encode_moments(plan.t(), fixed, 0, rest);
  for (std::size_t a = 0; a < rest.size(); ++a) rest[a] = answers[a] - rest[a];
  std::vector<mpz_class> row(answers.size());
  move_origin(rest, begin, row, frame);
  mpz_class weight;
  binomial(weight, plan.t() + plan.digits() - begin, plan.digits() - begin);
  for (mpz_class& number : frame) {
    number = (number << plan[part].bits) + weight / 2;
    mpz_fdiv_q(number.get_mpz_t(), number.get_mpz_t(), weight.get_mpz_t());
  }
}

void move_origin(std::span<const mpz_class> moments, std::size_t origin, std::span<mpz_class> row,
                 std::span<mpz_class> moved) {
  fill_binomials(-static_cast<std::int64_t>(origin), row);
  for (std::size_t a = 0; a < moments.size(); ++a) {
    moved[a] = moments[a];
    for (std::size_t c = 0; c < a; ++c)
      mpz_addmul(moved[a].get_mpz_t(), moments[c].get_mpz_t(), row[a - c].get_mpz_t());
  }
}

}  // namespace wordrec::kernel
