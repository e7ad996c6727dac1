#pragma once

#include "jobs/corpus_shape.hpp"
#include "jobs/place.hpp"
#include "kernel/subwords/pattern_set.hpp"
#include "wordrec/run.hpp"

namespace wordrec {

/// CountOptions, checked and made ready for use.
struct CountPlan {
  /// @throws UsageError, LimitError
  CountPlan(const CountOptions& own_options, const CorpusShape& shape);

  /// A job that lacks only `process`.
  [[nodiscard]] Job job() const;

  const CountOptions& options;
  std::vector<std::u32string> patterns;
  /// Where letters are bytes: the patterns for a word that is text in UTF-8, if any of them differs there.
  std::vector<std::u32string> patterns_in_utf8;
  std::size_t words_per_batch;

 private:
  [[nodiscard]] std::optional<std::string> doubt_about(const Coding& coding) const;

  bool may_have_line_ends_;
  std::vector<std::size_t> tuples_;
};

/// Counts the patterns of a plan in one word after another. Not for several threads.
class WordCounter {
 public:
  explicit WordCounter(const CountPlan& plan) : plan_(plan) {}

  void count(const Item& item, ProgressReporter reporter);

  /// One for each pattern, in order. They last until the next word, and may be moved from.
  [[nodiscard]] std::vector<mpz_class>& counts() { return counts_; }
  [[nodiscard]] double seconds() const { return seconds_; }

 private:
  void count_patterns(const Item& item, ProgressReporter reporter);
  void count_in_wide_word(const Item& item, ProgressReporter reporter);
  void rank_patterns(const Item& item, const std::vector<std::u32string>& patterns);
  [[nodiscard]] const std::vector<std::u32string>& patterns_for(const Item& item) const;
  /// Puts the patterns into so many sets, but for those that are better counted alone.
  void make_sets(std::size_t count);

  const CountPlan& plan_;
  const Coding* coding_ = nullptr;
  const std::vector<std::u32string>* ranked_ = nullptr;
  OwnedSpelling alphabet_;
  /// Nothing for a pattern with a letter that is not in the word's alphabet, which does not occur.
  std::vector<std::optional<Word>> patterns_;
  std::vector<kernel::PatternSet> sets_;
  std::vector<std::size_t> alone_;
  std::size_t sets_wanted_ = 0;
  std::vector<mpz_class> counts_;
  double seconds_ = 0;
};

/// Spells the patterns of a deck, in lexicographic order.
class DeckPatterns {
 public:
  DeckPatterns(Spelling alphabet, std::size_t length) : alphabet_(alphabet), pattern_(length, 0) {}

  /// The text lasts until the next call.
  [[nodiscard]] std::string_view next();

 private:
  Spelling alphabet_;
  Word pattern_;
  Text text_;
};

}  // namespace wordrec
