#pragma once

// Reads the digits of a group (see group_code.hpp) from its frames.

#include "kernel/blocks/framed_answer.hpp"

namespace wordrec::kernel {

/// scaled / 2^(64 limbs). It is a frame plus 1, so that the true digits never seem to overdraw it.
struct Fraction {
  mpz_class& scaled;
  std::size_t limbs;
};

/// The digits of weights W_low .. W_{high-1}.
struct Segment {
  std::uint64_t low, high;
  std::uint64_t horizon;  ///< The fraction is precise enough for the digits down to weight W_horizon.

  [[nodiscard]] std::span<std::uint32_t> part_of(std::span<std::uint32_t> group) const {
    return group.subspan(group.size() - high, high - low);
  }
};

struct SegmentPlan {
  std::size_t segment_bits;
  bool look_ahead;  ///< Whether each horizon lies one segment further down.
  /// A whole value of up to so many segments is read as one.
  std::size_t undivided_segments = 2;
  /// For a reader whose digits do not depend on where the segments begin. It cannot look ahead.
  bool is_rough = false;
};

/// Fills a segment's digits, given what is left of the value as a multiple of W_high, which it may spoil.
using SegmentReader = std::function<bool(const Segment&, Fraction)>;

/// Has `read` fill `digits`, a segment at a time from the top. `top_weight` is W_{digits.size()}.
/// False if `read` fails or its digits are worth more than `value`. @pre value >= 0
[[nodiscard]] bool read_segments(std::uint64_t t, const mpz_class& value, const mpz_class& top_weight,
                                 std::span<std::uint32_t> digits, SegmentPlan plan,
                                 const SegmentReader& read);
/// The same, but always in segments.
[[nodiscard]] bool read_segments(std::uint64_t t, const FramedAnswer& value, std::span<std::uint32_t> digits,
                                 SegmentPlan plan, const SegmentReader& read);

}  // namespace wordrec::kernel
