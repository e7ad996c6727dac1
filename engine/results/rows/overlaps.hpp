#pragma once

#include <map>
#include <set>

#include "results/rows/results.hpp"
#include "shards/shard.hpp"

namespace wordrec {

/// Notices rows that are summed although they do not make one whole: rows that come twice, other words under
/// the same file name, and shards that are missing.
///
/// One run has just one row for the first word of a file, under each strategy, map and tuple. So it is enough
/// to keep that row, and memory does not grow with the rows.
class Overlaps {
 public:
  /// With `parts_samples`, the samples of a sheet may have files of one name.
  explicit Overlaps(bool parts_samples) : parts_samples_(parts_samples) {}

  /// These add to the table that is being read.
  void add(const Results& results);
  void add(const Overlaps& part);
  void end_table(std::string_view name, const std::optional<ShardFooter>& footer);

  /// Warnings, with the marks of options. Only where files are kept apart is a shared name a fault.
  [[nodiscard]] std::vector<std::string> doubts(bool parts_files) const;
  /// Whether the rows of this setting's file are about other words too.
  [[nodiscard]] bool is_mixed(const Setting& setting) const;

 private:
  /// The first row of a file.
  struct Start {
    std::pair<std::uint64_t, std::uint64_t> place;  ///< The record, and the first letter of the window.
    std::uint64_t word;
    std::string file, table = {};
    /// The table of another row for that place, if it has the same word, and if it has another.
    std::optional<std::string> repeated_in = std::nullopt, mixed_in = std::nullopt;
  };
  using Starts = std::map<std::uint64_t, Start>;
  struct ShardSet {
    std::string first_table;
    std::set<std::uint64_t> indices = {};
    std::uint64_t games = 0;
  };

  [[nodiscard]] std::uint64_t key_of(const Setting& setting) const;
  static void add(Starts& starts, std::uint64_t key, const Start& start);
  [[nodiscard]] std::optional<std::string> doubt_about_repeats() const;

  bool parts_samples_;
  Starts in_table_, in_all_;
  /// Other seeds give generated words the same places and ids. So their tables are compared as a whole, by
  /// the sum of a hash of each row.
  std::uint64_t games_ = 0;
  std::vector<std::pair<std::uint64_t, std::string>> games_of_tables_;
  /// By the job, and its number of shards.
  std::map<std::pair<std::uint64_t, std::uint64_t>, ShardSet> shards_;
  std::optional<std::string> repeated_shard_;
};

}  // namespace wordrec
