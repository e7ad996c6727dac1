#pragma once

#include <chrono>

#include "pipeline/checkpoint.hpp"
#include "pipeline/pipeline.hpp"

namespace wordrec {

/// The last stage of the pipeline. It owns the outputs and their checkpoint.
class CheckpointedWriter {
 public:
  /// With --resume, moves `source` past the finished words.
  CheckpointedWriter(WordSource& source, const Job& job, const PipelineOptions& options);

  /// `digest` is that of the source after this batch, and `share` how much of it had been given out.
  void write(Batch& batch, const Product& product, std::uint64_t digest, std::optional<double> share);
  /// The rows before an error, for an output that is read as it comes.
  void write_last_rows(const Product& product);
  void finish();
  /// After an error. Keeps the finished work if it is worth a --resume.
  void abandon(bool input_is_good);

  [[nodiscard]] const Totals& totals() const { return state_.totals; }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] bool resume();
  void write_rows(std::string_view rows);
  void check_trace_size(std::optional<double> share) const;
  void save_if_due();
  [[nodiscard]] bool is_long_run() const { return Clock::now() - started_ > std::chrono::seconds(20); }

  WordSource& source_;
  const Job& job_;
  const PipelineOptions& options_;
  std::optional<Output> rows_, words_, trace_;
  std::vector<Output*> outputs_;
  std::string checkpoint_path_;  ///< Empty if some output cannot be resumed.
  Checkpoint state_;
  std::uint64_t shard_job_ = 0;
  bool has_header_ = false, resumed_ = false, saved_ = false, finished_ = false;
  Clock::time_point started_ = Clock::now(), next_save_ = started_;
};

}  // namespace wordrec
