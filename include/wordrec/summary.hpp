#pragma once

#include <memory>

#include "wordrec/batch.hpp"
#include "wordrec/rows.hpp"

namespace wordrec {

struct SummaryOptions {
  /// From "strategy", "alphabet_size", "length", "map", "model", "file" and "tuple". None means strategy, map
  /// and tuple (if some row has one), alphabet_size and length.
  std::vector<std::string> by = {};
  /// Bins the lengths: a width, "log2" or "log10". A bin shows as its least length.
  std::string bin = "1";
  /// In place of both: a row for each alphabet, and a column for each strategy. Only table() gives that.
  bool pivot = false;
};

/// Statistics for groups of rows, in bounded memory. Use it from one thread at a time.
class Summary {
 public:
  /// @throws UsageError
  explicit Summary(const SummaryOptions& options = {});
  Summary(Summary&& other) noexcept;
  Summary& operator=(Summary&& other) noexcept;
  ~Summary();

  /// @throws LimitError past 500,000 groups.
  void add(const RunRow& row);
  /// Adds the rows of a table that run() wrote, in any format. @throws InputError too.
  void add_file(const std::string& path, const Control& control = {});
  void add_input(const Input& input, const Control& control = {});

  /// In the order of the keys, with numbers ascending and texts as they first appeared.
  /// @throws UsageError for a pivot.
  [[nodiscard]] std::vector<SummaryRow> rows() const;
  /// The same as the text of a table.
  [[nodiscard]] std::string table(TableFormat format) const;

  /// Whether the default groups are of little use here, since lengths differ and most groups have one word.
  [[nodiscard]] bool is_too_fine() const;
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
