#pragma once

#include <tuple>

#include "results/report/costliest.hpp"
#include "results/report/stored_results.hpp"
#include "results/rows/overlaps.hpp"
#include "results/summary/grouped_statistics.hpp"
#include "results/summary/pivot.hpp"

namespace wordrec {

/// A map and a tuple.
struct CodingName {
  /// As the rows name them, and so empty if they name neither.
  [[nodiscard]] std::string text() const;
  bool operator==(const CodingName& other) const { return map == other.map && tuple == other.tuple; }

  std::string map;
  std::uint64_t tuple = 1;
  bool has_map = false, has_tuple = false;
};

/// What a report shows, gathered in bounded memory. Nothing depends on the order of the rows.
class ReportData {
 public:
  /// The rows of one strategy under one coding, on the words of one source.
  struct Series {
    std::string source, strategy, model;
    CodingName coding;
    bool is_generated = false;  ///< By `sweep`, `hunt` or `generate`.
    bool is_mixed = false;      ///< See Overlaps::is_mixed.
    std::uint64_t rows = 0;
    UsualWindow usual = {};
  };
  /// The rows of one file or sample, under one strategy and coding.
  struct FileCosts {
    std::string group, name;
    Costs costs = {};
  };
  /// What the second pass over the rows adds.
  class Details {
   public:
    struct OfSeries {
      Histogram word_costs;  ///< In the report's unit, times 2^fraction_bits.
      CostliestWords costliest;
    };

    explicit Details(const ReportData& data);

    void add(const Results& results);
    void add(const Details& later);

    std::map<std::size_t, OfSeries> series;
    /// By the number of the series (as a text), the alphabet size and the length.
    GroupedStatistics summary;
    /// Its labels are the source, and the kind of generated words.
    Pivot pivot{2};
    Tracks tracks;

   private:
    [[nodiscard]] OfSeries& of_series(std::size_t number);

    const ReportData* data_;
  };

  static constexpr unsigned fraction_bits = 32;
  static constexpr std::size_t most_strategies = 20;

  /// `stored` must outlive this.
  ReportData(const StoredResults& stored, const Overlaps& overlaps, Unit own_unit);
  ReportData(const ReportData&) = delete;
  ReportData& operator=(const ReportData&) = delete;

  Unit unit;
  /// As in the catalog. Those of users follow, by name.
  std::vector<std::string> strategies;
  /// The first few, by source, strategy and coding. Rows of the others are only counted.
  std::vector<Series> series;
  /// By the place of the strategy, the map and the tuple. It is empty unless the rows have labels.
  std::map<std::tuple<std::size_t, std::string, std::uint64_t>, std::vector<FileCosts>> files;
  Costs all;
  std::uint64_t failures = 0;
  bool has_several_files = false;
  RecordStarts starts;
  Details details{*this};

 private:
  void choose_strategies(const StoredResults& stored);
  /// Returns the settings of the entries for the second pass. Those that are left out have no labels.
  [[nodiscard]] std::vector<Setting> choose_series(const StoredResults& stored, const Overlaps& overlaps);
  void list_files(const StoredResults& stored);
  [[nodiscard]] std::size_t place_of(const std::string& strategy) const;
};

/// The place of a strategy in the catalog, or the catalog's size.
[[nodiscard]] std::size_t rank_of_strategy(std::string_view name);

}  // namespace wordrec
