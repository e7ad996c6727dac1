#include "kernel/blocks/group_descent.hpp"

#include "kernel/blocks/descent.hpp"
#include "kernel/blocks/group_code.hpp"
#include "kernel/numbers/divisor.hpp"
#include "support/memory/scratch.hpp"
#include "support/numbers/integer_math.hpp"

#include <cassert>

namespace wordrec::kernel {
namespace {

/// give_frames(plan, reader) is either way to get frames.
template <class GiveFrames>
bool read_by_frames(std::uint64_t t, std::size_t b, SegmentPlan segments, const SegmentReader& read,
                    const GiveFrames& give_frames) {
  Scratch<FramePlan> scratch;
  FramePlan& plan = *scratch;
  if (segments.is_rough) {
    plan.make_roughly_for_group(t, b, segments.segment_bits);
  } else {
    plan.make_for_group(t, b, segments.segment_bits, segments.look_ahead ? segments.segment_bits : 0);
  }
  const auto read_frame = [&](std::size_t part, std::span<mpz_class> frame) {
    return ++frame[0] >= 0 && read({b - plan[part + 1].begin, b - plan[part].begin, b - plan[part].horizon},
                                   {frame[0], plan[part].bits / 64});
  };
  return give_frames(plan, std::ref(read_frame));
}

}  // namespace

bool read_segments(std::uint64_t t, const mpz_class& value, const mpz_class& top_weight,
                   std::span<std::uint32_t> digits, SegmentPlan plan, const SegmentReader& read) {
  assert(value >= 0);
  if (digits.empty()) return true;
  const std::size_t bits = bits_in(top_weight);
  if (bits > plan.undivided_segments * plan.segment_bits) {
    return read_by_frames(t, digits.size(), plan, read,
                          [&](const FramePlan& frames, const FrameReader& reader) {
                            return descend(frames, {&value, 1}, top_weight, as_signed(digits), reader);
                          });
  }
  Scratch<mpz_class> scaled;
  const std::size_t limbs = ceil_div(bits, 64) + 1;
  *scaled = value << (64 * limbs);
  Divisor(top_weight, bits_in(*scaled)).divide(*scaled);
  return read({0, digits.size(), 0}, {++*scaled, limbs});
}

bool read_segments(std::uint64_t t, const FramedAnswer& value, std::span<std::uint32_t> digits,
                   SegmentPlan plan, const SegmentReader& read) {
  return read_by_frames(t, digits.size(), plan, read,
                        [&](const FramePlan& frames, const FrameReader& reader) {
                          return value.read(frames, as_signed(digits), reader);
                        });
}

}  // namespace wordrec::kernel
