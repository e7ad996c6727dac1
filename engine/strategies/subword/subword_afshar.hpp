#pragma once

#include "strategies/subword/merge_tree.hpp"

namespace wordrec::strategy {

/// After Afshar, Amir, Goodrich and Matias, for any word: all letter counts, then merges at one query a
/// letter.
struct SubwordAfshar {
  static constexpr StrategyInfo info{.name = "subword-afshar",
                                     .model = Model::subword,
                                     .bound = "n*ceil(log2(k))+2*k*(1+floor(log2(n+1)))",
                                     .source = "after Afshar et al. 2020"};

  static Bound bound(std::size_t n, std::size_t k) { return n * ceil_log2(k) + letter_counts_bound(n, k); }

  template <SubwordOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    return merge_up(oracle, count_letters(oracle, k), balanced_tree(k), merge_by_letters<Oracle>);
  }
};

}  // namespace wordrec::strategy
