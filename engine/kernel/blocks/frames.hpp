#pragma once

// A long answer is read from the top, one *frame* at a time. Take a side or group with b digits, where digit
// i weighs W_{b-1-i} (see group_code.hpp). Once a reader has fixed the digits before i, frame i holds for
// each moment a
//
//     2^bits * (moment a, less what the fixed digits add, with its origin moved to i) / W_{b-i},
//
// rounded to the nearest integer. So it is a function of the answers and of the reader's own digits. It never
// lies halfway, since no weight is a multiple of 2^bits.

#include <gmpxx.h>

#include <bit>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace wordrec::kernel {

/// Where the frames begin, and their bits. It follows from the sizes alone.
class FramePlan {
 public:
  struct Part {
    std::size_t begin;    ///< The reader must fix the digits from here up to the next part's.
    std::size_t horizon;  ///< The frame is precise enough for the digits before this.
    std::size_t bits;
    /// Before `begin`, the weights have fallen by between so many bits.
    std::size_t least_fall, most_fall;
    std::size_t least_step;  ///< And from there at least so fast, in units of 1/log_unit bit per digit.
  };

  /// For MomentFrame. Each frame reaches about `look_ahead` bits past its digits.
  void make_for_moments(std::uint64_t t, std::size_t b, std::size_t moments, std::size_t frame_bits,
                        std::size_t look_ahead);
  /// For one value, in whole limbs.
  void make_for_group(std::uint64_t t, std::size_t b, std::size_t frame_bits, std::size_t look_ahead);
  /// The same, but by the leading bits of t alone. So the next group of a long pair mostly keeps the plan.
  void make_roughly_for_group(std::uint64_t t, std::size_t b, std::size_t frame_bits);

  [[nodiscard]] std::uint64_t t() const { return t_; }
  [[nodiscard]] std::size_t digits() const { return b_; }
  [[nodiscard]] std::size_t size() const { return parts_.size() - 1; }
  /// Part size() begins at the end.
  [[nodiscard]] const Part& operator[](std::size_t index) const { return parts_[index]; }
  [[nodiscard]] std::size_t most_bits() const { return most_bits_; }

 private:
  struct Reach {
    std::size_t end, most_fall, least_step;
  };
  struct Shape {
    bool operator==(const Shape&) const = default;

    std::uint64_t t;
    std::size_t b, frame_bits;
  };
  void make_in_limbs(std::size_t frame_bits, std::size_t look_ahead);
  template <class BitsFor>
  void make(std::size_t frame_bits, std::size_t look_ahead, std::size_t undivided, const BitsFor& bits_for);
  [[nodiscard]] Reach reach(std::size_t begin, std::size_t bits, std::size_t undivided) const;

  std::uint64_t t_ = 0;
  std::size_t b_ = 0, most_bits_ = 0;
  std::vector<Part> parts_;
  std::optional<Shape> rough_;  ///< Set for a rough plan, with its rounded t.
};

/// Gets the frame of a part, which it may spoil. It fixes that part's digits, or returns false to end the
/// reading. A frame past 2^(bits + frame_headroom) is never given: no digits could account for it, so that
/// ends the reading too.
using FrameReader = std::function<bool(std::size_t part, std::span<mpz_class> frame)>;
inline constexpr std::size_t frame_headroom = 40;

/// Frames are worked out with at least so many bits more, of which the last ten may be wrong.
inline constexpr std::size_t frame_guard_bits = 50;

/// Rounds away the last `extra` bits of such a number. False if it is so near a tie that only exact_frame()
/// can tell.
[[nodiscard]] bool round_frame(mpz_class& number, std::size_t extra);
/// The same for `limbs` in two's complement, of which the last has bits to spare.
[[nodiscard]] bool round_frame(std::span<const mp_limb_t> limbs, std::size_t extra, mpz_class& rounded);
[[nodiscard]] bool is_in_range(std::span<const mpz_class> frame, std::size_t bits);

/// The definition as it stands, from whole answers. `digits` has the fixed ones first.
void exact_frame(const FramePlan& plan, std::size_t part, std::span<const mpz_class> answers,
                 std::span<const std::int32_t> digits, std::span<mpz_class> frame);

/// Moving the origin of q moments past x digits multiplies their errors by less than 2 to this power.
[[nodiscard]] inline std::size_t origin_bits(std::size_t q, std::size_t x) {
  return (q - 1) * std::bit_width(x + q);
}

/// Moves the origin of moments from digit 0 to `origin`. `row` is scratch space of the same size.
void move_origin(std::span<const mpz_class> moments, std::size_t origin, std::span<mpz_class> row,
                 std::span<mpz_class> moved);

}  // namespace wordrec::kernel
