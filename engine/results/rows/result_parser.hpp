#pragma once

#include <unordered_map>

#include "results/rows/results.hpp"
#include "results/rows/sample_sheet.hpp"
#include "wordrec/rows.hpp"

namespace wordrec {

/// A column that rows are grouped by: one of theirs, one of the sample sheet, or the name of their table.
struct Key {
  /// `sheet` may be null.
  Key(std::string_view own_name, const SampleSheet* sheet);

  std::string name;
  Column column;
  std::optional<std::size_t> sheet_column;
  bool is_table;
};

/// Turns the rows of one table into Results. Not for several threads.
class ResultParser {
 public:
  /// Each setting gets a label for each key. The arguments must outlive this, and `sheet` may be null.
  ResultParser(std::span<const Key> keys, const SampleSheet* sheet, std::string_view table);

  /// Replaces the results by the rows up to the next line that is no row, which it returns. They last until
  /// the next call, and no longer than the lines. @throws InputError; UsageError if a key is no column.
  TableRows::Line parse(TableRows& rows, const TablePlace& place);
  /// The same for one row in memory.
  void parse(const RunRow& row);

  [[nodiscard]] const Results& results() const { return results_; }

 private:
  /// A setting as the row spells it.
  struct Fields {
    bool operator==(const Fields&) const = default;

    std::uint64_t tuple;
    std::string_view strategy, map, file, model, kind;
    bool is_generated;
  };

  void clear();
  void check_header(const TablePlace& place) const;
  /// Gives a row its hashes and its setting. `label_of(key)` gives the text of a key that may change from
  /// word to word.
  template <class LabelOf>
  void complete(Result& result, Fields fields, std::string_view query_letters, const LabelOf& label_of);
  [[nodiscard]] bool is_setting(std::size_t index, const Fields& fields) const;
  [[nodiscard]] std::uint32_t setting_of(const Fields& fields);
  [[nodiscard]] std::string unknown(const Key& key, std::span<const std::string> columns) const;

  std::span<const Key> keys_;
  const SampleSheet* sheet_;
  std::string_view table_;
  /// The keys whose value may change from word to word, and those values in the present row.
  std::vector<std::pair<std::size_t, std::string>> word_labels_;
  Results results_;
  Text ids_;  ///< Those that are not in the lines as they are.
  std::unordered_map<std::string, std::uint32_t> setting_by_key_;
  /// Rows go round the settings, so the one that last followed this one is the likeliest.
  std::vector<std::uint32_t> followers_;
  std::uint32_t last_setting_ = 0;
};

}  // namespace wordrec
