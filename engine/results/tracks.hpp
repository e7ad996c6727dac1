#pragma once

#include <vector>

#include "results/plot.hpp"
#include "results/result_reader.hpp"

namespace wordrec {

/// Follows queries a letter along records that were cut into windows, in bounded memory. A window is known by
/// its id, as in "chr1:5001-10000". The caller numbers the series.
class Tracks {
 public:
  struct Record {
    /// The windows of one series, in equal steps of position.
    struct Track {
      std::uint64_t step = 0, windows = 0;
      std::vector<Stretch> stretches;  ///< A step without a window has an empty one.
    };

    std::string file, name;
    std::uint64_t length = 0;
    std::vector<Track> tracks;  ///< By series.
  };
  struct Place {
    std::string id;
    std::uint64_t span;
    double per_letter;
  };
  struct Extremes {
    std::uint64_t widest_span = 0;
    std::vector<Place> cheapest, costliest;  ///< The most extreme first.
  };

  /// Passes over a row that is no window.
  void add(const Result& result, std::size_t series);

  /// Of those with enough windows to draw, the longest first.
  [[nodiscard]] std::vector<const Record*> longest(std::size_t most) const;
  /// Over all records, by series.
  [[nodiscard]] const std::vector<Extremes>& extremes() const { return extremes_; }

 private:
  Record& record_named(std::string_view file, std::string_view name);

  std::vector<Record> records_;  ///< The longest so far.
  std::size_t current_ = 0;
  std::vector<Extremes> extremes_;
};

/// A lane would blow a smaller difference up, and hide the ones that matter.
[[nodiscard]] inline bool differ_visibly(double low, double high) { return high > 1.01 * low; }

/// Joins neighbours until there are at most `most`, and drops the empty ones.
[[nodiscard]] std::vector<Stretch> joined_stretches(const std::vector<Stretch>& stretches, std::size_t most);

}  // namespace wordrec
