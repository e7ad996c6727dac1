#pragma once

#include "input/bytes/byte_source.hpp"
#include "results/tables/table_rows.hpp"

namespace wordrec {

/// Reads one of our tables back, a row at a time. @throws InputError throughout.
class TableReader {
 public:
  TableReader(const Input& input, const Warn& warn);

  /// The next row, which lasts until the one after it. Null at the end.
  [[nodiscard]] const TableRows* next();

  /// Before the first row, these are about the first header.
  [[nodiscard]] bool has(Column column) const { return !place_.header || place_.header->has(column); }
  [[nodiscard]] const TablePlace& place() const { return place_; }

 private:
  [[nodiscard]] TableRows::Line advance();
  /// Moves some whole lines to `lines_`. False at the end.
  [[nodiscard]] bool read_lines();

  TablePlace place_;
  Lookahead input_;
  Text lines_;
  std::unique_ptr<TableRows> rows_ = std::make_unique<TableRows>(place_, "");
};

}  // namespace wordrec
