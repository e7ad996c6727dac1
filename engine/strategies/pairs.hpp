#pragma once

// A word from its projections on all pairs of letters (the paper's Corollary 2.6).

#include <cassert>
#include <span>

#include "oracles/count/count_oracle.hpp"
#include "strategies/common.hpp"
#include "strategies/small_gaps.hpp"

namespace wordrec::strategy {

/// Two letters that both occur. `one` is the rarer, or on a tie the later.
struct LetterPair {
  WideLetter zero, one;
  std::uint32_t zeros, ones;

  [[nodiscard]] std::size_t length() const { return std::size_t{zeros} + ones; }
};

/// An occurrence's position is the sum, over all letters, of those before it in the pair projections. So
/// the blocks of the pairs in which a letter is `one` add up to its gaps among all commoner letters, and the
/// word is built by inserting the letters from the commonest on.
class PairMerger {
 public:
  /// Without `shows_gaps`, only word() may read what was added, and a long word takes a quarter of the
  /// memory.
  explicit PairMerger(std::span<const std::uint32_t> counts, bool shows_gaps = true);

  [[nodiscard]] std::size_t pair_count() const { return present_.size() * (present_.size() - 1) / 2; }
  /// Visits the pairs from number `begin` to before `end`, in lexicographic order. A table of them could take
  /// terabytes.
  template <class Visit>
  void for_each_pair(std::size_t begin, std::size_t end, const Visit& visit) const {
    const std::size_t k = present_.size();
    const auto pairs_before = [k](std::size_t first) { return first * (2 * k - first - 1) / 2; };
    std::size_t first =
        begin == 0 ? 0 : bisect(0, k - 2, [&](std::size_t row) { return pairs_before(row) <= begin; });
    for (std::size_t second = first + 1 + begin - pairs_before(first); begin < end; ++begin) {
      const bool swaps = present_[first].count < present_[second].count;
      const Entry zero = present_[swaps ? second : first];
      const Entry one = present_[swaps ? first : second];
      visit(LetterPair{zero.letter, one.letter, zero.count, one.count});
      if (++second == k) second = ++first + 1;
    }
  }
  /// Frees the memory for the pairs, for a strategy that adds none. Only the letters and their counts stay.
  void drop_pairs() { gaps_ = {}; }
  /// Takes the m + 1 block lengths of a pair. @throws OracleError unless they hold all its zeros.
  void add(const LetterPair& pair, std::span<const std::uint32_t> blocks);
  [[nodiscard]] AnyWord word();
  /// On so many of the commonest letters, whose pairs must all have been added.
  [[nodiscard]] WideLetters projection(std::size_t letters) const;
  /// Whether all pairs take too little time to share out.
  [[nodiscard]] bool is_small() const {
    return gaps_.size() < 1000 && small_gaps_.empty() && present_.size() <= 32 &&
           (present_.empty() || commonest_first_[0].count < 1000);
  }

  struct Entry {
    std::uint32_t count;
    WideLetter letter;
  };
  /// The letters that occur.
  [[nodiscard]] std::span<const Entry> commonest_first() const { return commonest_first_.view(); }
  /// For each occurrence of a letter, how many letters the pairs added so far have before it. @pre as for
  /// gaps()
  [[nodiscard]] Buffer<std::uint32_t> places(Entry entry) const;
  /// The sums of the blocks added so far for the pairs in which a letter is `one`. @pre it is not the
  /// commonest.
  [[nodiscard]] std::span<const std::uint32_t> gaps(Entry entry) const {
    assert(entry.letter != commonest_first_[0].letter);
    return gaps_.view().subspan(first_gap_[entry.letter], entry.count + 1);
  }

 private:
  /// A letter at a place of the projection on some letters.
  struct Placed {
    std::uint32_t place;
    WideLetter letter;
  };

  [[nodiscard]] Letters narrow_word();
  /// The occurrences of some neighbours in rank, placed among themselves and all commoner letters.
  [[nodiscard]] Buffer<Placed> place_letters(std::size_t first, std::size_t end) const;

  Buffer<Entry> present_, commonest_first_;
  Buffer<std::size_t> first_gap_;
  Buffer<std::uint32_t> gaps_;
  std::vector<SmallGaps> small_gaps_;  ///< For each letter, if they stand in for `gaps_`.
};

/// Calls part(begin, end) for ranges that make up 0..count-1, at most `lanes` at a time. Single items would
/// be too small a task where there are millions, or where a range needs `least` to be worth a thread.
template <GameOracle Oracle, class Part>
void for_each_range(Oracle& oracle, std::size_t count, std::size_t lanes, const Part& part,
                    std::size_t least = 1) {
  constexpr std::size_t most_ranges = 512;
  const std::size_t size = std::max(least, std::min<std::size_t>(ceil_div(count, most_ranges), 4096));
  if (least > 1 && count <= least) return part(0, count);
  oracle.for_each(ceil_div(count, size), lanes,
                  [&](std::size_t index) { part(index * size, std::min(count, (index + 1) * size)); });
}

/// Calls solve(pair, deliver) for each pair, which must call deliver(blocks) once.
template <GameOracle Oracle, class Solve>
AnyWord merge_pairs(Oracle& oracle, std::span<const std::uint32_t> counts, const Solve& solve) {
  PairMerger merger(counts, false);
  const auto solve_pair = [&](const LetterPair& pair) {
    solve(pair, [&](std::span<const std::uint32_t> blocks) {
      oracle.one_at_a_time(pair.one, [&] { merger.add(pair, blocks); });
    });
  };
  if (merger.is_small()) {
    merger.for_each_pair(0, merger.pair_count(), solve_pair);
  } else {
    // At most k pairs at a time, so that their memory stays linear in n on any number of threads.
    for_each_range(oracle, merger.pair_count(), counts.size(),
                   [&](std::size_t begin, std::size_t end) { merger.for_each_pair(begin, end, solve_pair); });
  }
  return merger.word();
}

template <CountOracle Oracle>
Buffer<std::uint32_t> ask_letter_counts(Oracle& oracle, std::size_t k) {
  Buffer<std::uint32_t> counts(k);
  for (std::size_t letter = 0; letter < k; ++letter) {
    counts[letter] = static_cast<std::uint32_t>(oracle.ask_letter(static_cast<WideLetter>(letter)));
  }
  return counts;
}

/// Has solve(queries, pair) fill the guess of each pair.
template <CountOracle Oracle, class Solve>
AnyWord solve_pairs(Oracle& oracle, std::span<const std::uint32_t> counts, const Solve& solve) {
  return merge_pairs(oracle, counts, [&](const LetterPair& pair, const auto& deliver) {
    auto queries = oracle.pair(pair.zero, pair.one);
    solve(queries, pair);
    deliver(queries.guess());
  });
}

/// The frame of most count strategies: ask each letter's count, and then solve the pairs.
template <CountOracle Oracle, class Solve>
AnyWord solve_by_counts(Oracle& oracle, std::size_t k, const Solve& solve) {
  return solve_pairs(oracle, ask_letter_counts(oracle, k).view(), solve);
}

}  // namespace wordrec::strategy
