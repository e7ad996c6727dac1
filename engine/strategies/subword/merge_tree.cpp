#include "strategies/subword/merge_tree.hpp"

#include <functional>
#include <queue>

namespace wordrec::strategy {
namespace {

std::size_t add_balanced(MergeTree& tree, std::size_t k, std::size_t first, std::size_t size) {
  if (size == 1) return first;
  const std::size_t left = add_balanced(tree, k, first, size / 2);
  const std::size_t right = add_balanced(tree, k, first + size / 2, size - size / 2);
  tree.push_back({left, right});
  return k + tree.size() - 1;
}

}  // namespace

MergeTree balanced_tree(std::size_t k) {
  MergeTree tree;
  add_balanced(tree, k, 0, k);
  return tree;
}

MergeTree huffman_tree(std::span<const std::uint32_t> counts) {
  using Weighted = std::pair<std::size_t, std::size_t>;
  std::priority_queue<Weighted, std::vector<Weighted>, std::greater<>> lightest;
  for (std::size_t letter = 0; letter < counts.size(); ++letter) lightest.emplace(counts[letter], letter);
  MergeTree tree;
  while (lightest.size() > 1) {
    const Weighted first = lightest.top();
    lightest.pop();
    const Weighted second = lightest.top();
    lightest.pop();
    lightest.emplace(first.first + second.first, counts.size() + tree.size());
    tree.push_back({first.second, second.second});
  }
  return tree;
}

MergeTree huffman_tree_of(std::span<const WideLetter> letters, std::span<const std::uint32_t> counts) {
  std::vector<std::uint32_t> own_counts(letters.size());
  std::ranges::transform(letters, own_counts.begin(), [&](WideLetter letter) { return counts[letter]; });
  MergeTree tree = huffman_tree(own_counts);
  for (auto& sides : tree) {
    for (std::size_t& node : sides)
      node = node < letters.size() ? letters[node] : node - letters.size() + counts.size();
  }
  return tree;
}

}  // namespace wordrec::strategy
