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

  struct Entry {
    std::uint32_t count;
    Letter letter;
  };
  /// The letters that occur.
  [[nodiscard]] std::span<const Entry> commonest_first() const { return commonest_first_.view(); }
  /// The sums of the blocks added so far for the pairs in which a letter is `one`. @pre it is not the
  /// commonest.
  [[nodiscard]] std::span<const std::uint32_t> gaps(Entry entry) const {
    return gaps_.view().subspan(first_gap_[entry.letter], entry.count + 1);
  }

 private:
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

template <CountOracle Oracle>
Buffer<std::uint32_t> ask_letter_counts(Oracle& oracle, std::size_t k) {
  Buffer<std::uint32_t> counts(k);
  for (std::size_t letter = 0; letter < k; ++letter) {
    counts[letter] = static_cast<std::uint32_t>(oracle.ask_letter(static_cast<Letter>(letter)));
  }
  return counts;
}

/// Has solve(queries, pair) fill the guess of each pair.
template <CountOracle Oracle, class Solve>
Letters solve_pairs(Oracle& oracle, std::span<const std::uint32_t> counts, const Solve& solve) {
  return merge_pairs(oracle, counts, [&](const LetterPair& pair, const auto& deliver) {
    auto queries = oracle.pair(pair.zero, pair.one);
    solve(queries, pair);
    deliver(queries.guess());
  });
}

/// The frame of most count strategies: ask each letter's count, and then solve the pairs.
template <CountOracle Oracle, class Solve>
Letters solve_by_counts(Oracle& oracle, std::size_t k, const Solve& solve) {
  return solve_pairs(oracle, ask_letter_counts(oracle, k).view(), solve);
}

}  // namespace wordrec::strategy
