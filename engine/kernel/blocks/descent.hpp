#pragma once

// Frames (see frames.hpp) from long numbers, by divide and conquer as in radix conversion: the upper half of
// the digits depends only on the upper half of the bits. Quasi-linear.

#include "kernel/blocks/frames.hpp"

namespace wordrec::kernel {

/// What a descent starts from.
class DescentSource {
 public:
  virtual ~DescentSource() = default;

  /// What the digits before its first part leave of the moments, over the weight of the last of them, and
  /// times 2^bits. The origin is digit 0. Each may be off by a few units.
  virtual void find_rest(std::size_t bits, std::span<mpz_class> rest) = 0;
  /// As exact_frame.
  virtual void find_exact_frame(std::size_t part, std::span<mpz_class> frame) = 0;
};

/// Gives `read` the frames of q moments for parts first..last-1. It fixes `digits`. False if the reading
/// ended before.
[[nodiscard]] bool descend(const FramePlan& plan, std::size_t first, std::size_t last, std::size_t q,
                           DescentSource& source, std::span<const std::int32_t> digits,
                           const FrameReader& read);

/// The same for all parts, from whole answers. `top_weight` is W_b.
[[nodiscard]] bool descend(const FramePlan& plan, std::span<const mpz_class> answers,
                           const mpz_class& top_weight, std::span<const std::int32_t> digits,
                           const FrameReader& read);

}  // namespace wordrec::kernel
