#include "kernel/blocks/moment_rounding.hpp"

#include "kernel/blocks/group_code.hpp"
#include "kernel/blocks/moment_code.hpp"
#include "kernel/blocks/moment_descent.hpp"

namespace wordrec::kernel {

bool round_moments(std::uint64_t t, std::span<const mpz_class> moments, std::uint64_t most,
                   std::span<std::uint32_t> digits) {
  // The estimates here are within 2^-15 of the exact ones. That is room enough: the proof's bound on
  // |P(j)| / 2^j is at least 4/3 of its true value, as a test checks, so an exact estimate is within 3/8.
  const DigitFilter filter(moments.size(), 1 << 29);
  thread_local std::vector<mp_limb_t> state;
  const auto read = [&](const MomentFrame& frame) {
    state.assign(frame.first_state(), frame.first_state() + frame.state_limbs());
    Ratios ratios;
    for (std::size_t depth = 0; depth < frame.depth(); ++depth) {
      if (!frame.divide(state.data(), depth, ratios)) return false;
      const std::int64_t digit = (filter.estimate(ratios) + (1 << (ratio_bits - 1))) >> ratio_bits;
      if (static_cast<std::uint64_t>(digit) > most) return false;  // A negative one becomes huge.
      most -= digit;
      digits[frame.extent().begin + depth] = static_cast<std::uint32_t>(digit);
      frame.step(state.data(), depth, digit, state.data());
    }
    return !frame.reaches_end() || frame.is_spent(state.data());
  };
  return descend_moments(t, moments, as_signed(digits), 0, std::ref(read));
}

bool round_moments_plainly(std::uint64_t t, std::span<const mpz_class> moments, std::uint64_t most,
                           std::span<std::uint32_t> digits) {
  // The p_a times 4^q are the coefficients of (4^q - (1 - 3v)^q) / (1 + v).
  const std::size_t q = moments.size();
  const mpz_class scale = mpz_class(1) << (2 * q);
  std::vector<mpz_class> p{scale - 1};
  mpz_class term = 1;
  for (std::size_t a = 1; a < q; ++a) {
    term = term * -3 * (q + 1 - a) / a;
    p.emplace_back(-term - p.back());
  }
  std::vector<mpz_class> rest(moments.begin(), moments.end());
  mpz_class weight;
  mpz_bin_uiui(weight.get_mpz_t(), t + digits.size() - 1, t);
  for (std::size_t i = 0, j = digits.size() - 1; i < digits.size(); ++i, --j) {
    mpz_class sum = scale * weight / 2;
    for (std::size_t a = 0; a < q; ++a) sum += p[a] * rest[a];
    const mpz_class digit = sum / (scale * weight);
    if (sum < 0 || digit > most) return false;
    most -= digit.get_ui();
    digits[i] = static_cast<std::uint32_t>(digit.get_ui());
    rest[0] -= digit * weight;
    for (std::size_t a = 1; a < q; ++a) rest[a] -= rest[a - 1];
    weight = weight * j / (t + j);
  }
  return std::all_of(rest.begin(), rest.end(), [](const mpz_class& moment) { return moment == 0; });
}

}  // namespace wordrec::kernel
