#pragma once

#include "pipeline/batch.hpp"
#include "pipeline/progress.hpp"

namespace wordrec {

struct PipelineOptions {
  /// For the words in flight. One word that needs more runs alone.
  std::uint64_t max_memory = UINT64_MAX;
  Warn warn;
  /// A word that may need more is an error.
  std::uint64_t most_for_a_word = UINT64_MAX;
  /// The source is not read any further.
  std::uint64_t most_words = UINT64_MAX;
};

struct PipelineResult {
  Totals totals;
  /// The part of that which an earlier run had done.
  Totals resumed;
  /// Spent in the two stages that take one batch at a time.
  double reading_seconds = 0, writing_seconds = 0;
};

/// Reads batches, works on many at once in the current oneTBB arena, and writes their rows in order.
/// An error comes after the rows before it, whatever the number of threads.
PipelineResult run_pipeline(WordSource& source, const Job& job, Sink& sink, const PipelineOptions& options,
                            Progress& progress);

}  // namespace wordrec
