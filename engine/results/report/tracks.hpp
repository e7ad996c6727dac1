#pragma once

#include <map>

#include "results/report/plot.hpp"
#include "results/tables/result_reader.hpp"
#include "support/system/spool.hpp"

namespace wordrec {

/// Queries per letter along records that were cut into windows. Both lists are by series.
struct Tracks {
  struct Record {
    /// The windows of one series, in equal steps of position.
    struct Track {
      std::uint64_t step = 0, windows = 0;
      std::vector<Stretch> stretches;  ///< A step without a window has an empty one.
    };

    std::string file, name;
    std::uint64_t number = 0;  ///< In its file, if another record has its name. Otherwise 0.
    std::uint64_t length = 0;
    std::map<std::size_t, Track> tracks;
  };
  struct Place {
    std::string file, name;
    std::uint64_t record, first, last;
    double per_letter;
  };
  struct Extremes {
    std::vector<Place> cheapest, costliest;  ///< The most extreme first.
  };

  std::vector<Record> longest;               ///< Of those with enough windows to draw, the longest first.
  std::map<std::size_t, Extremes> extremes;  ///< Over all records.
};

/// Gathers windows in any order, and in bounded memory. A window is known by its id, as in "chr1:5001-10000".
/// The caller numbers the series.
class WindowLog {
 public:
  /// Passes over a row that is no window.
  void add(const Result& result, std::size_t series);
  /// They do not depend on the order of the rows.
  [[nodiscard]] Tracks tracks() const;

 private:
  struct Window {
    std::string_view file, name;
    std::uint64_t series, record, first, span, length, queries;

    [[nodiscard]] std::uint64_t last() const { return first + span - 1; }
  };
  /// The most that a window of a series has.
  struct Usual {
    std::uint64_t span = 0, length = 0;
  };
  /// All records of one name in one file.
  struct Name {
    std::string file, name;
    std::uint64_t length;
  };

  void keep_if_long(const Window& window);
  /// Calls visit(window, index), with the place of its name in `names_`, or their number if it is not there.
  template <class Visit>
  void for_each_window(const Visit& visit) const;
  /// For each of `names_`, the numbers of its first few records.
  [[nodiscard]] std::vector<std::vector<std::uint64_t>> record_starts() const;

  Spool spool_;
  std::string last_file_, last_name_;
  std::map<std::size_t, Usual> usual_;
  std::vector<Name> names_;  ///< The longest, in order.
};

/// A lane would blow a smaller difference up, and hide the ones that matter.
[[nodiscard]] inline bool differ_visibly(double low, double high) { return high > 1.01 * low; }

/// Joins neighbours until there are at most `most`, and drops the empty ones.
[[nodiscard]] std::vector<Stretch> joined_stretches(const std::vector<Stretch>& stretches, std::size_t most);

}  // namespace wordrec
