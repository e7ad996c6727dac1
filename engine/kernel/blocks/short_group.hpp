#pragma once

// Groups (see group_code.hpp) whose values fit two machine words. Over many letters, nearly all do.

#include <array>

#include "support/numbers/integer_math.hpp"

namespace wordrec::kernel {

/// The weights of one group. They follow from the query alone, so a strategy and its oracle can share them.
class ShortGroup {
 public:
  static constexpr std::size_t most_digits = 32;

  /// Whether this group, and any with a smaller t or width, is short if its digits sum to at most `most`.
  [[nodiscard]] static bool fits(std::uint64_t t, std::size_t width, std::uint64_t most) {
    return width <= most_digits && t + width < UINT32_MAX &&
           upper_bits(t, width) + std::bit_width(std::max(most, t + width)) <= value_bits;
  }

  /// Its width is 0 unless the weights fit.
  ShortGroup(std::uint64_t t, std::size_t width)
      : t_(t), width_(width <= most_digits && t < UINT32_MAX ? width : 0) {
    Uint128 weight = weights_[0] = 1;
    const auto headroom = std::bit_width(t + width);
    for (std::size_t j = 1; j < width_; ++j) {
      if (weight >> (128 - headroom) != 0) width_ = 0;
      // The division by j is exact, so its odd part can be a product modulo 2^128.
      weights_[j] = weight = (weight * (t + j) >> std::countr_zero(j)) * odd_inverses[j];
    }
  }

  [[nodiscard]] std::uint64_t t() const { return t_; }
  [[nodiscard]] std::size_t width() const { return width_; }

  /// The value of digit(0), digit(1), ... False if it might not fit.
  template <class Digit>
  [[nodiscard, gnu::always_inline]] bool encode(const Digit& digit, Int128& value) const {
    Uint128 sum = 0;
    std::uint64_t total = 0;
    for (std::size_t i = 0; i < width_; ++i) {
      const std::int64_t own = digit(i);
      sum += static_cast<Uint128>(own) * weights_[width_ - 1 - i];
      total += static_cast<std::uint64_t>(own < 0 ? -own : own);
    }
    value = static_cast<Int128>(sum);
    return width_ > 0 && weights_[width_ - 1] >> (value_bits - std::bit_width(total)) == 0;
  }

  /// As decode_group.
  [[nodiscard]] bool decode(Int128 value, std::uint64_t most, std::uint32_t* digits) const {
    if (value < 0 || static_cast<Uint128>(value >> 31) >= weights_[width_ - 1]) return false;
    auto rest = static_cast<Uint128>(value);
    std::uint64_t total = 0;
    std::size_t j = width_;
    for (; j > 0 && (rest | weights_[j - 1]) >> 64 != 0; --j) {
      total += * digits = small_quotient(rest, weights_[j - 1]);
      rest -= *digits++ * weights_[j - 1];
    }
    for (auto low = static_cast<std::uint64_t>(rest); j > 0; --j) {
      const auto weight = static_cast<std::uint64_t>(weights_[j - 1]);
      const std::uint64_t digit = j > 1 ? low / weight : low;
      low -= digit * weight;
      total += digit;
      *digits++ = static_cast<std::uint32_t>(digit);
    }
    return total <= most;
  }

 private:
  static constexpr std::size_t value_bits = 126;
  static constexpr auto odd_inverses = [] {
    std::array<Uint128, most_digits> inverses{};
    for (std::size_t j = 1; j < most_digits; ++j) inverses[j] = odd_inverse(j >> std::countr_zero(j));
    return inverses;
  }();

  static std::size_t upper_bits(std::uint64_t t, std::size_t width) {
    std::int64_t log = 0;
    for (std::size_t j = 1; j < width; ++j) log += fixed_log2(t + j) - fixed_log2(j) + 8;
    return static_cast<std::size_t>(log / log_unit) + 1;
  }

  std::uint64_t t_;
  std::size_t width_;
  std::array<Uint128, most_digits> weights_;
};

/// A value too large for a short group is as useless as the largest that fits.
[[nodiscard]] inline Int128 saturate_short(const mpz_class& value) {
  constexpr Int128 largest = (Int128{1} << 126) - 1;
  return to_int128(value, 126).value_or(value < 0 ? -largest : largest);
}

}  // namespace wordrec::kernel
