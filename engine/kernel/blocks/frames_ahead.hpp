#pragma once

// The frames (see frames.hpp) that a reader gets while its digits are right. Those before a frame then
// cancel, and those far after it fall below its last bit, so each is a short sum in short numbers.

#include "kernel/blocks/frames.hpp"
#include "support/memory/buffer.hpp"

namespace wordrec::kernel {

class FramesAhead {
 public:
  /// Works out q moments for parts first..last-1. Linear. @pre plan.t() >= plan.digits()
  void make(const FramePlan& plan, std::span<const std::int32_t> digits, std::size_t q, std::size_t first,
            std::size_t last);

  /// False if it is too near a tie; see round_frame.
  [[nodiscard]] bool get(const FramePlan& plan, std::size_t part, std::span<mpz_class> frame) const;

 private:
  /// For one moment, a frame in each vector lane. False if the processor or the sizes do not allow that.
  bool make_in_lanes(const FramePlan& plan, std::span<const std::int32_t> digits, std::size_t last);

  std::size_t first_ = 0;
  std::size_t limbs_ = 0;           ///< Of a number in two's complement. The last is its whole part.
  RawBuffer<std::int64_t> needed_;  ///< The bits after the point at the start of each part.
  RawBuffer<mp_limb_t> frames_;
};

}  // namespace wordrec::kernel
