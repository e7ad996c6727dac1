#pragma once

#include <gmpxx.h>

#include "support/threads/progress_reporter.hpp"
#include "wordrec/word.hpp"

namespace wordrec::kernel {

/// Counts many patterns in one pass over a word, sharing the work on their starts and on their ends.
///
/// An occurrence of x a y, with the letter a in its middle, is a place of a with an x before it and a y after
/// it. So its count is the sum over those places of C(before, x) * C(after, y). One trie keeps the first
/// factors up to date for all patterns, and another the second.
class PatternSet {
 public:
  /// Fewer patterns are quicker one by one.
  static constexpr std::size_t least_patterns = 48;
  [[nodiscard]] static bool takes(WordView pattern) { return pattern.size() >= 3 && pattern.size() <= 12; }

  struct Member {
    WordView pattern;
    std::size_t index;  ///< Of its count.
  };

  /// @pre it takes each pattern.
  explicit PatternSet(std::span<const Member> members);

  /// Whether its machine words are large enough for a word of this length.
  [[nodiscard]] bool can_count(std::size_t length) const;

  /// Sets counts[index] for each member. Thread-safe. @pre can_count(word.size())
  void count(WordView word, std::span<mpz_class> counts, ProgressReporter reporter) const;

 private:
  /// When a letter comes, `node` gains the count of `parent`. Node 0 is the empty word.
  struct Edge {
    std::uint32_t node, parent;
  };
  /// The nodes of a pattern, before and after its middle letter.
  struct Halves {
    std::uint32_t start, end;
    std::size_t index;
  };
  /// What to do at one letter. The longest words come first.
  struct Step {
    std::vector<Edge> starts, ends;
    std::vector<Halves> patterns;
    std::size_t first_sum = 0;
  };

  template <class Start, class End, class Sum>
  void count_in(WordView word, std::span<mpz_class> counts, ProgressReporter reporter) const;

  std::vector<Step> steps_;
  std::size_t start_nodes_ = 1, end_nodes_ = 1, size_, longest_ = 0;
};

}  // namespace wordrec::kernel
