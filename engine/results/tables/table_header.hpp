#pragma once

// How the lines of a table are cut into fields, also after R, pandas or a spreadsheet has saved it again.

#include <deque>
#include <span>

#include "output/table.hpp"

namespace wordrec {

/// Stands for any column that is none of ours.
inline constexpr auto other_column = static_cast<Column>(column_names.size());

/// People pad headers, and change their case.
[[nodiscard]] bool is_same_name(std::string_view first, std::string_view second);
[[nodiscard]] Column column_named(std::string_view name);

/// What the first line of a table says about the others. In JSON Lines, that is its first object.
struct TableHeader {
  /// Nothing if the line is no whole object, or its quotation marks are out of place.
  [[nodiscard]] static std::optional<TableHeader> of(std::string_view line);

  [[nodiscard]] bool has(Column column) const { return std::ranges::count(columns, column) > 0; }
  bool operator==(const TableHeader&) const = default;

  TableFormat format = TableFormat::tsv;
  char separator = '\t';
  /// As R does. Then quotes around a field do not mark its escapes, and a backslash may escape a quote.
  bool quotes_all = false;
  std::string line = {};  ///< Empty in JSON Lines.
  /// For each field.
  std::vector<std::string> names = {};
  std::vector<Column> columns = {};
};

/// The fields of one line of TSV or CSV after another.
class FieldSplitter {
 public:
  /// False if a quotation mark is out of place.
  [[nodiscard]] bool split(std::string_view line, const TableHeader& header);

  /// They last until the next line.
  [[nodiscard]] std::span<const std::string_view> fields() const { return fields_; }
  /// Whether they also last as long as the line itself.
  [[nodiscard]] bool are_in_line() const { return unquoted_.empty(); }

 private:
  /// Appends the field that starts with the quotation mark at `at` to `unquoted_`.
  [[nodiscard]] bool unquote(std::string_view line, std::size_t& at, const TableHeader& header);

  std::vector<std::string_view> fields_;
  std::deque<std::string> unquoted_;
};

/// Our tables escape a CR within a field, so any that is left ends a line.
void end_lines_with_lf(Text& text);
/// Moves the first line out of `rest`, and returns it without its end or a byte-order mark.
[[nodiscard]] std::string_view take_line(std::string_view& rest);
/// Whether it has only empty fields, or is the "sep=;" from which Excel takes the separator.
[[nodiscard]] bool is_filler(std::string_view line);

}  // namespace wordrec
