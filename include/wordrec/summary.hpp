#pragma once

#include <memory>

#include "wordrec/batch.hpp"
#include "wordrec/rows.hpp"

namespace wordrec {

struct SummaryOptions {
  /// Any columns of the rows or of the sample sheet, or "table". None means strategy, map and tuple (if some
  /// row has one), alphabet_size and length.
  std::vector<std::string> by = {};
  /// Bins the lengths: a width, "log2" or "log10". A bin shows as its least length.
  std::string bin = "1";
  /// Gives a row for each alphabet, and a column for each strategy. The keys then stand in for "file". Only
  /// table() gives that.
  bool pivot = false;
  /// The unit of a pivot: "letter" (if it is empty), "input-letter", "bit", "word" or "shuffled".
  std::string per = {};
  /// The path of a TSV or CSV with a column "file" or "table". Its other columns join the rows.
  std::string samples = {};
};

/// Statistics for groups of rows, in bounded memory. Use it from one thread at a time.
class Summary {
 public:
  /// @throws UsageError; InputError for a bad sample sheet.
  explicit Summary(const SummaryOptions& options = {});
  Summary(Summary&& other) noexcept;
  Summary& operator=(Summary&& other) noexcept;
  ~Summary();

  /// Its table has the name "rows". @throws LimitError past 500,000 groups; UsageError if a key is no column;
  /// InputError if the sample sheet lacks its file.
  void add(const RunRow& row);
  /// Adds the rows of a table that run() wrote, in any format, on all threads. @throws InputError too.
  void add_file(const std::string& path, const Control& control = {});
  void add_input(const Input& input, const Control& control = {});

  /// In the order of the keys, with numbers ascending and texts as they first appeared.
  /// @throws UsageError for a pivot.
  [[nodiscard]] std::vector<SummaryRow> rows() const;
  /// The same as the text of a table. @throws UsageError if no row has the unit of a pivot.
  [[nodiscard]] std::string table(TableFormat format) const;

  /// Whether the default groups are of little use here, since lengths differ and most groups have one word.
  [[nodiscard]] bool is_too_fine() const;
  /// Whether a pivot has several tuples and no unit was chosen. Queries per letter do not compare those.
  [[nodiscard]] bool needs_unit() const;
  /// Warnings about the rows so far, such as that some came twice, or that strategies played different words.
  [[nodiscard]] std::vector<std::string> doubts(const OptionSpeller& spell = nullptr) const;
  /// Rows that were added although they were not verified.
  [[nodiscard]] std::uint64_t unverified() const;
  /// How far medians and percentiles may be off, as a share. It is 0 up to some three million distinct
  /// counts.
  [[nodiscard]] double quantile_error() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace wordrec
