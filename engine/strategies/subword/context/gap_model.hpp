#pragma once

// The chance that the inserted letter comes next. It is a logistic model, learnt by gradient descent, of the
// letters on both sides and of an earlier copy. No answer of the strategy rests on it.
//
// Each input has a weight for each of its states. A context also has a *lean*, a weight of its very own. The
// *gate* counts the noes between the two nearest letters, and after many spares reading the rest.

#include "strategies/subword/context/context_tables.hpp"
#include "strategies/subword/context/packed_word.hpp"
#include "support/numbers/integer_math.hpp"

namespace wordrec::strategy::context {

/// A point on a path through the merged word. Its *item* asks whether the gap holds more than `count` x.
struct Point {
  std::uint32_t gap = 0, count = 0;
  std::uint32_t passed = 0;  ///< The x on the path, in this stretch.
  // The rest is the model's.
  std::uint32_t source = 0;      ///< The gap that this one may be a copy of.
  std::uint32_t source_end = 0;  ///< How far the copy may be read, or 0 if there is none.
  std::uint32_t trust = 0;       ///< How often in a row it was right.
  std::uint32_t left = 0;        ///< The codes of the letters before it, with the nearest lowest.
};

/// The inputs of the model, after the contexts.
inline constexpr std::size_t copy_input = contexts, gate_input = contexts + 1, inputs = contexts + 2;

/// With all that is needed to learn from it later.
struct Prediction {
  std::uint32_t right;
  std::uint32_t chance;  ///< Of a yes.
  std::int16_t lean;     ///< The sum over the slots.
  std::uint16_t gate;
  std::array<std::uint16_t, inputs> states;
  bool is_gated;  ///< Only the gate was read.
  bool copy_says;
  bool is_anchor;
};

/// What lasts from one insertion to the next, in 2^-20 bit. No two threads write to one cache line.
struct alignas(128) Weights {
  std::array<std::array<std::int64_t, 256>, inputs> of_state{};
  std::int64_t gain = 0;  ///< What the leans are worth.
};

/// How many x each gap has on the path that was last taken, up to 255, and how far that is final.
struct Paths {
  Buffer<std::uint8_t> counts;
  std::uint32_t gaps_per_stretch = 0;
  /// Where each stretch stood at the start of this epoch.
  std::array<std::uint32_t, most_stretches> frontiers{};
};

/// std::bit_width takes several cycles on processors that lack an instruction for it.
inline constexpr auto bit_lengths = [] {
  std::array<std::uint8_t, 256> lengths{};
  for (unsigned number = 0; number < lengths.size(); ++number)
    lengths[number] = static_cast<std::uint8_t>(std::bit_width(number));
  return lengths;
}();

/// Log odds are in 1/256 bit.
inline constexpr int most_odds = 22 * 256;
/// one / (1 + 2^(odds/256)).
inline constexpr auto chance_against = [] {
  constexpr std::int64_t step = 1070838486;  // one * 2^(-1/256)
  std::array<std::uint32_t, most_odds + 1> chances{};
  std::int64_t against = one;
  for (std::uint32_t& chance : chances) {
    chance = static_cast<std::uint32_t>(one * against / (one + against));
    against = against * step / one;
  }
  return chances;
}();

/// What the models of all stretches are told of an insertion.
struct Setting {
  const PackedWord& base;
  const Profile& profile;
  std::uint32_t code, inserted;  ///< The letter x, and how often it occurs.
  std::size_t skew;              ///< The ratio of N to m, or its inverse.
};

/// The model of one stretch.
class GapModel {
 public:
  GapModel(const Setting& setting, Paths& paths, Weights& weights, std::uint32_t first_gap)
      : base_(setting.base),
        profile_(setting.profile),
        tables_(profile_, base_.width(), paths.counts.size(), setting.inserted),
        paths_(paths),
        weights_(weights),
        code_(setting.code),
        code_mask_((1U << base_.width()) - 1),
        gate_bits_(std::clamp(base_.width(), 4U, 8U)),
        gate_mask_((1U << gate_bits_) - 1),
        skew_bits_(static_cast<unsigned>(std::bit_width(setting.skew))),
        least_surprise_(std::min(least_surprise, one >> skew_bits_)),
        first_gap_(first_gap),
        gates_(std::size_t{1} << 2 * gate_bits_) {}

  /// Puts into `told` what it has learnt since the last call.
  void tell(Buffer<Lesson>& told) {
    std::swap(told, lessons_);
    lessons_.truncate(0);
  }
  /// Learns what another stretch has told.
  void hear(std::span<const Lesson> lessons) {
    if (profile_.tells_all) return tables_.learn(lessons);
    for (const Lesson& lesson : lessons) tables_.set_anchor(lesson);
  }

  /// So many x and gaps are left in all stretches, but for those that this one's path passes.
  void expect(std::uint32_t letters, std::uint32_t gaps, const Point& at) {
    letters_ = letters;
    gaps_end_ = gaps + first_gap_;
    constexpr std::uint32_t many = 4096;
    is_near_end_ = letters < at.passed + many || gaps_end_ < at.gap + many;
    if (!is_near_end_) prior_ = prior_at(at);
  }

  /// May move the point's copy to a better place.
  [[gnu::always_inline]] void predict(Point& at, Prediction& made) {
    const std::uint64_t right = base_.right_of(at.gap);
    const Around around = around_of(at.left, right);
    made.right = static_cast<std::uint32_t>(right);
    prefetch_from(at, right);
    made.gate = gate_of(around);
    const std::uint32_t noes = gates_[made.gate];
    made.is_gated = noes >= gate;
    std::int64_t sum = weigh(made, gate_input, bit_lengths[noes]);
    if (!made.is_gated) {
      int lean = 0;
#pragma GCC unroll 8
      for (std::size_t context = 0; context < contexts; ++context) {
        const ContextTables::Slot slot = tables_.slot(context, around);
        sum += weigh(made, context, slot >> 8 & 0xFF);
        lean += static_cast<int>(slot) >> 16;
      }
      made.lean = static_cast<std::int16_t>(lean);
      sum += (lean * weights_.gain >> 10) + weigh(made, copy_input, copy_state(at, made, right));
    }
    const std::int64_t odds =
        std::clamp<std::int64_t>((is_near_end_ ? prior_at(at) : prior_) + (sum >> 12), -most_odds, most_odds);
    const std::uint32_t against = chance_against[std::abs(odds)];
    made.chance = odds > 0 ? static_cast<std::uint32_t>(one) - against : against;
  }

  /// Whether both points start the same gap, after the same few letters and with the same copy.
  [[nodiscard]] static bool look_alike(const Point& a, const Point& b) {
    return a.gap == b.gap && a.count == 0 && b.count == 0 && a.source == b.source &&
           (a.left ^ b.left) % (1U << alike_left_bits) == 0;
  }

  /// Moves the point over a guessed or known answer.
  [[gnu::always_inline]] void step(Point& at, const Prediction& made, bool yes) {
    if (!made.is_gated)
      at.trust = std::min(at.trust + 1, longest_run) & -static_cast<std::uint32_t>(made.copy_says == yes);
    at.left <<= base_.width();
    if (yes) {
      // With a branch, the processor can start on the next item before this one's chance is known.
      keep_branch();
      paths_.counts[at.gap] = static_cast<std::uint8_t>(std::min(++at.count, longest_run));
      at.left |= code_;
      ++at.passed;
    } else {
      paths_.counts[at.gap] = static_cast<std::uint8_t>(std::min(std::exchange(at.count, 0), longest_run));
      at.left |= made.right & code_mask_;
      ++at.gap;
      ++at.source;
    }
  }

  [[gnu::always_inline]] void learn(const Point& at, const Prediction& made, bool yes) {
    const std::int64_t error = (one & -static_cast<std::int64_t>(yes)) - made.chance;
    const std::uint32_t noes = gates_[made.gate];
    gates_[made.gate] =
        static_cast<std::uint8_t>(std::min(noes + 1, longest_run) & (static_cast<std::uint32_t>(yes) - 1));
    weight(made, gate_input) += change_after_run(error, noes);
    if (made.is_gated) return;
    weight(made, copy_input) += change_after_run(error, at.trust);
    weights_.gain =
        std::clamp<std::int64_t>(weights_.gain + (error * made.lean >> profile_.gain_shift), 0, most_gain);
    const std::int64_t change = (error * profile_.weight_rate + one / 2) >> 30;
#pragma GCC unroll 8
    for (std::size_t context = 0; context < contexts; ++context) weight(made, context) += change;
    if (std::abs(error) < least_surprise_ && !made.is_anchor) return;
    const Lesson lesson{
        .around = around_of(at.left, made.right),
        .gap = at.gap,
        .lean_change = static_cast<std::int16_t>((error * profile_.lean_rate + one / 2) >> 30),
        .yes = yes,
        .is_anchor = made.is_anchor};
    tables_.learn(lesson);
    if (profile_.tells_all || made.is_anchor) lessons_.push_back(lesson);
  }

 private:
  static constexpr std::uint32_t longest_run = 255;

  /// The log odds of an x by the counts alone.
  [[nodiscard]] std::int64_t prior_at(const Point& at) const {
    return (fixed_log2(letters_ - at.passed) - fixed_log2(gaps_end_ - at.gap)) >> 8;
  }

  [[nodiscard, gnu::always_inline]] std::int64_t weigh(Prediction& made, std::size_t input,
                                                       std::size_t state) const {
    made.states[input] = static_cast<std::uint16_t>(state);
    return weights_.of_state[input][state];
  }
  [[nodiscard, gnu::always_inline]] std::int64_t& weight(const Prediction& made, std::size_t input) {
    return weights_.of_state[input][made.states[input]];
  }
  /// The weight of a long run sees only small errors, so it takes longer steps.
  [[nodiscard]] std::int64_t change_after_run(std::int64_t error, std::uint32_t run) const {
    return error * profile_.weight_rate * (2 + (run / 2 >> skew_bits_)) >> 30;
  }

  [[nodiscard, gnu::always_inline]] std::uint16_t gate_of(Around around) const {
    return static_cast<std::uint16_t>((around >> 32 & gate_mask_) << gate_bits_ | (around & gate_mask_));
  }

  /// The tables do not fit the cache. So this fetches what will be read two items later, if both get a no.
  [[gnu::always_inline]] void prefetch_from(const Point& at, std::uint64_t right) const {
    std::uint64_t left = at.left;
    for (int item = 0; item < 2; ++item, right >>= base_.width())
      left = left << base_.width() | (right & code_mask_);
    tables_.prefetch(around_of(left, right));
  }

  /// How far a copy may be read from this gap on. Another stretch may be writing any gap that it had not
  /// passed at the start of the epoch, and in this one the copy stays behind the path.
  [[nodiscard]] std::uint32_t end_of_copy_from(std::uint32_t gap, const Point& at) const {
    if (gap - first_gap_ < paths_.gaps_per_stretch) return gap < at.gap ? UINT32_MAX : 0;
    return gap < paths_.counts.size() && gap < paths_.frontiers[gap / paths_.gaps_per_stretch]
               ? paths_.frontiers[gap / paths_.gaps_per_stretch]
               : 0;
  }

  /// At the start of a gap, a doubtful copy gives way to the anchor with the same letters around it.
  [[nodiscard, gnu::always_inline]] std::size_t copy_state(Point& at, Prediction& made,
                                                           std::uint64_t right) const {
    if (rarely(at.source_end - 1 < at.source)) at.source_end = end_of_copy_from(at.source, at);
    const bool has_copy = at.source_end != 0;
    std::uint64_t differences = has_copy ? base_.right_of(at.source) ^ right : 1;
    const bool is_doubtful =
        (at.count == 0) & ((at.trust < trusted) | (differences % (1U << anchor_right_bits) != 0));
    const std::uint64_t key =
        tables_.anchor_key(around_of(at.left, right)) & -static_cast<std::uint64_t>(is_doubtful);
    const std::uint32_t anchor = tables_.anchor_at(key);
    made.is_anchor = key != 0 && anchor == ContextTables::no_gap;
    if (anchor != ContextTables::no_gap && (anchor != at.source || !has_copy)) {
      at.source = anchor;
      at.source_end = end_of_copy_from(anchor, at);
      at.trust = trusted;
      differences = base_.right_of(anchor) ^ right;
    }
    made.copy_says = false;
    if (at.source_end == 0) return 255;
    made.copy_says = std::min(at.count, longest_run - 1) < paths_.counts[at.source];
    const auto agreement =
        static_cast<std::size_t>(std::countr_zero(differences | std::uint64_t{1} << 55)) / 8;
    return (agreement * 16 + bit_lengths[at.trust]) * 2 + (made.copy_says ? 1 : 0);
  }

  const PackedWord& base_;
  Profile profile_;
  ContextTables tables_;
  Paths& paths_;
  Weights& weights_;
  std::uint32_t code_, code_mask_, gate_bits_, gate_mask_;
  unsigned skew_bits_;
  std::int64_t least_surprise_;
  std::uint32_t first_gap_, letters_ = 0, gaps_end_ = 0;
  bool is_near_end_ = true;
  std::int64_t prior_ = 0;
  Buffer<std::uint8_t> gates_;  ///< For each two letters, the noes between them since the last yes.
  Buffer<Lesson> lessons_;
};

}  // namespace wordrec::strategy::context
