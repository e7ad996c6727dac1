#pragma once

#include "strategies/subword/merge_tree.hpp"

namespace wordrec::strategy {

/// After Skiena and Sundaram: for each letter of the shorter word u, gallop for the letters of v before it.
/// A gallop to g costs at most g + 2, so a merge costs at most 2 |u| + |v|.
struct SubwordSkiena {
  static constexpr StrategyInfo info{.name = "subword-skiena",
                                     .model = Model::subword,
                                     .bound = "floor(3*n*ceil(log2(k))/2)+2*k*(1+floor(log2(n+1)))",
                                     .source = "after Skiena and Sundaram 1995"};

  static Bound bound(std::size_t n, std::size_t k) {
    return 3 * n * ceil_log2(k) / 2 + letter_counts_bound(n, k);
  }

  template <SubwordOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    return merge_up(oracle, count_letters(oracle, k), balanced_tree(k), merge_by_gallops<Oracle>);
  }

 private:
  template <SubwordOracle Oracle>
  static Projection merge_by_gallops(Oracle& oracle, const Projection& u, const Projection& v) {
    if (u.size() > v.size()) return merge_by_gallops(oracle, v, u);
    auto merge = oracle.merge(u, v);
    while (merge.remaining(Side::left) > 0) {
      take_letters(merge, Side::right, gallop(merge.remaining(Side::right), [&](std::size_t count) {
                     return merge.ask(Side::right, count);
                   }));
      merge.take(Side::left);
    }
    return merge.finish();
  }
};

}  // namespace wordrec::strategy
