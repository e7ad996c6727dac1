#include "kernel/blocks/moment_descent.hpp"

#include "kernel/blocks/descent.hpp"
#include "kernel/numbers/factors.hpp"
#include "support/memory/scratch.hpp"

#include <cassert>

namespace wordrec::kernel {
namespace {

constexpr std::size_t frame_bits = 320;

struct FrameRoom {
  MomentFrame frame;
  /// These keep their weights for the next side of the same sizes.
  std::array<MomentFrame, short_side_slots> short_sides;
  mpz_class unit;
  std::array<mpz_class, most_moments> scaled;
};

}  // namespace

bool needs_frames(std::uint64_t t, std::size_t b) { return t + b > 2 * frame_bits; }

bool read_moments(std::uint64_t t, MomentAnswers moments, std::span<const std::int32_t> digits,
                  std::size_t look_ahead, const MomentReader& read) {
  assert(!digits.empty() && moments.size() >= 1 && moments.size() <= most_moments);
  assert(moments.framed == nullptr || needs_frames(t, digits.size()));
  const std::size_t b = digits.size();
  mpz_class own_weight;
  mpz_class& top_weight = moments.top_weight != nullptr ? *moments.top_weight : own_weight;
  if (moments.framed == nullptr && top_weight == 0) binomial(top_weight, t + b, b);
  if (!needs_frames(t, b)) {
    // One frame holds the exact numbers.
    Scratch<FrameRoom> room;
    room->unit = top_weight << (ratio_bits + 2);
    for (std::size_t a = 0; a < moments.size(); ++a) room->scaled[a] = moments.whole[a] << (ratio_bits + 2);
    const std::optional<std::size_t> slot = slot_of_short_side(t, b);
    MomentFrame& frame = slot ? room->short_sides[*slot] : room->frame;
    return frame.load(t, b, {0, b, b}, room->unit, {room->scaled.data(), moments.size()}) && read(frame);
  }
  FramePlan plan;
  plan.make_for_moments(t, b, moments.size(), frame_bits, look_ahead);
  const auto read_frame = [&](std::size_t part, std::span<mpz_class> frame) {
    Scratch<FrameRoom> room;
    room->unit = 0;
    mpz_setbit(room->unit.get_mpz_t(), plan[part].bits);
    return room->frame.load(t, b, {plan[part].begin, plan[part + 1].begin, plan[part].horizon}, room->unit,
                            frame) &&
           read(room->frame);
  };
  return moments.framed != nullptr ? moments.framed->read(plan, digits, std::ref(read_frame))
                                   : descend(plan, moments.whole, top_weight, digits, std::ref(read_frame));
}

}  // namespace wordrec::kernel
