#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "support/numbers/integer_math.hpp"

namespace wordrec::kernel {

/// floor(log z) + 2 for the longest word.
inline constexpr std::size_t most_moments = 32;

/// Ratios and estimates have this many bits after the point.
inline constexpr int ratio_bits = 24;
using Ratios = std::array<std::int64_t, most_moments>;

/// A stretch of a side's digits, with their weights in fixed point, for reading them one at a time.
///
/// A *state* at depth d holds what is left of the moments once the d digits before have been taken out, with
/// the origin moved to digit begin + d. These are the nu_a of docs/log-queries.md.
class MomentFrame {
 public:
  /// The frame must give digits begin..end-1, and is precise enough for those before `horizon`.
  struct Extent {
    std::size_t begin, end, horizon;
  };

  /// `moments` are the state at depth 0, on the scale on which the digit before `begin` weighs `unit`. On
  /// that scale the lightest digit must weigh at least 2^(ratio_bits + 2). False if a moment is absurdly
  /// large.
  [[nodiscard]] bool load(std::uint64_t t, std::size_t b, Extent extent, const mpz_class& unit,
                          std::span<const mpz_class> moments);

  [[nodiscard]] const Extent& extent() const { return extent_; }
  [[nodiscard]] std::size_t depth() const { return levels_.size(); }
  [[nodiscard]] bool reaches_end() const { return reaches_end_; }
  [[nodiscard]] std::size_t moments() const { return moments_; }
  [[nodiscard]] std::size_t state_limbs() const { return moments_ * limbs_; }
  [[nodiscard]] const mp_limb_t* first_state() const { return first_state_.data(); }

  /// Takes `digit` out of a state at `depth`. `to` may be `from`.
  void step(const mp_limb_t* from, std::size_t depth, std::int64_t digit, mp_limb_t* to) const;

  /// Each moment of a state, divided by the weight of its next digit. False if one is beyond 2^36.
  [[nodiscard]] bool divide(const mp_limb_t* state, std::size_t depth, Ratios& ratios) const;

  /// Whether a state after the side's last digit is zero.
  [[nodiscard]] bool is_spent(const mp_limb_t* state) const;

 private:
  struct Level {
    std::size_t limbs;     ///< Those of each moment that are still in use.
    std::size_t shift;     ///< The weight's leading ratio_bits + 2 bits start here,
    std::int64_t inverse;  ///< and a number in such units times this, over 2^62, is a ratio.
  };

  [[nodiscard]] bool divide(const mp_limb_t* state, const Level& level, std::size_t limbs,
                            Ratios& ratios) const;

  Extent extent_{};
  bool reaches_end_ = false;
  std::size_t moments_ = 0, limbs_ = 0;
  std::vector<Level> levels_;
  std::vector<mp_limb_t> weights_, first_state_;
};

/// The polynomial P of the proof, which singles out the next digit.
class DigitFilter {
 public:
  DigitFilter() = default;
  /// For q moments, and weights that fall by `ratio` / 2^30 or faster. The proof's P is that for 1/2.
  DigitFilter(std::size_t q, std::int64_t ratio);

  [[nodiscard]] std::int64_t estimate(const Ratios& ratios) const {
    Int128 sum = 0;
    for (std::size_t a = 0; a < q_; ++a) sum += Int128{coefficients_[a]} * ratios[a];
    constexpr Int128 most = Int128{1} << 61;
    return static_cast<std::int64_t>(std::clamp(sum >> 60, -most, most));
  }

 private:
  std::size_t q_ = 0;
  std::array<std::int64_t, most_moments> coefficients_;  ///< The p_a, times 2^60.
};

}  // namespace wordrec::kernel
