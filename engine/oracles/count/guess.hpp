#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "kernel/blocks/short_group.hpp"
#include "oracles/ledger.hpp"
#include "support/memory/buffer.hpp"

namespace wordrec {

inline void check_blocks(std::size_t first, std::size_t last, std::size_t ones) {
  if (first > last || last > ones) misuse("a query is about blocks that the pair does not have");
}

/// A query is relative to the guess at the blocks that weigh in, whose bits are united here. No word has a
/// longer block, and the difference from it would wrap round for some words and not for others.
[[nodiscard]] inline bool is_possible_guess(std::uint32_t united) { return united <= INT32_MAX; }
inline void check_guess(std::uint32_t united) {
  if (!is_possible_guess(united)) misuse("a guess has a block that is longer than any word");
}

/// Block `position` from one side of a pair with so many ones.
[[nodiscard]] inline std::size_t block_at(Side side, std::size_t position, std::size_t ones) {
  return side == Side::left ? position : ones - position;
}

/// The first `count` blocks of a guess from one side.
inline Buffer<std::uint32_t> guess_from(Side side, std::span<const std::uint32_t> guess, std::size_t count) {
  Buffer<std::uint32_t> blocks(count);
  for (std::size_t position = 0; position < count; ++position)
    check_guess(blocks[position] = guess[block_at(side, position, guess.size() - 1)]);
  return blocks;
}

/// A walk over a strategy's guess g = 0^{g_0} 1 ... 1 0^{g_m} at a pair's projection, from one side. It holds
/// only what the strategy itself put there. The scans of both count oracles build on it.
template <Side From>
class GuessWalk {
 public:
  explicit GuessWalk(std::span<std::uint32_t> blocks) : blocks_(blocks.data()), ones_(blocks.size() - 1) {}

  /// How many blocks from this side are settled.
  [[nodiscard]] std::size_t position() const { return position_; }
  /// The guess at the block `ahead` places past the settled ones.
  [[nodiscard]] std::uint32_t guessed(std::size_t ahead) const { return blocks_[index(position_ + ahead)]; }
  /// The t of the query for the next `width` blocks: 0 1^t from the left, 1^t 0 from the right.
  [[nodiscard]] std::size_t ones_beyond(std::size_t width) const { return ones_ + 1 - position_ - width; }

  /// Lengthens the next block by `extra`, and moves past it.
  void settle(std::uint32_t extra) { blocks_[index(position_++)] += extra; }
  /// Goes back to `position`, and forgets the blocks on the way.
  void rewind(std::size_t position) {
    while (position_ > position) blocks_[index(--position_)] = 0;
  }

 protected:
  void check_ahead(std::size_t width) const { check_blocks(position_, position_ + width - 1, ones_); }
  void check_ahead(const kernel::ShortGroup& group) const {
    if (group.width() == 0 || group.t() != ones_beyond(group.width()))
      misuse("a short group has the weights of another query");
    check_ahead(group.width());
  }

  /// The guess at the next `count` blocks, from left to right. They count as settled from now on.
  [[nodiscard]] std::uint32_t* pass(std::size_t count) {
    return blocks_ + leftmost(std::exchange(position_, position_ + count), count);
  }
  [[nodiscard]] std::size_t leftmost(std::size_t position, std::size_t count) const {
    return index(From == Side::left ? position : position + count - 1);
  }
  [[nodiscard]] std::size_t index(std::size_t position) const { return block_at(From, position, ones_); }
  [[nodiscard]] std::span<const std::uint32_t> blocks() const { return {blocks_, ones_ + 1}; }

 private:
  std::uint32_t* blocks_;
  std::size_t ones_;
  std::size_t position_ = 0;
};

/// A relative answer for one block. One too large for the type is as useless as the largest that fits.
[[nodiscard]] inline std::int64_t saturate(const mpz_class& value) {
  if (value.fits_slong_p()) return value.get_si();
  return value < 0 ? INT64_MIN : INT64_MAX;
}

/// What a scan's ask_blocks does, one query at a time; see count_oracle.hpp.
template <class Scan>
bool ask_blocks_one_by_one(Scan& scan, std::size_t end, std::size_t& zeros_left) {
  while (scan.position() < end) {
    const auto block = scan.guessed(0) != 0
                           ? 0
                           : static_cast<std::uint64_t>(scan.ask_block());  // A negative one becomes huge.
    if (block > zeros_left) return false;
    zeros_left -= block;
    scan.settle(static_cast<std::uint32_t>(block));
  }
  return true;
}

}  // namespace wordrec
