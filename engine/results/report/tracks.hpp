#pragma once

#include <map>
#include <set>

#include "results/report/plot.hpp"
#include "results/rows/results.hpp"

namespace wordrec {

/// The most that a window of some rows has.
struct UsualWindow {
  void add(UsualWindow other) { *this = {std::max(span, other.span), std::max(length, other.length)}; }

  std::uint64_t span = 0, length = 0;
};

/// The few names whose windows reach furthest, in any order of the rows.
class LongestRecords {
 public:
  /// All records of one name in one file.
  struct Name {
    std::string file, name;
    std::uint64_t length;
  };

  void add(std::string_view file, std::string_view name, std::uint64_t length);
  void add(const LongestRecords& other);

  /// The longest first.
  [[nodiscard]] const std::vector<Name>& names() const { return names_; }
  /// Its place among those, or their number if it is not there.
  [[nodiscard]] std::size_t find(std::string_view file, std::string_view name) const;

 private:
  std::vector<Name> names_;
};

/// For each of the longest names, the numbers of its first few records.
///
/// Windows that another tool has cut are each a record of the file. So a record is known by its first window,
/// and has all windows of its name up to the next such one.
struct RecordStarts {
  void add(const Results& results);
  void add(const RecordStarts& other);

  const LongestRecords* longest;
  std::vector<std::set<std::uint64_t>> by_name =
      std::vector<std::set<std::uint64_t>>(longest->names().size());
};

/// Queries per letter along records that were cut into windows. They do not depend on the order of the rows.
/// The caller numbers the series.
class Tracks {
 public:
  struct Record {
    /// The windows of one series, in equal steps of position.
    struct Track {
      std::uint64_t step = 0, windows = 0;
      std::vector<Stretch> stretches;  ///< A step without a window has an empty one.
    };

    std::string file, name;
    std::uint64_t number = 0;  ///< In its file, if another record has its name. Otherwise 0.
    std::uint64_t length = 0;
    std::map<std::size_t, Track> tracks = {};  ///< By series.
  };
  struct Place {
    std::string file, name;
    std::uint64_t record, first, last;
    double per_letter;
  };
  struct Extremes {
    std::vector<Place> cheapest, costliest;  ///< The most extreme first.
  };

  /// `starts` must outlive this.
  explicit Tracks(const RecordStarts& starts) : starts_(&starts) {}

  void add(const Result& result, const Window& window, std::string_view file, std::size_t series,
           UsualWindow usual);
  void add(const Tracks& other);

  /// Of those with enough windows to draw, the longest first.
  [[nodiscard]] std::vector<const Record*> longest() const;
  /// By series, over all records.
  [[nodiscard]] const std::map<std::size_t, Extremes>& extremes() const { return extremes_; }

 private:
  /// Null unless it is among the longest.
  [[nodiscard]] Record* record_of(const Result& result, const Window& window, std::string_view file);

  const RecordStarts* starts_;
  /// By the place of the name among the longest, and that of the record among those of its name.
  std::map<std::pair<std::size_t, std::size_t>, Record> records_;
  std::map<std::size_t, Extremes> extremes_;
};

/// A lane would blow a smaller difference up, and hide the ones that matter.
[[nodiscard]] inline bool differ_visibly(double low, double high) { return high > 1.01 * low; }

/// Joins neighbours until there are at most `most`, and drops the empty ones.
[[nodiscard]] std::vector<Stretch> joined_stretches(const std::vector<Stretch>& stretches, std::size_t most);

}  // namespace wordrec
