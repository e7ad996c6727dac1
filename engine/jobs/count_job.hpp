#pragma once

#include "pipeline/batch.hpp"

namespace wordrec {

struct CountOptions {
  std::vector<std::string> patterns;  ///< In UTF-8.
  std::optional<std::size_t> deck;    ///< Instead: all patterns of this length.
  TableFormat format = TableFormat::tsv;
  bool timing = false;
  bool with_map = false;
  std::optional<std::size_t> alphabet_size;  ///< If all words have the same.
};

/// Counts subwords in each word: the rows of `count`.
class CountJob final : public Job {
 public:
  /// @throws LimitError if the deck is too large for every word.
  explicit CountJob(CountOptions options);

  [[nodiscard]] std::string header() const override { return layout_.header(); }
  [[nodiscard]] TableFormat format() const override { return options_.format; }
  [[nodiscard]] std::string settings() const override;
  [[nodiscard]] std::size_t words_per_batch() const override;
  [[nodiscard]] std::size_t bytes_per_letter() const override { return 3; }
  [[nodiscard]] std::optional<std::string> doubt_about(const Coding& coding) const override;
  void process(Batch& batch, Product& product, ProgressReporter reporter) const override;

 private:
  class Worker;

  CountOptions options_;
  TableLayout layout_;
  std::vector<std::u32string> pattern_letters_;
  std::vector<std::string> pattern_fields_;
};

/// The words of a file, as patterns. @throws InputError
[[nodiscard]] std::vector<std::string> read_patterns(const std::string& path, const Warn& warn);

}  // namespace wordrec
