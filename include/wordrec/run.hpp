#pragma once

// The batch engine: what `wordrec run`, `sweep`, `count` and `summary` do, for programs.

#include "wordrec/batch.hpp"
#include "wordrec/error.hpp"
#include "wordrec/rows.hpp"
#include "wordrec/summary.hpp"

namespace wordrec {

struct RunOptions {
  /// Names of built-in strategies. "all" stands for each that is sure to take the alphabet.
  std::vector<std::string> strategies = {"count", "subword", "factor"};
  /// These come after them. Several threads may call the same one at once, on different words.
  std::vector<const Strategy*> own_strategies = {};
  bool timing = false;
  /// As in PlayOptions.
  std::uint64_t max_work = default_max_work;
  bool whole_answers = false;
  /// Also plays each word as so many shuffles. They have its counts of all factors of up to `shuffle_keeps`
  /// letters, and depend only on that, the seed, the word and their number. `verified` covers them too.
  std::uint64_t shuffles = 0;
  std::size_t shuffle_keeps = 1;
  std::uint64_t seed = 1;
};

inline constexpr std::uint64_t most_shuffles = 1'000'000;

/// Plays each strategy against each word, on many threads, and hands the rows to `on_row` in order. A row
/// lasts until `on_row` returns. After an error in the input, the rows before it have all been handed over.
/// @throws UsageError before any work; InputError or LimitError with the place of the word; Cancelled.
/// @par Cost     Memory is bounded, however many words there are. A slow `on_row` slows the reading.
/// @par Example  run(Words::of({"GATTACA"}), {{"count"}}, on_row) gives one row, with 27 queries.
BatchReport run(const Corpus& corpus, const RunOptions& options,
                const std::function<void(const RunRow&)>& on_row, const Control& control = {});

/// The same, but writes the rows to a table, with checkpoints.
BatchReport run(const Corpus& corpus, const RunOptions& options, const TableFile& table,
                const Control& control = {});

struct CountOptions {
  /// In UTF-8. They are folded and recoded as the words are.
  std::vector<std::string> patterns;
  /// Instead: all patterns of this length over each word's alphabet, in lexicographic order.
  std::optional<std::size_t> deck = std::nullopt;
  bool timing = false;
};

/// Counts each pattern as a scattered subword of each word. In all else it is as run().
/// @par Example  count(Words::of({"abbab"}), {{"ab"}}, on_row) gives one row, with the count 4.
BatchReport count(const Corpus& corpus, const CountOptions& options,
                  const std::function<void(const CountRow&)>& on_row, const Control& control = {});
BatchReport count(const Corpus& corpus, const CountOptions& options, const TableFile& table,
                  const Control& control = {});

/// Hands over the rows of a table that run() or count() wrote, in any format, to the callback for its kind.
/// The rows have no `phases`. Returns the names of the table's columns.
/// @throws InputError with the line, if the table is damaged or of another kind; Cancelled.
std::vector<std::string> read_results(const std::string& path,
                                      const std::function<void(const RunRow&)>& on_run_row,
                                      const std::function<void(const CountRow&)>& on_count_row,
                                      const Control& control = {});
std::vector<std::string> read_results(const Input& input,
                                      const std::function<void(const RunRow&)>& on_run_row,
                                      const std::function<void(const CountRow&)>& on_count_row,
                                      const Control& control = {});

}  // namespace wordrec
