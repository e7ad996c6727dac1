#pragma once

// A word from its projections on all pairs of letters (the paper's Corollary 2.6).

#include <span>

#include "oracles/count/count_oracle.hpp"
#include "strategies/common.hpp"

namespace wordrec::strategy {

/// Two letters that both occur. `one` is the rarer, or on a tie the later.
struct LetterPair {
  Letter zero, one;
  std::uint32_t zeros, ones;

  [[nodiscard]] std::size_t length() const { return std::size_t{zeros} + ones; }
};

/// An occurrence's position is the sum, over all letters, of those before it in the pair projections. So
/// the blocks of the pairs in which a letter is `one` add up to its gaps among all commoner letters, and the
/// word is built by inserting the letters from the commonest on.
class PairMerger {
 public:
  explicit PairMerger(std::span<const std::uint32_t> counts);

  /// In lexicographic order.
  [[nodiscard]] std::span<const LetterPair> pairs() const { return pairs_.view(); }
  /// Takes the m + 1 block lengths of a pair. @throws OracleError unless they hold all its zeros.
  void add(const LetterPair& pair, std::span<const std::uint32_t> blocks);
  [[nodiscard]] Letters word() const;

 private:
  struct Entry {
    std::uint32_t count;
    Letter letter;
  };

  Buffer<Entry> commonest_first_;
  Buffer<LetterPair> pairs_;
  Buffer<std::size_t> first_gap_;
  Buffer<std::uint32_t> gaps_;
};

/// Calls solve(pair, deliver) for each pair, which must call deliver(blocks) once.
template <GameOracle Oracle, class Solve>
Letters merge_pairs(Oracle& oracle, std::span<const std::uint32_t> counts, const Solve& solve) {
  PairMerger merger(counts);
  // At most k pairs at a time, so that their memory stays linear in n on any number of threads.
  oracle.for_each(merger.pairs().size(), counts.size(), [&](std::size_t index) {
    const LetterPair pair = merger.pairs()[index];
    solve(pair, [&](std::span<const std::uint32_t> blocks) {
      oracle.one_at_a_time([&] { merger.add(pair, blocks); });
    });
  });
  return merger.word();
}

/// The frame of the count strategies: ask each letter's count, then have solve(queries, pair) fill the
/// guess for each pair.
template <CountOracle Oracle, class Solve>
Letters solve_by_counts(Oracle& oracle, std::size_t k, const Solve& solve) {
  Buffer<std::uint32_t> counts(k);
  for (std::size_t letter = 0; letter < k; ++letter) {
    counts[letter] = static_cast<std::uint32_t>(oracle.ask_letter(static_cast<Letter>(letter)));
  }
  return merge_pairs(oracle, counts.view(), [&](const LetterPair& pair, const auto& deliver) {
    auto queries = oracle.pair(pair.zero, pair.one);
    solve(queries, pair);
    deliver(queries.guess());
  });
}

}  // namespace wordrec::strategy
