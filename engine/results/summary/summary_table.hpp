#pragma once

#include <optional>
#include <span>

#include "wordrec/batch.hpp"

namespace wordrec {

/// Writes a table a field at a time. Unlike RowWriter, it takes users' text as the names of columns.
class SummaryTable {
 public:
  /// A name that an earlier column has gets a '_' added.
  SummaryTable(TableFormat format, std::span<const std::string> names);

  void text(std::string_view value);
  /// The value of a key. JSON has it as a number, or as a truth value, if its column is one of ours with
  /// such.
  void label(std::string_view column, std::string_view value);
  void number(std::uint64_t value) { add(std::to_string(value)); }
  /// With up to six decimals, and none that are zero.
  void figure(std::optional<double> value);

  [[nodiscard]] std::string finish() { return std::move(text_); }

 private:
  void add(std::string_view field);

  TableFormat format_;
  std::vector<std::string> heads_;
  std::size_t column_ = 0;
  std::string text_;
};

}  // namespace wordrec
