#include "strategies/subword/context/context_tables.hpp"

namespace wordrec::strategy::context {
namespace {

int bit_length(std::size_t number) { return static_cast<int>(std::bit_width(number)); }

Around all_but(int left_bits, int right_bits) {
  // ContextTables::right_of gives at least so many bits.
  constexpr int most = 56;
  return {UINT64_MAX << std::min(left_bits, most), UINT64_MAX << std::min(right_bits, most)};
}

/// The next counts of noes and yeses, by the counts and the answer. An answer discounts the other kind, so
/// that recent ones weigh more.
constexpr auto next_history = [] {
  std::array<std::array<std::uint8_t, 2>, 256> next{};
  for (std::size_t history = 0; history < next.size(); ++history) {
    for (const std::size_t yes : {0U, 1U}) {
      std::array<std::size_t, 2> counts{history / 16, history % 16};
      std::size_t& other = counts[1 - yes];
      other = other > 3 ? (other + 3) / 2 : counts[yes] == 15 && other > 0 ? other - 1 : other;
      counts[yes] = std::min<std::size_t>(counts[yes] + 1, 15);
      next[history][yes] = static_cast<std::uint8_t>(16 * counts[0] + counts[1]);
    }
  }
  return next;
}();

Buffer<std::uint8_t> packed_codes(AnyView word, std::span<const std::uint16_t> codes, unsigned width) {
  Buffer<std::uint8_t> packed((word.size() + ContextTables::slack) * width / 8 + 2 * sizeof(std::uint64_t));
  word.visit([codes, width, &packed](auto letters) {
    std::uint8_t* next = packed.data();
    // Each step fills at most 56 bits, and keeps fewer than 8 for the next.
    const std::size_t step = 56 / width;
    std::uint64_t bits = 0;
    unsigned filled = 0;
    for (std::size_t at = 0; at < letters.size(); at += step) {
      for (const auto letter : letters.subspan(at, std::min(step, letters.size() - at))) {
        bits |= std::uint64_t{codes[letter]} << filled;
        filled += width;
      }
      std::memcpy(next, &bits, sizeof bits);
      next += filled / 8;
      bits >>= filled & ~7U;
      filled %= 8;
    }
  });
  return packed;
}

}  // namespace

ContextTables::ContextTables(AnyView base, std::span<const std::uint16_t> codes, std::size_t letters,
                             std::size_t inserted)
    : width_(letters > 256 ? 16 : bit_length(letters - 1)),
      profile_(letters <= 8     ? up_to_8_letters
               : letters <= 256 ? up_to_256_letters
                                : more_letters),
      packed_(packed_codes(base, codes, width_)) {
  const auto& shapes = profile_.shapes;
  const auto unit = static_cast<int>(std::max(width_, 2U));
  for (std::size_t context = 0; context < contexts; ++context)
    unseen_[context] = all_but(shapes[context].left * unit, shapes[context].right * unit);
  const int gap_bits = bit_length(base.size());
  unseen_[contexts] = all_but(std::max(gap_bits + 4, 20), anchor_right_bits);

  std::uint32_t slots = 0;
  for (std::size_t context = 0; context < contexts; ++context) {
    const int seen = (shapes[context].left + shapes[context].right) * unit;
    const int bits = std::min({bit_length(base.size() + inserted), seen + 1, most_slot_bits});
    key_shifts_[context] = 56 - bits;
    first_slots_[context] = std::exchange(slots, slots + (1U << bits));
  }
  slots_ = Buffer<Slot>(slots);

  const int stride_bits = std::clamp(gap_bits - dense_bits, 0, profile_.most_stride_bits);
  stride_mask_ = (1U << stride_bits) - 1;
  anchor_shift_ = 64 - (gap_bits - stride_bits);
  anchors_ = Buffer<Anchor>(std::size_t{1} << (gap_bits - stride_bits));
}

void ContextTables::learn(std::size_t table, const Lessons& lessons) {
  if (table == contexts) {
    for (const auto [key, gap] : lessons.places) {
      Anchor& anchor = anchors_[key >> anchor_shift_];
      if (anchor.check != check_of(key)) anchor = {check_of(key), gap};
    }
    return;
  }
  Slot* const slots = &slots_[first_slots_[table]];
  for (const Lessons::Answer& answer : lessons.answers) {
    const std::uint64_t key = key_of(table, answer.around);
    const Slot old = checked(slots[index_in(key)], key);
    const int lean = std::clamp((static_cast<int>(old) >> 16) + answer.lean_change, -most_lean, most_lean);
    const Slot history = next_history[old >> 8 & 0xFF][answer.yes ? 1 : 0];
    slots[index_in(key)] = static_cast<Slot>(lean) << 16 | history << 8 | static_cast<Slot>(key & 0xFF);
  }
}

}  // namespace wordrec::strategy::context
