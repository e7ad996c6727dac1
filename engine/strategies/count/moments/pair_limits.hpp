#pragma once

#include "oracles/count/guess.hpp"
#include "strategies/pairs.hpp"

namespace wordrec::strategy {

/// What is known of a pair before it is asked: for each of its ones, the fewest and most zeros before it.
class PairLimits {
 public:
  /// Nothing but the counts.
  explicit PairLimits(const LetterPair& pair) : pair_(pair) {}

  /// From the places of both letters among some others, each given as the numbers of those others between its
  /// occurrences. The order of a zero and a one is then open only if they lie in the same gap.
  PairLimits(const LetterPair& pair, std::span<const std::uint32_t> gaps_of_zeros,
             std::span<const std::uint32_t> gaps_of_ones);

  /// From limits that rise from each one to the next. Ones whose ranges overlap get the union of them, which
  /// is the shape that the readers expect.
  PairLimits(const LetterPair& pair, Buffer<std::uint32_t> lower, Buffer<std::uint32_t> upper);

  [[nodiscard]] const LetterPair& pair() const { return pair_; }
  [[nodiscard]] bool is_free() const { return lower_.empty(); }

  /// These count the ones, and the zeros before them, from `side`.
  [[nodiscard]] std::uint32_t lower(Side side, std::size_t one) const {
    return is_free() ? 0 : side == Side::left ? lower_[one] : pair_.zeros - upper_[pair_.ones - 1 - one];
  }
  [[nodiscard]] std::uint32_t upper(Side side, std::size_t one) const {
    return is_free()            ? pair_.zeros
           : side == Side::left ? upper_[one]
                                : pair_.zeros - lower_[pair_.ones - 1 - one];
  }

  /// How many ones from this one on have its limits.
  [[nodiscard]] std::size_t alike_from(Side side, std::size_t one) const;

  /// What is open about the first `count` ones from a side.
  struct OpenPart {
    std::size_t ones = 0;            ///< Those whose limits differ.
    std::size_t first = 0, end = 0;  ///< The first of them, and the place after the last.
    std::int64_t bits = 0;           ///< The log of the number of possibilities, in units of 1/log_unit.
  };
  [[nodiscard]] OpenPart open_part(Side side, std::size_t count) const;

  /// Sets the m + 1 blocks to those of a word in the middle of the limits. Those of a free pair stay 0.
  void fill_middle(std::span<std::uint32_t> blocks) const;
  [[nodiscard]] bool allows(std::span<const std::uint32_t> blocks) const;

 private:
  LetterPair pair_;
  Buffer<std::uint32_t> lower_, upper_;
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
  [[nodiscard]] std::uint32_t lower(std::size_t block) const { return limits.lower(side, block); }
  [[nodiscard]] std::uint32_t upper(std::size_t block) const { return limits.upper(side, block); }

  void adopt(std::span<const std::uint32_t> found) const {
    for (std::size_t block = 0; block < blocks; ++block) guessed(block) = found[block];
  }
};

/// Gives one block the zeros that the others leave. False if they have too many.
[[nodiscard]] bool fill_last_block(std::span<std::uint32_t> blocks, std::size_t block, std::uint64_t zeros);

}  // namespace wordrec::strategy
