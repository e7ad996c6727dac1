#pragma once

#include <tuple>

#include "results/report/costliest.hpp"
#include "results/report/sources.hpp"
#include "results/report/tracks.hpp"
#include "results/summary/grouped_statistics.hpp"
#include "results/summary/pivot.hpp"

namespace wordrec {

/// Gathers results for a report, in bounded memory. Nothing depends on the order of the rows.
class ReportData {
 public:
  /// The rows of one strategy under one coding, on the words of one source.
  struct Series {
    std::string source, strategy, map;
    std::uint64_t tuple = 0;
    std::size_t number = 0;  ///< For the tracks.
    std::uint64_t rows = 0;
    Histogram per_letter = {};  ///< In units of 2^-fraction_bits.
    CostliestWords costliest = {};

    /// The map and the tuple, or nothing.
    [[nodiscard]] std::string coding() const;
  };
  /// Sources go by name, and strategies as in the catalog. Those of users follow, by name.
  using SeriesKey = std::tuple<std::string, std::size_t, std::string, std::string, std::uint64_t>;

  static constexpr unsigned fraction_bits = 32;

  ReportData();

  void add(const Result& result, const Source& source = {});

  /// The first few, in order. Rows of the others are only counted.
  std::map<SeriesKey, Series> series;
  /// By strategy, map, tuple, source (as the file), alphabet size and length.
  GroupedStatistics summary;
  /// With the source as the file, too.
  Pivot pivot;
  WindowLog windows;
  std::uint64_t rows = 0, failures = 0;
  bool has_several_files = false;

 private:
  /// Null if it is not among the first few.
  [[nodiscard]] Series* series_of(const Result& result, const std::string& source);

  std::string first_file_;
  std::size_t series_made_ = 0;
  std::map<SeriesKey, Series>::iterator last_series_ = series.end();
};

/// The place of a strategy in the catalog, or the catalog's size.
[[nodiscard]] std::size_t rank_of_strategy(std::string_view name);

}  // namespace wordrec
