#include "kernel/blocks/moment_frame.hpp"

namespace wordrec::kernel {
namespace {

/// Up to here, all levels keep the same limbs, so that a search that jumps among them need not branch on it.
constexpr std::size_t most_fixed_limbs = 4;

mp_limb_t sign_of(mp_limb_t top) { return static_cast<mp_limb_t>(static_cast<std::int64_t>(top) >> 63); }

void copy_signed(const mpz_class& value, mp_limb_t* to, std::size_t limbs) {
  const std::size_t used = mpz_size(value.get_mpz_t());
  std::fill(std::copy_n(mpz_limbs_read(value.get_mpz_t()), used, to), to + limbs, 0);
  if (value < 0) mpn_neg(to, to, static_cast<mp_size_t>(limbs));
}

}  // namespace

bool MomentFrame::load(std::uint64_t t, std::size_t b, Extent extent, const mpz_class& unit,
                       std::span<const mpz_class> moments) {
  // The weights of a whole side follow from these alone.
  const bool is_whole = extent.begin == 0 && extent.horizon == b;
  is_weighed_ = is_weighed_ && is_whole && t == t_ && b == b_ && depth() == b && unit == unit_;
  if (is_whole && !is_weighed_) unit_ = unit;
  t_ = t;
  b_ = b;
  extent_ = extent;
  moments_ = moments.size();
  const std::size_t unit_bits = mpz_sizeinbase(unit.get_mpz_t(), 2);
  limbs_ = ceil_div(unit_bits + state_headroom, 64);
  first_state_.grow_to(state_limbs());
  for (std::size_t a = 0; a < moments_; ++a) {
    if (mpz_sizeinbase(moments[a].get_mpz_t(), 2) > unit_bits + 38) return false;
    copy_signed(moments[a], &first_state_[a * limbs_], limbs_);
  }
  weights_.grow_to((depth() + 1) * limbs_);
  copy_signed(unit, weights_.data(), limbs_);
  return true;
}

MomentFrame::Scale MomentFrame::scale_of(const mp_limb_t* weight, std::size_t size) {
  std::size_t top = size - 1;
  while (weight[top] == 0) --top;
  const Uint128 two_limbs = Uint128{weight[top]} << 64 | (top > 0 ? weight[top - 1] : 0);
  const auto leading = static_cast<std::uint64_t>(two_limbs >> std::bit_width(weight[top]));  // 64 bits.
  const auto from = static_cast<std::uint32_t>(64 * top + std::bit_width(weight[top]) - ratio_bits - 2);
  return {from / 64, from % 64, 2 * static_cast<std::int64_t>(divide_limbs(mp_limb_t{1} << 60, 0, leading))};
}

void MomentFrame::weigh() {
  static constexpr std::array<Level::Step*, 13> steps{
      step_in_limbs<0>,  step_in_limbs<0>,  step_in_limbs<2>, step_in_limbs<3>, step_in_limbs<4>,
      step_in_limbs<5>,  step_in_limbs<6>,  step_in_limbs<7>, step_in_limbs<8>, step_in_limbs<9>,
      step_in_limbs<10>, step_in_limbs<11>, step_in_limbs<12>};
  levels_.grow_to(depth());
  auto size = static_cast<std::uint32_t>(limbs_);
  for (std::size_t at = 0; at < depth(); ++at) {
    const std::uint64_t j = b_ - extent_.begin - at;
    mp_limb_t* weight = &weights_[(at + 1) * limbs_];
    scale_down(weight, weight - limbs_, size, j, t_ + j);
    const Scale scale = scale_of(weight, size);
    (at == 0 ? first_scale_ : levels_[at - 1].next) = scale;
    const auto own = static_cast<std::uint32_t>(
        limbs_ <= most_fixed_limbs
            ? limbs_
            : scale.limb + ceil_div(scale.shift + ratio_bits + 2 + state_headroom, 64));
    levels_[at] = {steps[own < steps.size() ? own : 0], weight, std::exchange(size, own), own, scale};
  }
}

bool MomentFrame::start(Ratios& ratios) {
  if (!std::exchange(is_weighed_, true)) weigh();
  const Scale first = first_scale_;
  mp_limb_t excess = 0;
  for (std::size_t a = 0; a < moments_; ++a) {
    const mp_limb_t* moment = &first_state_[a * limbs_];
    ratios[a] = first.ratio(moment[first.limb], moment[first.limb + 1], excess);
    for (std::size_t limb = first.limb + 2; limb < limbs_; ++limb)
      excess |= moment[limb] ^ sign_of(moment[first.limb + 1]);
  }
  return excess == 0;
}

template <std::size_t Size>
bool MomentFrame::step_in_limbs(const Level& level, std::size_t moments, const mp_limb_t* from,
                                std::int64_t digit, mp_limb_t* to, Ratios& ratios) {
  const std::size_t size = Size > 0 ? Size : level.limbs;
  const Scale next = level.next;
  const std::size_t apart = level.limbs_before;
  // A weight is at most 2^31 times the next, so that a moment reaches at most one limb past those of its
  // ratio.
  const std::size_t third = std::min<std::size_t>(next.limb + 2, size - 1);
  const mp_limb_t has_third = third == next.limb + 2 ? ~mp_limb_t{0} : 0;
  // As a limb, a negative digit is too large by 2^64, which takes the weight once too often from the next
  // limb.
  const mp_limb_t if_negative = sign_of(static_cast<mp_limb_t>(digit));
  mp_limb_t carry = 0;
  mp_limb_t excess = 0;
  if constexpr (Size > 0) {
    std::array<mp_limb_t, Size> taken, surplus;
    for (std::size_t limb = 0; limb < Size; ++limb) {
      taken[limb] = multiply_limb(level.weight[limb], static_cast<mp_limb_t>(digit), carry);
      surplus[limb] = level.weight[limb] & if_negative;
    }
    subtract_limbs<Size - 1>(&taken[1], &taken[1], surplus.data());
    for (std::size_t a = 0; a < moments; ++a, from += apart, to += Size) {
      subtract_limbs<Size>(taken.data(), from, taken.data());
      for (std::size_t limb = 0; limb < Size; ++limb) to[limb] = without_branch(taken[limb]);
      ratios[a] = next.ratio(to[next.limb], to[next.limb + 1], excess);
      excess |= (to[third] ^ sign_of(to[next.limb + 1])) & has_third;
    }
  } else {
    const auto count = static_cast<mp_size_t>(size);
    subtract_multiple(to, from, level.weight, size, static_cast<mp_limb_t>(digit));
    if (digit < 0) mpn_add_n(to + 1, to + 1, level.weight, count - 1);
    for (std::size_t a = 0; a < moments; ++a, from += apart, to += size) {
      if (a > 0) subtract_multiple(to, from, to - size, size, 1);
      ratios[a] = next.ratio(to[next.limb], to[next.limb + 1], excess);
      excess |= (to[third] ^ sign_of(to[next.limb + 1])) & has_third;
    }
  }
  return excess == 0;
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
