#pragma once

#include <set>
#include <span>

#include "results/grouped_statistics.hpp"

namespace wordrec {

struct Figure {
  std::string name;  ///< For a file.
  std::string svg;
};

/// Gathers results in bounded memory, and shows them as one self-contained page.
class Report {
 public:
  /// The page never has more.
  static constexpr std::size_t most_bytes = 1'900'000;

  Report();

  void add(const Result& result);

  /// The plots of the page.
  [[nodiscard]] std::vector<Figure> figures() const;
  [[nodiscard]] std::string html(std::span<const std::string> sources) const;

 private:
  struct Costly {
    std::string file, id;
    std::uint64_t length, alphabet_size, queries;
  };
  /// The rows of one strategy under one map.
  struct Series {
    std::string strategy, map;
    Histogram per_letter;  ///< In units of 2^-32.
    std::vector<Costly> costliest;

    [[nodiscard]] std::string label() const { return map.empty() ? strategy : strategy + " (" + map + ")"; }
  };
  /// Statistics by series and alphabet size, in order of length.
  using Curves = std::map<std::pair<std::size_t, std::uint64_t>, std::vector<const Statistics*>>;

  [[nodiscard]] std::size_t find_series(std::string_view strategy, std::string_view map) const;
  [[nodiscard]] Curves curves() const;
  [[nodiscard]] Figure length_figure(const Curves& curves, std::uint64_t k, std::size_t most_points) const;
  [[nodiscard]] Figure alphabet_figure(const Curves& curves) const;
  [[nodiscard]] Figure distribution_figure() const;
  [[nodiscard]] std::string costliest_table() const;
  [[nodiscard]] std::string summary_table() const;
  /// Joins neighbours until there are at most `most`, in equal steps of log length.
  [[nodiscard]] static std::vector<Statistics> thinned(const std::vector<const Statistics*>& curve,
                                                       std::size_t most);

  GroupedStatistics summary_;
  std::vector<Series> series_;  ///< The first few; later ones are only counted.
  std::set<std::uint64_t> alphabet_sizes_;
  std::uint64_t rows_ = 0, failures_ = 0, left_out_ = 0;
};

}  // namespace wordrec
