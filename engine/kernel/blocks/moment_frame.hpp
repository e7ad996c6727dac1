#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <span>

#include "kernel/numbers/limb_divisor.hpp"
#include "support/memory/buffer.hpp"
#include "support/numbers/integer_math.hpp"

namespace wordrec::kernel {

/// floor(log z) + 2 for the longest word.
inline constexpr std::size_t most_moments = 32;

/// Ratios and estimates have this many bits after the point.
inline constexpr int ratio_bits = 24;
using Ratios = std::array<std::int64_t, most_moments>;
/// A state may be this many bits above its weight: 36 for a ratio, and the rest for one step and the sign.
inline constexpr std::size_t state_headroom = 46;

/// Reads and proteins bring the same few halves of short pairs again and again. Each has a slot in a table,
/// where what follows from its sizes can wait for the next one.
inline constexpr std::size_t short_side_slots = 128;
[[nodiscard]] inline std::optional<std::size_t> slot_of_short_side(std::uint64_t t, std::size_t b) {
  const std::size_t slot = 2 * (t + b) + (t - b) / 2;
  return t - b <= 2 && slot < short_side_slots ? std::optional(slot) : std::nullopt;
}

/// A stretch of a side's digits, with their weights in fixed point, for reading them one at a time.
///
/// A *state* at depth d holds what is left of the moments once the d digits before have been taken out, with
/// the origin moved to digit begin + d. These are the nu_a of docs/theory/log-queries.md.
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
  [[nodiscard]] std::size_t depth() const { return extent_.horizon - extent_.begin; }
  [[nodiscard]] bool reaches_end() const { return extent_.horizon == b_; }
  [[nodiscard]] std::size_t moments() const { return moments_; }
  /// Of the unit, and of each moment of the first state, which is in two's complement.
  [[nodiscard]] std::size_t limbs() const { return limbs_; }
  [[nodiscard]] const mp_limb_t* unit() const { return weights_.data(); }
  /// No state has more.
  [[nodiscard]] std::size_t state_limbs() const { return moments_ * limbs_; }
  [[nodiscard]] const mp_limb_t* first_state() const { return first_state_.data(); }

  /// Works out the weights, which all that follows needs. It gives the ratios of the first state.
  [[nodiscard]] bool start(Ratios& ratios);

  /// Takes `digit` out of a state at `depth`. It calls take(a, ratio) with each moment of the new state,
  /// divided by the weight of its next digit. False if one is beyond 2^36, and then the ratios mean nothing.
  /// `to` may be `from`. @pre start() or step() returned true for that state.
  template <class Take>
  [[nodiscard, gnu::always_inline]] bool step(const mp_limb_t* from, std::size_t depth, std::int64_t digit,
                                              mp_limb_t* to, Take&& take) const {
    const Level& level = levels_[depth];
    const std::size_t moments = moments_;
    if (limbs_ > 2) {
      Ratios ratios;
      const bool is_in_range = level.step(level, moments, from, digit, to, ratios);
      for (std::size_t a = 0; a < moments; ++a) take(a, without_branch(ratios[a]));
      return is_in_range;
    }
    const auto two_limbs = [](const mp_limb_t* limbs) { return Uint128{limbs[1]} << 64 | limbs[0]; };
    const Uint128 product = two_limbs(level.weight) * static_cast<Uint128>(digit);
    auto low = static_cast<mp_limb_t>(product);
    auto high = static_cast<mp_limb_t>(product >> 64);
    mp_limb_t excess = 0;
    for (std::size_t a = 0; a < moments; ++a) {
      high = from[2 * a + 1] - high - (from[2 * a] < low ? 1 : 0);
      to[2 * a] = low = without_branch(from[2 * a] - low);
      to[2 * a + 1] = high;
      take(a, level.next.ratio(low, high, excess));
    }
    return excess == 0;
  }
  /// Whether a ratio after the side's last digit is 0. That digit weighs 1 and the true moments are integers,
  /// so one that is below 1/2 is.
  [[nodiscard]] static bool is_spent(std::int64_t ratio) {
    return ratio > -(1 << (ratio_bits - 1)) && ratio < 1 << (ratio_bits - 1);
  }
  /// The limbs that step() writes.
  [[nodiscard]] std::size_t limbs_after(std::size_t depth) const { return moments_ * levels_[depth].limbs; }

 private:
  /// Division by a weight.
  struct Scale {
    std::uint32_t limb, shift;  ///< The weight's leading ratio_bits + 2 bits start at this bit of this limb,
    std::int64_t inverse;       ///< and a number in such units times this, over 2^63, is a ratio.

    /// Of the number with these limbs from `limb` on. It sets bits of `excess` if that is beyond 2^36.
    [[nodiscard, gnu::always_inline]] std::int64_t ratio(mp_limb_t low, mp_limb_t high,
                                                         mp_limb_t& excess) const {
      const auto value = static_cast<std::int64_t>(shift_limbs(high, low, shift));
      const auto twice = static_cast<std::int64_t>(static_cast<mp_limb_t>(value) << 1);
      excess |= static_cast<mp_limb_t>(((static_cast<std::int64_t>(high) >> shift) ^ (value >> 63)) |
                                       ((value ^ twice) >> 63));
      return static_cast<std::int64_t>(Int128{twice} * inverse >> 64);
    }
  };
  struct Level {
    using Step = bool(const Level& level, std::size_t moments, const mp_limb_t* from, std::int64_t digit,
                      mp_limb_t* to, Ratios& ratios);

    Step* step;
    const mp_limb_t* weight;
    std::uint32_t limbs_before, limbs;  ///< Of each moment, before and after the step.
    Scale next;                         ///< Of the next digit's weight, or for the last of its own.
  };

  /// Size is the level's limbs, or 0 for any.
  template <std::size_t Size>
  static Level::Step step_in_limbs;
  [[nodiscard]] static Scale scale_of(const mp_limb_t* weight, std::size_t size);
  void weigh();

  std::uint64_t t_ = 0;
  mpz_class unit_;  ///< Of the last whole side.
  bool is_weighed_ = false;
  Scale first_scale_{};
  Extent extent_{};
  std::size_t b_ = 0, moments_ = 0, limbs_ = 0;
  Buffer<Level> levels_;
  Buffer<mp_limb_t> weights_, first_state_;
};

/// The polynomial P of the proof, which singles out the next digit.
class DigitFilter {
 public:
  DigitFilter() = default;
  /// For q moments, and weights that fall by `ratio` / 2^30 or faster. The proof's P is that for 1/2.
  DigitFilter(std::size_t q, std::int64_t ratio);

  [[nodiscard]] std::int64_t estimate(const Ratios& ratios) const {
    Sum sum;
    for (std::size_t a = 0; a < q_; ++a) add(sum, a, ratios[a]);
    return sum.estimate();
  }

  /// The same, one ratio at a time. It has no sign, so that ratios which mean nothing cannot overflow it.
  struct Sum {
    Uint128 value = 0;

    [[nodiscard, gnu::always_inline]] std::int64_t estimate() const {
      constexpr std::int64_t most = std::int64_t{1} << 61;
      const auto high = static_cast<std::int64_t>(value >> 64);
      if (rarely(high < -(most >> 4) || high >= most >> 4)) return high < 0 ? -most : most;
      return static_cast<std::int64_t>(value >> 60);
    }
  };
  [[gnu::always_inline]] void add(Sum& sum, std::size_t a, std::int64_t ratio) const {
    sum.value += static_cast<Uint128>(Int128{coefficients_[a]} * ratio);
  }

 private:
  std::size_t q_ = 0;
  std::array<std::int64_t, most_moments> coefficients_;  ///< The p_a, times 2^60.
};

}  // namespace wordrec::kernel
