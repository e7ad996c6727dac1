#pragma once

#include <map>

#include "results/tables/table_rows.hpp"

namespace wordrec {

/// A user's table of what each input file is, such as its species. It names the files in a column `file`, the
/// tables of their rows in a column `table`, or both.
class SampleSheet {
 public:
  struct Sample {
    std::size_t line;
    std::string table, file;          ///< An empty one stands for any.
    std::vector<std::string> values;  ///< For each of columns().
  };

  /// @throws InputError
  explicit SampleSheet(const std::string& path);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// All but `file` and `table`.
  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
  /// The first column that gives two samples the same value, or else the very first, if there is one.
  [[nodiscard]] std::optional<std::string> likeliest_group() const;

  /// The sample with these names, or else the only one whose names are the same but for leading folders.
  /// Threads may call this at once. @throws InputError
  [[nodiscard]] const Sample& find(std::string_view table, std::string_view file) const;
  /// Notes that find() gave the sample in this line. @throws InputError if it has also stood for another
  /// name.
  void claim(std::size_t line, std::string_view table, std::string_view file);

 private:
  void read_header(std::string_view& rest, TablePlace& place);
  void add(Sample sample, const TablePlace& place);
  [[nodiscard]] const Sample& sample_in(std::size_t line) const;

  std::string name_;
  std::vector<std::string> columns_;
  /// Where these stand in a line.
  std::optional<std::size_t> table_field_, file_field_;
  std::vector<std::size_t> value_fields_;
  std::vector<Sample> samples_;
  /// By the base name of the file, or if there is none, of the table.
  std::multimap<std::string, std::size_t, std::less<>> by_base_name_;
  std::map<std::size_t, std::string> claims_;
};

}  // namespace wordrec
