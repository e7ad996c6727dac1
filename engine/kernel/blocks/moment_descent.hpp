#pragma once

// Reads the digits of a side from the frames of its moments.

#include "kernel/blocks/framed_answer.hpp"
#include "kernel/blocks/moment_frame.hpp"

namespace wordrec::kernel {

/// The first few moments of a side, in either form.
struct MomentAnswers {
  std::span<const mpz_class> whole;
  /// May be null. It is 0 at first, and keeps W_b for the next reading of whole answers.
  mpz_class* top_weight = nullptr;
  const FramedAnswer* framed = nullptr;  ///< In place of `whole`.

  [[nodiscard]] std::size_t size() const { return framed != nullptr ? framed->moments() : whole.size(); }
};

/// Whether a side's moments are longer than one frame.
[[nodiscard]] bool needs_frames(std::uint64_t t, std::size_t b);

/// Fills the digits of a frame's extent, or returns false. For the last frame, true means that nothing is
/// left.
using MomentReader = std::function<bool(MomentFrame&)>;

/// Has `read` fill `digits`, one frame after another. Each is precise for about `look_ahead` bits past its
/// end. False if `read` fails.
/// @pre !digits.empty(), 1 <= moments.size() <= most_moments, and they are whole unless needs_frames()
[[nodiscard]] bool read_moments(std::uint64_t t, MomentAnswers moments, std::span<const std::int32_t> digits,
                                std::size_t look_ahead, const MomentReader& read);

}  // namespace wordrec::kernel
