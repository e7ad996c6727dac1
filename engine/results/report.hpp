#pragma once

#include <span>

#include "results/grouped_statistics.hpp"
#include "results/tracks.hpp"

namespace wordrec {

struct Figure {
  /// What it plots queries against.
  enum class Topic : std::uint8_t { position, length, alphabet, distribution };

  Topic topic;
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

  /// The plots of the page, first those of what varies most. One that would show nothing is left out.
  [[nodiscard]] std::vector<Figure> figures() const;
  [[nodiscard]] std::string html(std::span<const std::string> sources) const;

 private:
  struct Costly {
    std::string file, id;
    std::uint64_t length, alphabet_size, queries;
  };
  /// The rows of one strategy under one coding.
  struct Series {
    std::size_t strategy;
    std::string map;
    std::uint64_t tuple;
    Histogram per_letter;  ///< In units of 2^-fraction_bits.
    std::vector<Costly> costliest;

    /// The map and the tuple, or nothing.
    [[nodiscard]] std::string coding() const;
  };
  /// In order of length.
  using Curve = std::vector<const Statistics*>;
  /// By series and alphabet size.
  using Curves = std::map<std::pair<std::size_t, std::uint64_t>, Curve>;

  static constexpr unsigned fraction_bits = 32;

  /// The number of series, if there is no such one.
  [[nodiscard]] std::size_t find_series(std::string_view strategy, std::string_view map,
                                        std::uint64_t tuple) const;
  [[nodiscard]] std::string label_of(const Series& series) const;
  /// By strategy, and then as they came.
  [[nodiscard]] std::vector<std::size_t> series_in_order() const;
  [[nodiscard]] bool has_several_codings() const;
  [[nodiscard]] Curves curves() const;
  /// Joins neighbours until there are at most `most`, in equal steps of log length.
  [[nodiscard]] static std::vector<Statistics> thinned(const Curve& curve, std::size_t most);

  [[nodiscard]] std::vector<Figure> track_figures() const;
  [[nodiscard]] std::vector<Figure> length_figures(const Curves& curves, double trimmed_share) const;
  [[nodiscard]] Figure length_figure(const Curves& curves, std::uint64_t k, std::size_t most_points) const;
  [[nodiscard]] std::vector<Figure> alphabet_figures(const Curves& curves) const;
  [[nodiscard]] std::vector<Figure> distribution_figures() const;

  [[nodiscard]] std::string places_table() const;
  [[nodiscard]] std::string costliest_table() const;
  [[nodiscard]] std::string summary_table() const;

  GroupedStatistics summary_;
  Tracks tracks_;
  /// The first few of each; rows of later ones are only counted.
  std::vector<std::string> strategies_;
  std::vector<Series> series_;
  std::size_t last_series_ = 0;
  std::uint64_t rows_ = 0, failures_ = 0, left_out_ = 0;
};

}  // namespace wordrec
