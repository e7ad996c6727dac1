#pragma once

#include "oracles/count/guess.hpp"
#include "strategies/pairs.hpp"

namespace wordrec::strategy {

/// What is known of a pair before it is asked: for each of its ones, the fewest and most zeros before it. A
/// one is *open* if these differ, and else *closed*. Over many letters nearly all are closed, so the readers
/// go by the runs of open ones.
class PairLimits {
 public:
  /// Nothing but the counts.
  explicit PairLimits(const LetterPair& pair) : pair_(pair) {}

  /// From the gaps in which the occurrences of both letters lie, among some others. Any rising numbers below
  /// 2^31 may name the gaps. The order of a zero and a one is then open only if they lie in the same gap.
  /// @pre both lists have the slack of a Buffer.
  PairLimits(const LetterPair& pair, std::span<const std::uint32_t> gaps_of_zeros,
             std::span<const std::uint32_t> gaps_of_ones);

  /// From limits that rise from each one to the next. Ones whose ranges overlap get the union of them, which
  /// is the shape that the readers expect.
  PairLimits(const LetterPair& pair, Buffer<std::uint32_t> lower, const Buffer<std::uint32_t>& upper);

  [[nodiscard]] const LetterPair& pair() const { return pair_; }
  [[nodiscard]] bool is_free() const { return lower_.empty(); }

  /// The zeros before a closed one. All that takes a side counts the ones and the zeros from there.
  [[nodiscard]] std::uint32_t before_closed(Side side, std::size_t one) const {
    return side == Side::left ? lower_[one] : pair_.zeros - lower_[pair_.ones - 1 - one];
  }

  /// All the open ones that have the same limits.
  struct Run {
    std::uint32_t first, end, lower, upper;
  };
  /// Visits the runs that have any of the ones from `begin` to before `end`, in order.
  template <class Visit>
  [[gnu::always_inline]] void for_each_run(Side side, std::size_t begin, std::size_t end,
                                           const Visit& visit) const {
    const std::size_t count = is_free() ? 1 : runs_.size();
    for (std::size_t index = begin == 0 ? 0 : runs_before(side, begin); index < count; ++index) {
      const Run own = run(side, index);
      if (own.first >= end) return;
      visit(own);
    }
  }

  /// What is open about the first `count` ones from a side.
  struct OpenPart {
    std::size_t ones = 0;            ///< How many are open.
    std::size_t first = 0, end = 0;  ///< The first of them, and the place after the last.
    std::int64_t bits = 0;           ///< The log of the number of possibilities, in units of 1/log_unit.
  };
  [[nodiscard]] OpenPart open_part(Side side, std::size_t count) const;

  /// Sets the m + 1 blocks to those of a word in the middle of the limits. Those of a free pair stay 0.
  void fill_middle(std::span<std::uint32_t> blocks) const;
  [[nodiscard]] bool allows(std::span<const std::uint32_t> blocks) const;

 private:
  struct KeptRun {
    std::uint32_t first, end, upper;
  };

  [[nodiscard, gnu::always_inline]] Run run(Side side, std::size_t index) const {
    if (is_free()) return {0, pair_.ones, 0, pair_.zeros};
    const auto [first, end, upper] = runs_[side == Side::left ? index : runs_.size() - 1 - index];
    if (side == Side::left) return {first, end, lower_[first], upper};
    return {pair_.ones - end, pair_.ones - first, pair_.zeros - upper, pair_.zeros - lower_[first]};
  }
  /// How many end before this one.
  [[nodiscard]] std::size_t runs_before(Side side, std::size_t one) const;

  LetterPair pair_;
  Buffer<std::uint32_t> lower_;
  Buffer<KeptRun> runs_;
};

/// The first `blocks` blocks of a pair from one side. Block i ends at one number i.
struct PairSide {
  const PairLimits& limits;
  Side side;
  std::size_t blocks;
  std::span<std::uint32_t> guess;  ///< Of the whole pair.

  /// The t of the moments 1^a 0 1^t.
  [[nodiscard]] std::uint64_t ones_beyond() const { return limits.pair().ones + 1 - blocks; }
  [[nodiscard]] std::uint32_t& guessed(std::size_t block) const {
    return guess[block_at(side, block, limits.pair().ones)];
  }

  /// Calls visit(run, block, zeros) for each open one from `begin` to before `end`, with the zeros that the
  /// guess has before it. The guess has `zeros` in the blocks before `begin`. @pre it is right at the closed
  /// ones.
  template <class Visit>
  [[gnu::always_inline]] void for_each_open(std::size_t begin, std::size_t end, std::uint32_t zeros,
                                            const Visit& visit) const {
    limits.for_each_run(side, begin, end, [&](const PairLimits::Run& run) {
      if (run.first > begin) zeros = limits.before_closed(side, (begin = run.first) - 1);
      for (; begin < std::min<std::size_t>(run.end, end); ++begin) visit(run, begin, zeros += guessed(begin));
    });
  }

  /// Gives the guess so many more zeros before a one, or modulo 2^32 fewer. They come from the side's next
  /// block.
  void move_zeros_before(std::size_t block, std::uint32_t zeros) const {
    guessed(block) += zeros;
    if (block + 1 < blocks) guessed(block + 1) -= zeros;
  }
};

/// Gives one block the zeros that the others leave. False if they have too many.
[[nodiscard]] bool fill_last_block(std::span<std::uint32_t> blocks, std::size_t block, std::uint64_t zeros);

}  // namespace wordrec::strategy
