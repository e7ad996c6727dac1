#pragma once

#include <deque>
#include <unordered_map>

#include "results/report/tracks.hpp"
#include "results/summary/costs.hpp"
#include "support/system/spool.hpp"

namespace wordrec {

/// A report can group the rows only once it has seen them all. So its first pass sums each setting, and keeps
/// a compact copy of the rows for the second.
class StoredResults {
 public:
  struct Tally {
    void add(const Tally& other);

    Costs costs;
    std::uint64_t failures = 0;  ///< Rows not verified, or over their bound.
    std::map<std::uint64_t, std::uint64_t> rows_by_size;
    UsualWindow usual;
  };
  struct Entry {
    Setting setting;
    Tally tally = {};
  };

  /// For ResultReader. @throws LimitError if there are too many settings.
  [[nodiscard]] Part new_part();

  /// Their order depends on the threads. One may have no rows.
  [[nodiscard]] const std::deque<Entry>& entries() const { return entries_; }
  [[nodiscard]] const LongestRecords& longest_records() const { return longest_; }

  /// Has the rows gathered again, in order. `settings` stands in for those of entries(). With `only_starts`,
  /// it may leave out any row that is not the first window of a record.
  void replay(std::span<const Setting> settings, bool only_starts,
              const std::function<Part()>& new_part) const;

 private:
  class Piece;
  struct Block {
    Spool::Block place;
    std::uint32_t rows;
    bool has_starts;
  };

  /// Its place in `entries_`. Threads may call this at once.
  [[nodiscard]] std::size_t number_of(const Setting& setting);
  void load(const Block& block, std::span<const Setting> settings, Text& room, Results& results) const;

  std::mutex mutex_;
  std::unordered_map<std::string, std::size_t> numbers_;
  std::deque<Entry> entries_;
  LongestRecords longest_;
  Spool spool_;
  std::deque<Block> blocks_;
};

}  // namespace wordrec
