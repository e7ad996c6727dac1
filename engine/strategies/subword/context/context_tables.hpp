#pragma once

#include <bit>
#include <cstring>
#include <vector>

#include "strategies/subword/context/tuning.hpp"
#include "words/letters.hpp"

namespace wordrec::strategy::context {

/// The codes of the letters on both sides of a place, each side with its nearest letter lowest.
struct Around {
  std::uint64_t left, right;
};

/// What one stretch has learnt in an epoch.
struct Lessons {
  struct Answer {
    Around around;
    std::int16_t lean_change;
    bool yes;
  };
  struct Place {
    std::uint64_t key;
    std::uint32_t gap;
  };

  std::vector<Answer> answers;
  std::vector<Place> places;
};

/// What all stretches of an insertion know of B and of the answers so far. They only read it while they play,
/// and it learns between two epochs, so no query depends on the threads.
class ContextTables {
 public:
  /// A slot of a context: a lean towards yes in its top 16 bits, then the recent noes and yeses in four bits
  /// each, and last a check of 8 bits.
  using Slot = std::uint32_t;
  /// The tables of the contexts, and that of the anchors.
  static constexpr std::size_t tables = contexts + 1;
  static constexpr std::uint32_t no_gap = UINT32_MAX;
  /// So many gaps past the last may be looked at.
  static constexpr std::size_t slack = 16;

  /// `codes` numbers the letters so far from 0, the inserted one as `letters` - 1, modulo 2^16.
  ContextTables(AnyView base, std::span<const std::uint16_t> codes, std::size_t letters,
                std::size_t inserted);

  [[nodiscard]] const Profile& profile() const { return profile_; }
  /// The bits of a letter's code.
  [[nodiscard]] unsigned width() const { return width_; }

  /// The codes of the letters of B from this gap on.
  [[nodiscard, gnu::always_inline]] std::uint64_t right_of(std::size_t gap) const {
    static_assert(std::endian::native == std::endian::little);
    std::uint64_t bits = 0;
    std::memcpy(&bits, &packed_[gap * width_ / 8], sizeof bits);
    return bits >> (gap * width_ % 8);
  }

  /// One with another check reads as empty.
  [[nodiscard, gnu::always_inline]] Slot slot(std::size_t context, Around around) const {
    const std::uint64_t key = key_of(context, around);
    return checked(slots_[index_of(context, key)], key);
  }
  [[gnu::always_inline]] void prefetch(Around around) const {
#pragma GCC unroll 8
    for (std::size_t context = 0; context < contexts; ++context)
      __builtin_prefetch(&slots_[index_of(context, key_of(context, around))]);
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

  /// Different tables may learn at the same time.
  void learn(std::size_t table, const Lessons& lessons);

 private:
  struct Anchor {
    std::uint32_t check, gap;
  };

  /// Multiplicative hashing.
  [[nodiscard, gnu::always_inline]] std::uint64_t hash_of(std::size_t table, Around around) const {
    constexpr std::uint64_t golden = 0x9E3779B97F4A7C15, other = 0xD6E8FEB86659FD93;
    return (around.left | unseen_[table].left) * golden + (around.right | unseen_[table].right) * other;
  }
  [[nodiscard, gnu::always_inline]] std::uint64_t key_of(std::size_t context, Around around) const {
    return hash_of(context, around) >> key_shifts_[context];
  }
  /// The lowest byte of a key is its check.
  [[nodiscard]] static std::size_t index_in(std::uint64_t key) { return key >> 8; }
  [[nodiscard, gnu::always_inline]] std::size_t index_of(std::size_t context, std::uint64_t key) const {
    return first_slots_[context] + index_in(key);
  }
  [[nodiscard]] static Slot checked(Slot slot, std::uint64_t key) {
    return slot & -static_cast<Slot>(((slot ^ key) & 0xFF) == 0);
  }
  [[nodiscard]] static std::uint32_t check_of(std::uint64_t key) {
    return static_cast<std::uint32_t>(key >> 20) | 1;
  }

  unsigned width_, anchor_shift_;
  Profile profile_;
  std::uint32_t stride_mask_;
  std::array<std::uint32_t, contexts> key_shifts_{}, first_slots_{};
  std::array<Around, tables> unseen_{};  ///< The bits that a table does not look at.
  Buffer<std::uint8_t> packed_;
  Buffer<Slot> slots_;
  Buffer<Anchor> anchors_;
};

}  // namespace wordrec::strategy::context
