#pragma once

#include <span>

#include "strategies/subword/context/tuning.hpp"
#include "support/memory/buffer.hpp"

namespace wordrec::strategy::context {

/// The codes of the letters on both sides of a place, with the left ones in the high half. Each side has its
/// nearest letter lowest.
using Around = std::uint64_t;

[[nodiscard]] constexpr Around around_of(std::uint64_t left, std::uint64_t right) {
  return left << 32 | (right & UINT32_MAX);
}

/// What the tables learn from one answer.
struct Lesson {
  Around around;
  std::uint32_t gap;
  std::int16_t lean_change;
  bool yes;
  bool is_anchor;  ///< Its letters had no anchor yet.
};

/// The next counts of noes and yeses, by the answer and the counts. An answer discounts the other kind, so
/// that recent ones weigh more.
inline constexpr auto next_history = [] {
  std::array<std::array<std::uint8_t, 256>, 2> next{};
  for (const std::size_t yes : {0U, 1U}) {
    for (std::size_t history = 0; history < next[yes].size(); ++history) {
      std::array<std::size_t, 2> counts{history / 16, history % 16};
      std::size_t& other = counts[1 - yes];
      other = other > 3 ? (other + 3) / 2 : counts[yes] == 15 && other > 0 ? other - 1 : other;
      counts[yes] = std::min<std::size_t>(counts[yes] + 1, 15);
      next[yes][history] = static_cast<std::uint8_t>(16 * counts[0] + counts[1]);
    }
  }
  return next;
}();

/// What one stretch knows of the answers so far, by the letters around them. Each has tables of its own:
/// with shared ones, two cores spend about as long on passing cache lines as the second core saves.
class ContextTables {
 public:
  /// A slot of a context: a lean towards yes in its top 16 bits, then the recent noes and yeses in four bits
  /// each, and last a check of 8 bits.
  using Slot = std::uint32_t;
  static constexpr std::uint32_t no_gap = UINT32_MAX;

  /// For inserting so many letters into so many gaps, with codes of `width` bits.
  ContextTables(const Profile& profile, unsigned width, std::size_t gaps, std::size_t inserted);

  /// One with another check reads as empty.
  [[nodiscard, gnu::always_inline]] Slot slot(std::size_t context, Around around) const {
    const std::uint64_t key = key_of(context, around);
    return checked(slots_[index_in(key)], key);
  }
  [[gnu::always_inline]] void prefetch(Around around) const {
#pragma GCC unroll 8
    for (std::size_t context = 0; context < contexts; ++context)
      __builtin_prefetch(&slots_[index_in(key_of(context, around))]);
    __builtin_prefetch(&anchors_[anchor_key(around) >> anchor_shift_]);
  }

  /// An anchor is the first gap that had some letters around it. The key is 0 where there is to be none.
  [[nodiscard, gnu::always_inline]] std::uint64_t anchor_key(Around around) const {
    const std::uint64_t hash = hash_of(contexts, around);
    return hash & -static_cast<std::uint64_t>((hash >> 38 & stride_mask_) == 0);
  }
  [[nodiscard, gnu::always_inline]] std::uint32_t anchor_at(std::uint64_t key) const {
    const Anchor anchor = anchors_[key >> anchor_shift_];
    return anchor.check == check_of(key) ? anchor.gap : no_gap;
  }

  [[gnu::always_inline]] void learn(Lesson lesson) {
    const auto& next = next_history[lesson.yes ? 1 : 0];
#pragma GCC unroll 8
    for (std::size_t context = 0; context < contexts; ++context) {
      const std::uint64_t key = key_of(context, lesson.around);
      const Slot old = checked(slots_[index_in(key)], key);
      const int lean = std::clamp((static_cast<int>(old) >> 16) + lesson.lean_change, -most_lean, most_lean);
      slots_[index_in(key)] =
          static_cast<Slot>(lean) << 16 | Slot{next[old >> 8 & 0xFF]} << 8 | static_cast<Slot>(key & 0xFF);
    }
    if (lesson.is_anchor) set_anchor(lesson);
  }
  [[gnu::always_inline]] void set_anchor(Lesson lesson) {
    const std::uint64_t key = hash_of(contexts, lesson.around);
    if (lesson.gap < anchor_at(key)) anchors_[key >> anchor_shift_] = {check_of(key), lesson.gap};
  }
  void learn(std::span<const Lesson> lessons);

 private:
  struct Anchor {
    std::uint32_t check, gap;
  };

  /// Multiplicative hashing, with an odd factor for each context, and a last one for the anchors.
  [[nodiscard, gnu::always_inline]] std::uint64_t hash_of(std::size_t context, Around around) const {
    constexpr std::uint64_t golden = 0x9E3779B97F4A7C15;
    return (around | unseen_[context]) * (golden * (2 * context * golden + 1));
  }
  [[nodiscard, gnu::always_inline]] std::uint64_t key_of(std::size_t context, Around around) const {
    return hash_of(context, around) >> key_shift_;
  }
  /// The lowest byte of a key is its check.
  [[nodiscard]] static std::size_t index_in(std::uint64_t key) { return key >> 8; }
  [[nodiscard]] static Slot checked(Slot slot, std::uint64_t key) {
    return slot & -static_cast<Slot>(((slot ^ key) & 0xFF) == 0);
  }
  [[nodiscard]] static std::uint32_t check_of(std::uint64_t key) {
    return static_cast<std::uint32_t>(key >> 20) | 1;
  }

  std::uint64_t key_shift_, anchor_shift_, stride_mask_;
  std::array<Around, contexts + 1> unseen_{};  ///< The bits that a context, or an anchor, does not look at.
  Buffer<Slot> slots_;
  Buffer<Anchor> anchors_;
};

}  // namespace wordrec::strategy::context
