#pragma once

#include <map>

#include "results/tables/result_reader.hpp"
#include "support/system/spool.hpp"

namespace wordrec {

/// Words that a report may join in one line: a family of generated words, or files over like alphabets.
struct Source {
  std::string name;  ///< Empty if all files are alike.
  bool is_family = false;
};

/// Finds the source of each result. Rows do not have their letters, so two files count as alike if they have
/// the same maps and tuples, and the commonest alphabet size of each map's shortest tuples is the same. That
/// is known only after the last row, so the rows wait in a Spool.
class Sources {
 public:
  /// With `by_file`, no two files are alike.
  explicit Sources(bool by_file) : by_file_(by_file) {}

  void add(const Result& result);
  /// Visits the results again, in order.
  void replay(const std::function<void(const Result&, const Source&)>& visit) const;

 private:
  /// What a file's rows have in common with their neighbours.
  struct Setting {
    std::string file, family, strategy, model, map;
    std::uint64_t tuple;
    std::map<std::uint64_t, std::uint64_t> rows_by_size = {};
  };

  [[nodiscard]] std::size_t setting_of(const Result& result);
  /// For each file that has other words than generated ones.
  [[nodiscard]] std::map<std::string_view, std::string> names_of_files() const;

  bool by_file_;
  std::vector<Setting> settings_;
  std::map<std::string, std::size_t> setting_by_key_;
  /// Rows go round the settings, so the one that last followed this one is the likeliest.
  std::vector<std::size_t> followers_;
  std::size_t last_ = 0;
  Spool spool_;
};

}  // namespace wordrec
