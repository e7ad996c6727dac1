#pragma once

#include "game/registry.hpp"
#include "pipeline/batch.hpp"
#include "support/parallel.hpp"

namespace wordrec {

struct RunOptions {
  std::vector<const BuiltinStrategy*> strategies;
  TableFormat format = TableFormat::tsv;
  bool timing = false;
  bool with_map = false;  ///< A column for it.
  bool with_words = false;
  bool with_trace = false;
  /// Whether the record number alone does not tell the words of a trace apart.
  bool trace_names_words = false;
};

/// Plays each strategy against each word: the rows of `run` and `sweep`.
class RunJob final : public Job {
 public:
  explicit RunJob(RunOptions options);

  [[nodiscard]] std::string header() const override { return layout_.header(); }
  [[nodiscard]] TableFormat format() const override { return options_.format; }
  [[nodiscard]] std::string settings() const override;
  /// More threads hold more parts of a word at once.
  [[nodiscard]] std::size_t bytes_per_letter() const override { return thread_count() <= 8 ? 24 : 32; }
  void process(Batch& batch, Product& product, ProgressReporter reporter) const override;
  void trace(Batch& batch, const Product& product, Output& output) const override;

 private:
  class Worker;

  RunOptions options_;
  TableLayout layout_;
};

}  // namespace wordrec
