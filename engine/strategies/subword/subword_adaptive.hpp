#pragma once

#include "strategies/subword/merge_tree.hpp"

namespace wordrec::strategy {

/// Ours. A Huffman tree makes the merges short, and an uneven merge asks about a group of letters at once, so
/// that yes and no stay about equally likely (Golomb's code; Hwang and Lin's merge).
///
/// A merge of N letters starts with a credit of 2 ceil(sqrt N), gains one for each letter placed and loses
/// one for each query. It asks for a group only when it can afford the worst case, so it asks at most N +
/// credit.
struct SubwordAdaptive {
  static constexpr StrategyInfo info{
      .name = "subword-adaptive",
      .model = Model::subword,
      .bound = "n*ceil(log2(k))+2*(k-1)*ceil(sqrt(n))+2*k*(1+floor(log2(n+1)))",
      .source = "wordrec"};

  static Bound bound(std::size_t n, std::size_t k) {
    return n * ceil_log2(k) + 2 * (k - 1) * ceil_sqrt(n) + letter_counts_bound(n, k);
  }

  template <SubwordOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    const std::vector<std::uint32_t> counts = count_letters_by_hints(oracle, k);
    return merge_up(oracle, counts, huffman_tree(counts), merge_by_groups<Oracle>);
  }

  template <SubwordOracle Oracle>
  static Projection merge_by_groups(Oracle& oracle, const Projection& u, const Projection& v) {
    auto merge = oracle.merge(u, v);
    std::size_t credit = 2 * ceil_sqrt(u.size() + v.size());
    while (merge.remaining(Side::left) > 0 && merge.remaining(Side::right) > 0) {
      const Side longer =
          merge.remaining(Side::left) >= merge.remaining(Side::right) ? Side::left : Side::right;
      const Side shorter = longer == Side::left ? Side::right : Side::left;
      std::size_t group = group_size(merge.remaining(longer), merge.remaining(shorter));
      if (group == 1 || credit < ceil_log2(group)) {
        merge.take(merge.ask(longer, 1) ? longer : shorter);
      } else if (merge.ask(longer, group)) {
        take_letters(merge, longer, group);
        credit += group - 1;
      } else {
        // The run has fewer than `group` letters. Short runs are likelier, so they get the short searches.
        while (group > 1) {
          const std::size_t power = std::bit_floor(group - 1);
          const std::size_t count = std::max(power / 2, group - power);
          const bool yes = merge.ask(longer, count);
          if (yes) take_letters(merge, longer, count);
          credit = credit - 1 + (yes ? count : 0);
          group = yes ? group - count : count;
        }
        merge.take(shorter);
      }
    }
    return merge.finish();
  }

 private:
  /// Letters tend to be about equally common, so each search starts from the largest count so far.
  template <SubwordOracle Oracle>
  static std::vector<std::uint32_t> count_letters_by_hints(Oracle& oracle, std::size_t k) {
    std::vector<std::uint32_t> counts(k);
    std::size_t largest = 0;
    for (std::size_t letter = 0; letter < k; ++letter) {
      const auto has = [&](std::size_t exponent) {
        return oracle.ask_power(static_cast<WideLetter>(letter), exponent);
      };
      std::size_t low = 0;
      std::size_t next = std::bit_ceil(largest + 1);
      while (has(next)) low = std::exchange(next, 2 * next);
      counts[letter] = static_cast<std::uint32_t>(bisect(low, next - 1, has));
      largest = std::max<std::size_t>(largest, counts[letter]);
    }
    return counts;
  }

  /// Golomb's parameter for runs of the longer side: about ln 2 times the ratio of the sides.
  static std::size_t group_size(std::size_t longer, std::size_t shorter) {
    const std::size_t scaled = 709 * longer - 140 * shorter;
    return scaled <= 1024 * shorter ? 1 : ceil_div(scaled, 1024 * shorter);
  }
};

}  // namespace wordrec::strategy
