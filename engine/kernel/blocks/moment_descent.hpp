#pragma once

// Reads the digits of a side from its moments by the recursion of descent.hpp.

#include <functional>

#include "kernel/blocks/moment_frame.hpp"

namespace wordrec::kernel {

/// Fills the digits of a frame's extent, or returns false. For the last frame, true means that nothing is
/// left.
using FrameReader = std::function<bool(const MomentFrame&)>;

/// Has `read` fill `digits`, one frame after another. Each is precise for about `look_ahead` bits past its
/// end. `side_unit` is 0 at first, and keeps binom(t + b, b) for the next reading of the same side.
/// False if `read` fails. Quasi-linear. @pre !digits.empty(), and 1 <= moments.size() <= most_moments
[[nodiscard]] bool descend_moments(std::uint64_t t, std::span<const mpz_class> moments,
                                   std::span<const std::int32_t> digits, std::size_t look_ahead,
                                   const FrameReader& read, mpz_class& side_unit);

}  // namespace wordrec::kernel
