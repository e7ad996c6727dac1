#pragma once

#include <chrono>

#include "pipeline/checkpoints/checkpoint.hpp"

namespace wordrec {

/// What a job's files hold besides its rows.
struct TableSpec {
  std::string header;
  /// The options that decide the rows.
  std::string settings;
  /// Writes the trace of a processed batch.
  std::function<void(Batch&, const BatchResult&, Output&)> trace = nullptr;
  /// The names of the caller's own strategies, of which the settings tell nothing more.
  std::vector<std::string_view> own_strategies = {};
  Output::Kind kind = Output::Kind::results;
};

/// Writes results to files, and keeps the checkpoint from which --resume goes on.
class CheckpointedWriter final : public Sink {
 public:
  /// With --resume, moves `source` past the finished words. `source` and `options` must outlive this.
  CheckpointedWriter(WordSource& source, TableSpec spec, const TableFile& options, Warn warn);

  void take(Batch& batch, BatchResult& result, std::uint64_t digest, std::optional<double> share) override;
  /// Only an output that is read as it comes gets them.
  void take_last_rows(const BatchResult& result) override;
  void finish() override;
  [[nodiscard]] double seconds_in_files() const override;
  /// Keeps the finished work if it is worth a --resume.
  void abandon(bool input_is_good) override;
  [[nodiscard]] const Totals& totals() const override { return state_.totals; }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] bool resume();
  /// What must happen before these rows go out.
  void prepare_rows(std::string_view rows);
  void write_rows(std::string_view rows);
  void check_trace_size(std::optional<double> share) const;
  void save_if_due();
  [[nodiscard]] bool is_long_run() const { return Clock::now() - started_ > std::chrono::seconds(20); }

  WordSource& source_;
  TableSpec spec_;
  const TableFile& options_;
  Warn warn_;
  std::optional<Output> rows_, words_, trace_;
  std::vector<Output*> outputs_;
  std::string checkpoint_path_;  ///< Empty if some output cannot be resumed.
  Checkpoint state_;
  std::uint64_t shard_job_ = 0;
  bool has_header_ = false, resumed_ = false, saved_ = false, finished_ = false;
  Clock::time_point started_ = Clock::now(), next_save_ = started_;
};

/// Those in the checkpoint of this table, or nothing if it has none. @throws InputError
[[nodiscard]] std::string settings_of_unfinished_run(const TableFile& table);

}  // namespace wordrec
