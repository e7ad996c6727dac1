#pragma once

#include <array>

#include "oracles/subword/subword_oracle.hpp"
#include "strategies/common.hpp"

namespace wordrec::strategy {

/// Lemma 3.2: at most 2 (1 + floor(log(n + 1))) queries.
template <SubwordOracle Oracle>
std::size_t count_letter(Oracle& oracle, WideLetter letter) {
  return gallop(SIZE_MAX / 2, [&](std::size_t exponent) { return oracle.ask_power(letter, exponent); });
}

/// Same as `yes ? Side::left : Side::right`, without a branch that would be mispredicted half the time.
inline Side left_if(bool yes) { return static_cast<Side>(!yes); }

/// The paper's Algorithm 2. With p a prefix of the merged word, p u_i v[j..] is a subword iff u_i comes next.
template <SubwordOracle Oracle>
[[gnu::noinline, gnu::flatten]] Projection merge_by_letters(Oracle& oracle, const Projection& u,
                                                            const Projection& v) {
  auto merge = oracle.merge(u, v);
  // Each step takes one letter, so this many steps need no test for the end of a side.
  while (std::size_t steps = std::min(merge.remaining(Side::left), merge.remaining(Side::right))) {
    for (; steps > 0; --steps) merge.take(left_if(merge.ask(Side::left, 1)));
  }
  return merge.finish();
}

/// The paper's Algorithm 3: the same for a letter whose count is not known, so it ends with a no.
template <SubwordOracle Oracle>
[[gnu::noinline, gnu::flatten]] Projection insert_letter(Oracle& oracle, WideLetter letter,
                                                         const Projection& u) {
  auto merge = oracle.insertion(letter, u);
  while (merge.remaining(Side::right) > 0) merge.take(left_if(merge.ask(Side::left, 1)));
  while (merge.ask(Side::left, 1)) merge.take(Side::left);
  return merge.finish();
}

/// Richomme and Rosenfeld, Theorem 3.1: solve each half of the alphabet, and merge at one query per letter.
struct Subword {
  static constexpr StrategyInfo info{.name = "subword",
                                     .model = Model::subword,
                                     .bound = "n*ceil(log2(k))+k*(2+floor(log2(n+1)))",
                                     .source = "Richomme and Rosenfeld 2023, section 3"};

  static Bound bound(std::size_t n, std::size_t k) {
    return k == 1 ? 2 * (1 + floor_log2(n + 1)) : n * ceil_log2(k) + k * (2 + floor_log2(n + 1));
  }

  template <SubwordOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    return project(oracle, 0, k).take_word();
  }

 private:
  template <SubwordOracle Oracle>
  static Projection project(Oracle& oracle, std::size_t first, std::size_t k) {
    const auto last = static_cast<WideLetter>(first + k - 1);
    if (k == 1) return oracle.run(last, count_letter(oracle, last));
    if (k <= 3) return insert_letter(oracle, last, project(oracle, first, k - 1));
    std::array<Projection, 2> halves;
    oracle.both([&](std::size_t half) {
      halves[half] = half == 0 ? project(oracle, first, k / 2) : project(oracle, first + k / 2, k - k / 2);
    });
    return merge_by_letters(oracle, halves[0], halves[1]);
  }
};

}  // namespace wordrec::strategy
