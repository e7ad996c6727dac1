#pragma once

#include "output/json.hpp"
#include "results/tables/table_header.hpp"
#include "support/system/file.hpp"

namespace wordrec {

inline constexpr std::string_view damaged_results = "the results file is damaged; make it again";
inline constexpr std::size_t most_line_bytes = 256 << 20;

/// If this is the partial file of a run, warns that rows are missing.
void warn_if_unfinished(std::string_view table, const Warn& warn);
/// If this is the partial file of a run, which may well end within a row: @throws InputError that says so.
void refuse_if_unfinished(std::string_view table);

/// How far the reading of a table has got.
struct TablePlace {
  TablePlace(std::string_view table, Warn own_warn) : name(shown_name(table)), warn(std::move(own_warn)) {}

  /// @throws InputError, as "FILE:LINE: what", or DamageError if it ends with `damaged_results`.
  [[noreturn]] void fail(std::string_view what) const;
  [[noreturn]] void refuse_long_line();
  /// At the end. @throws InputError if it had no line to speak of.
  void check_not_empty() const;

  std::string name;
  Warn warn;
  std::uint64_t line = 0;                     ///< The last that was read.
  std::shared_ptr<const TableHeader> header;  ///< Null before the first.
  bool has_footer = false;
};

/// The rows in some whole lines of one of our tables. Each line ends with LF, but perhaps the table's last.
/// @throws InputError throughout.
class TableRows {
 public:
  enum class Line : std::uint8_t { row, header, footer, end };

  /// Both must outlive this, and `place` moves along.
  TableRows(TablePlace& place, std::string_view text) : place_(place), rest_(text), hole_(first_hole(text)) {}

  /// Moves to the next line that says something. Tables that were joined have several headers, which may
  /// differ. In JSON Lines, the first object comes as a header and then as a row.
  [[nodiscard]] Line advance();
  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] std::string_view rest() const { return rest_; }

  /// Nothing if the row lacks the column. The text lasts as long as the row.
  [[nodiscard]] std::optional<std::string_view> field(Column column) const {
    return fields_[static_cast<std::size_t>(column)];
  }
  /// The same for a column that is none of ours.
  [[nodiscard]] std::optional<std::string_view> other_field(std::string_view name) const;
  [[nodiscard]] std::string_view text(Column column) const { return field(column).value_or(""); }
  /// Fails unless the row has them all. `so` says what follows from that, as "this is no table of wordrec
  /// run".
  void require(std::span<const Column> columns, std::string_view so) const;
  /// Whether the texts of the row last as long as the lines do.
  [[nodiscard]] bool is_in_text() const {
    return splitter_.are_in_line() && place_.header->format != TableFormat::jsonl;
  }
  /// Whether it is NA, null or empty.
  [[nodiscard]] bool is_missing(Column column) const { return text(column).empty() || text(column) == "NA"; }
  /// Also in the forms 100000.0, 1e+05 and 1,00E+05.
  [[nodiscard]] std::uint64_t number(Column column, std::uint64_t most) const;
  /// Of any size.
  void integer(Column column, mpz_class& value) const;
  /// Nothing if the row has none.
  [[nodiscard]] std::optional<std::uint64_t> tuple() const;
  [[nodiscard]] double real(Column column) const;
  [[nodiscard]] bool truth(Column column) const;

  /// "FILE:LINE".
  [[nodiscard]] std::string place() const { return place_.name + ":" + std::to_string(place_.line); }
  [[noreturn]] void bad_field(Column column, std::string_view expected) const;
  [[noreturn]] void fail(std::string_view what) const { place_.fail(what); }

 private:
  /// A crash can leave NULs in place of rows. Null if there are none.
  [[nodiscard]] static const char* first_hole(std::string_view text);
  /// Takes the line as a header, if it is the first or has the names of ours.
  [[nodiscard]] bool read_header();
  [[nodiscard]] Line read_fields(bool has_end);
  /// For a line without an end. Some spreadsheets save a table so, but so does a copy that was cut short.
  void judge_last_field() const;
  [[nodiscard]] Line read_object();

  TablePlace& place_;
  std::string_view rest_, line_;
  const char* hole_;
  bool is_header_a_row_ = false;
  FieldSplitter splitter_;
  std::array<std::optional<std::string_view>, column_names.size() + 1> fields_;
  JsonParser json_;
  std::vector<std::pair<std::string_view, std::string_view>> other_members_;
};

/// Fails unless the header has them all; see TableRows::require.
void require_in_header(const TablePlace& place, std::span<const Column> columns, std::string_view so);

}  // namespace wordrec
