#include "kernel/blocks/moment_rounding.hpp"

#include "kernel/blocks/group_code.hpp"
#include "support/memory/scratch.hpp"

#include <cassert>

namespace wordrec::kernel {

bool round_moments(std::uint64_t t, MomentAnswers moments, std::uint64_t most,
                   std::span<std::uint32_t> digits) {
  assert(t >= digits.size() && !digits.empty() && moments.size() >= 2);
  // The estimates here are within 2^-15 of the exact ones. That is room enough: by the lemma of
  // docs/theory/log-queries.md, an exact estimate is within 3/8.
  const DigitFilter filter(moments.size(), 1 << 29);
  Scratch<std::vector<mp_limb_t>> room;
  std::vector<mp_limb_t>& state = *room;
  const auto read = [&](MomentFrame& frame) {
    state.assign(frame.first_state(), frame.first_state() + frame.state_limbs());
    Ratios ratios;
    bool is_in_range = frame.start(ratios);
    for (std::size_t depth = 0; depth < frame.depth(); ++depth) {
      if (!is_in_range) return false;
      const std::int64_t digit = (filter.estimate(ratios) + (1 << (ratio_bits - 1))) >> ratio_bits;
      if (static_cast<std::uint64_t>(digit) > most) return false;  // A negative one becomes huge.
      most -= digit;
      digits[frame.extent().begin + depth] = static_cast<std::uint32_t>(digit);
      is_in_range = frame.step(state.data(), depth, digit, state.data(),
                               [&](std::size_t a, std::int64_t ratio) { ratios[a] = ratio; });
    }
    return !frame.reaches_end() ||
           (is_in_range &&
            std::all_of(ratios.begin(), ratios.begin() + frame.moments(), MomentFrame::is_spent));
  };
  return read_moments(t, moments, as_signed(digits), 0, std::ref(read));
}

}  // namespace wordrec::kernel
