#pragma once

// For subword strategies that find every letter's count first, and then merge the runs up a tree.

#include <vector>

#include "strategies/subword/subword.hpp"

namespace wordrec::strategy {

/// Nodes 0 to k - 1 are the letters. Node k + i joins the two nodes of entry i, and the last is the root.
using MergeTree = std::vector<std::array<std::size_t, 2>>;

/// The first floor(k / 2) letters against the rest, and so on.
[[nodiscard]] MergeTree balanced_tree(std::size_t k);
/// The tree whose merges have the least total length. Ties go to the earlier node.
[[nodiscard]] MergeTree huffman_tree(std::span<const std::uint32_t> counts);
/// The same for only some letters, with the nodes numbered as for all.
[[nodiscard]] MergeTree huffman_tree_of(std::span<const WideLetter> letters,
                                        std::span<const std::uint32_t> counts);

/// The most that count_letters asks.
inline std::uint64_t letter_counts_bound(std::size_t n, std::size_t k) {
  return 2 * k * (1 + floor_log2(n + 1));
}

template <SubwordOracle Oracle>
std::vector<std::uint32_t> count_letters(Oracle& oracle, std::size_t k) {
  std::vector<std::uint32_t> counts(k);
  for (std::size_t letter = 0; letter < k; ++letter) {
    counts[letter] = static_cast<std::uint32_t>(count_letter(oracle, static_cast<WideLetter>(letter)));
  }
  return counts;
}

template <SubwordOracle Oracle, class Merge>
Projection merge_below(std::size_t node, Oracle& oracle, std::span<const std::uint32_t> counts,
                       const MergeTree& tree, const Merge& merge) {
  if (node < counts.size()) return oracle.run(static_cast<WideLetter>(node), counts[node]);
  std::array<Projection, 2> sides;
  oracle.both([&](std::size_t side) {
    sides[side] = merge_below(tree[node - counts.size()][side], oracle, counts, tree, merge);
  });
  return merge(oracle, sides[0], sides[1]);
}

/// merge(oracle, u, v) gives the projection on the letters of both.
template <SubwordOracle Oracle, class Merge>
AnyWord merge_up(Oracle& oracle, std::span<const std::uint32_t> counts, const MergeTree& tree,
                 const Merge& merge) {
  return merge_below(2 * counts.size() - 2, oracle, counts, tree, merge).take_word();
}

template <class Merge>
[[gnu::always_inline]] inline void take_letters(Merge& merge, Side side, std::size_t count) {
  for (; count > 0; --count) merge.take(side);
}

}  // namespace wordrec::strategy
