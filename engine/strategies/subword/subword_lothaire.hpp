#pragma once

#include "strategies/pairs.hpp"
#include "strategies/subword/merge_tree.hpp"

namespace wordrec::strategy {

/// After Lothaire: only queries a^i b^j. With z zeros still to place, 1^(i+1) 0^z is a subword iff the next
/// one comes before the next zero. That walks through each pair's projection at one query per letter.
struct SubwordLothaire {
  static constexpr StrategyInfo info{.name = "subword-lothaire",
                                     .model = Model::subword,
                                     .bound = "(k-1)*n+2*k*(1+floor(log2(n+1)))",
                                     .source = "after Lothaire 1983, chapter 6",
                                     .work = {.per_pair = 100, .per_block = 6, .per_choice = 3}};

  static Bound bound(std::size_t n, std::size_t k) { return (k - 1) * n + letter_counts_bound(n, k); }

  template <SubwordOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    return merge_pairs(oracle, count_letters(oracle, k), [&](const LetterPair& pair, const auto& deliver) {
      auto staircase = oracle.staircase(pair.zero, pair.one);
      auto blocks = Buffer<std::uint32_t>::filled(pair.ones + 1, 0);
      std::size_t ones = 0;
      std::uint32_t zeros_left = pair.zeros;
      while (ones < pair.ones && zeros_left > 0) {
        const std::uint32_t is_zero = staircase.ask(ones + 1, zeros_left) ? 0 : 1;
        blocks[ones] += is_zero;
        zeros_left -= is_zero;
        ones += 1 - is_zero;
      }
      blocks[ones] += zeros_left;
      deliver(blocks.view());
    });
  }
};

}  // namespace wordrec::strategy
