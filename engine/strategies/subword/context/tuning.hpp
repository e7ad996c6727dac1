#pragma once

// The constants of subword-context. Each of them changes its queries, and none its bound.

#include <array>
#include <cstdint>

namespace wordrec::strategy::context {

/// Certainty as a chance, and one query as credit.
inline constexpr std::int64_t one = 1 << 30;

/// Which words are played how. Tests lower these, to reach all paths with short words.
struct Scale {
  /// An insertion passes all of B, so only the commonest letters get one, and none that is far rarer than B
  /// is long.
  std::size_t most_inserted = 72;
  std::size_t most_gaps_per_letter = 512;
  /// From so many items on, an insertion is cut into stretches, which are played side by side.
  std::size_t least_cut_items = 1 << 17;
};

inline constexpr std::size_t most_stretches = 2;
/// A stretch passes so many items before it hears what the others have learnt.
inline constexpr std::size_t epoch = 4096;

/// A guess that is this likely to be wrong, in hundredths, joins no pool.
inline constexpr std::int64_t ask_at_once = 38;
/// About ln 2, where a pool is as likely as not to hold a wrong guess.
inline constexpr std::int64_t pool_risk = 71;
/// How many items the plan may reach ahead.
inline constexpr std::size_t least_horizon = 48;
inline constexpr std::size_t horizon_per_skew = 3;
inline constexpr std::size_t most_horizon = 1 << 16;
/// After a wrong guess, the rest of the plan is mended if it has about so many items. A longer one was made
/// by a model that has since learnt too much.
inline constexpr std::size_t least_kept_items = 6, most_kept_items = 96;
/// Within so many items, the new plan must meet the old one, with so many bits of letters alike before it.
inline constexpr std::size_t most_mended_items = 8;
inline constexpr int alike_left_bits = 28;

/// Up to 2^dense_bits gaps each may be an anchor. Of more, only a share may, chosen by the letters around
/// them.
inline constexpr int dense_bits = 18;
/// A copy that was right so often in a row is kept.
inline constexpr std::uint32_t trusted = 16;
/// After so many noes in a row between two letters, the other contexts are not read there.
inline constexpr std::uint32_t gate = 128;
/// An answer teaches the tables only if the model gave it this much less than certainty. A rare letter needs
/// less, since each of its noes is nearly certain.
inline constexpr std::int64_t least_surprise = one / 48;
/// So many bits of the letters to its right belong to an anchor, and must agree for a copy to be kept.
inline constexpr int anchor_right_bits = 20;
inline constexpr int most_lean = 2048;
inline constexpr std::int64_t most_gain = 1 << 22;

/// How many letters on each side a context sees. Letters of one bit count in pairs.
struct Shape {
  int left, right;
};
inline constexpr std::size_t contexts = 5;

/// What depends on how many letters have been found so far.
struct Profile {
  std::array<Shape, contexts> shapes;
  int most_slot_bits;
  int most_stride_bits;  ///< The share of anchors is at least one in 2^most_stride_bits.
  /// The steps of learning for an error of `one`: that of a weight in 2^-20 bit, and that of a lean.
  std::int64_t weight_rate, lean_rate;
  int gain_shift;
  /// Whether a stretch tells the others all its lessons, or only its anchors. Few letters make few contexts,
  /// which each stretch soon learns by itself.
  bool tells_all;
};
/// These were tuned on E. coli and a human chromosome, on the bible's characters, and on its words.
inline constexpr Profile up_to_8_letters{.shapes = {{{8, 0}, {0, 8}, {2, 2}, {3, 3}, {5, 5}}},
                                         .most_slot_bits = 20,
                                         .most_stride_bits = 2,
                                         .weight_rate = 3500,
                                         .lean_rate = 24,
                                         .gain_shift = 29,
                                         .tells_all = false};
inline constexpr Profile up_to_256_letters{.shapes = {{{4, 0}, {0, 4}, {2, 1}, {1, 3}, {3, 2}}},
                                           .most_slot_bits = 21,
                                           .most_stride_bits = 3,
                                           .weight_rate = 12288,
                                           .lean_rate = 96,
                                           .gain_shift = 27,
                                           .tells_all = true};
inline constexpr Profile more_letters{.shapes = {{{1, 0}, {0, 1}, {1, 1}, {2, 0}, {0, 2}}},
                                      .most_slot_bits = 21,
                                      .most_stride_bits = 3,
                                      .weight_rate = 20000,
                                      .lean_rate = 256,
                                      .gain_shift = 27,
                                      .tells_all = true};

[[nodiscard]] constexpr const Profile& profile_for(std::size_t letters) {
  return letters <= 8 ? up_to_8_letters : letters <= 256 ? up_to_256_letters : more_letters;
}

}  // namespace wordrec::strategy::context
