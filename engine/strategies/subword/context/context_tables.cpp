#include "strategies/subword/context/context_tables.hpp"

#include <bit>

namespace wordrec::strategy::context {
namespace {

int bit_length(std::size_t number) { return static_cast<int>(std::bit_width(number)); }

Around all_but(int left_bits, int right_bits) {
  return around_of(UINT64_MAX << left_bits, UINT64_MAX << right_bits);
}

}  // namespace

ContextTables::ContextTables(const Profile& profile, unsigned width, std::size_t gaps, std::size_t inserted) {
  const auto unit = static_cast<int>(std::max(width, 2U));
  for (std::size_t context = 0; context < contexts; ++context)
    unseen_[context] = all_but(profile.shapes[context].left * unit, profile.shapes[context].right * unit);
  const int gap_bits = bit_length(gaps);
  unseen_[contexts] = all_but(std::max(gap_bits + 4, 20), anchor_right_bits);

  const int slot_bits = std::min(bit_length(gaps + inserted) + 2, profile.most_slot_bits);
  key_shift_ = 56 - slot_bits;
  slots_ = Buffer<Slot>(std::size_t{1} << slot_bits);

  const int stride_bits = std::clamp(gap_bits - dense_bits, 0, profile.most_stride_bits);
  stride_mask_ = (1U << stride_bits) - 1;
  anchor_shift_ = 64 - (gap_bits - stride_bits);
  anchors_ = Buffer<Anchor>(std::size_t{1} << (gap_bits - stride_bits));
}

void ContextTables::learn(std::span<const Lesson> lessons) {
  constexpr std::size_t ahead = 6;
  for (std::size_t at = 0; at < lessons.size(); ++at) {
    if (at + ahead < lessons.size()) prefetch(lessons[at + ahead].around);
    learn(lessons[at]);
  }
}

}  // namespace wordrec::strategy::context
