#include "kernel/blocks/moment_frame.hpp"

#include "kernel/numbers/limb_divisor.hpp"

namespace wordrec::kernel {
namespace {

/// A state may be this many bits above its weight: 36 for a ratio, and the rest for one step and the sign.
constexpr std::size_t headroom = 46;

void copy_signed(const mpz_class& value, mp_limb_t* to, std::size_t limbs) {
  const std::size_t used = mpz_size(value.get_mpz_t());
  std::fill(std::copy_n(mpz_limbs_read(value.get_mpz_t()), used, to), to + limbs, 0);
  if (value < 0) mpn_neg(to, to, static_cast<mp_size_t>(limbs));
}

}  // namespace

bool MomentFrame::load(std::uint64_t t, std::size_t b, Extent extent, const mpz_class& unit,
                       std::span<const mpz_class> moments) {
  extent_ = extent;
  reaches_end_ = extent.horizon == b;
  moments_ = moments.size();
  const std::size_t unit_bits = mpz_sizeinbase(unit.get_mpz_t(), 2);
  limbs_ = ceil_div(unit_bits + headroom, 64);
  first_state_.resize(state_limbs());
  for (std::size_t a = 0; a < moments_; ++a) {
    if (mpz_sizeinbase(moments[a].get_mpz_t(), 2) > unit_bits + 38) return false;
    copy_signed(moments[a], &first_state_[a * limbs_], limbs_);
  }

  levels_.resize(extent.horizon - extent.begin);
  weights_.resize((levels_.size() + 1) * limbs_);
  copy_signed(unit, weights_.data(), limbs_);
  std::size_t size = limbs_;
  for (std::size_t depth = 0; depth < levels_.size(); ++depth) {
    const std::uint64_t j = b - extent.begin - depth;
    mp_limb_t* weight = &weights_[(depth + 1) * limbs_];
    scale_down(weight, weight - limbs_, size, j, t + j);
    std::size_t top = size - 1;
    while (weight[top] == 0) --top;
    const std::size_t bits = 64 * top + std::bit_width(weight[top]);
    const Uint128 two_limbs = Uint128{weight[top]} << 64 | (top > 0 ? weight[top - 1] : 0);
    const auto leading = static_cast<std::uint64_t>(two_limbs >> std::bit_width(weight[top]));  // 64 bits.
    levels_[depth] = {ceil_div(bits + headroom, 64), bits - ratio_bits - 2,
                      static_cast<std::int64_t>(divide_limbs(mp_limb_t{1} << 60, 0, leading))};
    size = levels_[depth].limbs;
  }
  return true;
}

void MomentFrame::step(const mp_limb_t* from, std::size_t depth, std::int64_t digit, mp_limb_t* to) const {
  const std::size_t size = levels_[depth].limbs;
  const mp_limb_t* weight = &weights_[(depth + 1) * limbs_];
  if (size <= 2 && limbs_ >= 2) {
    const auto two_limbs = [](const mp_limb_t* limbs) { return Uint128{limbs[1]} << 64 | limbs[0]; };
    Uint128 taken = two_limbs(weight) * static_cast<Uint128>(digit);
    for (std::size_t at = 0, end = state_limbs(), apart = limbs_; at < end; at += apart) {
      taken = two_limbs(from + at) - taken;
      to[at] = static_cast<mp_limb_t>(taken);
      to[at + 1] = static_cast<mp_limb_t>(taken >> 64);
    }
    return;
  }
  Int128 carry = 0;
  for (std::size_t limb = 0; limb < size; ++limb) {
    carry += from[limb] - Int128{digit} * weight[limb];
    to[limb] = static_cast<mp_limb_t>(carry);
    carry >>= 64;
  }
  for (std::size_t at = limbs_; at < state_limbs(); at += limbs_)
    mpn_sub_n(to + at, from + at, to + at - limbs_, static_cast<mp_size_t>(size));
}

bool MomentFrame::divide(const mp_limb_t* state, const Level& level, std::size_t limbs,
                         Ratios& ratios) const {
  const std::size_t low = level.shift / 64;
  for (std::size_t a = 0; a < moments_; ++a, state += limbs_) {
    const auto sign = static_cast<mp_limb_t>(static_cast<std::int64_t>(state[limbs - 1]) >> 63);
    for (std::size_t limb = low + 2; limb < limbs; ++limb) {
      if (state[limb] != sign) return false;
    }
    const Int128 value =
        static_cast<Int128>(Uint128{state[low + 1]} << 64 | state[low]) >> (level.shift % 64);
    if (static_cast<mp_limb_t>(value >> 62) != sign || static_cast<mp_limb_t>(value >> 64) != sign)
      return false;
    ratios[a] = static_cast<std::int64_t>(Int128{static_cast<std::int64_t>(value)} * level.inverse >> 62);
  }
  return true;
}

bool MomentFrame::divide(const mp_limb_t* state, std::size_t depth, Ratios& ratios) const {
  return divide(state, levels_[depth], depth == 0 ? limbs_ : levels_[depth - 1].limbs, ratios);
}

bool MomentFrame::is_spent(const mp_limb_t* state) const {
  // The last digit weighs 1 and the true moments are integers, so one that is below 1/2 is 0.
  Ratios ratios;
  return divide(state, levels_.back(), levels_.back().limbs, ratios) &&
         std::all_of(ratios.begin(), ratios.begin() + moments_,
                     [](std::int64_t ratio) { return std::abs(ratio) < 1 << (ratio_bits - 1); });
}

DigitFilter::DigitFilter(std::size_t q, std::int64_t ratio) : q_(q) {
  // With c = ratio^2, the p_a are the coefficients of (1 - (c - (1 - c) v)^q) / (1 + v).
  constexpr std::int64_t one = std::int64_t{1} << 60;
  const std::int64_t c = ratio * ratio;
  std::array<std::int64_t, most_moments + 1> power;
  power[0] = one;
  for (std::size_t degree = 1; degree <= q; ++degree) {
    power[degree] = 0;
    for (std::size_t a = degree; a > 0; --a)
      power[a] = static_cast<std::int64_t>((Int128{power[a]} * c - Int128{power[a - 1]} * (one - c)) >> 60);
    power[0] = static_cast<std::int64_t>(Int128{power[0]} * c >> 60);
  }
  coefficients_[0] = one - power[0];
  for (std::size_t a = 1; a < q; ++a) coefficients_[a] = -power[a] - coefficients_[a - 1];
}

}  // namespace wordrec::kernel
