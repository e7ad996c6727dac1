#pragma once

#include <map>
#include <span>

#include "results/report/report_data.hpp"

namespace wordrec {

struct Figure {
  /// What it plots queries against.
  enum class Topic : std::uint8_t { position, length, alphabet, distribution };

  Topic topic;
  std::string name;  ///< For a file.
  std::string svg;
};

/// Shows results as one self-contained page.
class Report {
 public:
  /// The page never has more.
  static constexpr std::size_t most_bytes = 1'900'000;

  /// `data` must outlive this.
  explicit Report(const ReportData& data);

  /// The plots of the page, first those of what varies most. One that would show nothing is left out.
  [[nodiscard]] std::vector<Figure> figures() const;
  [[nodiscard]] std::string html(std::span<const std::string> inputs) const;

 private:
  /// In order of length.
  using Curve = std::vector<const Statistics*>;
  struct Series {
    const ReportData::Series& data;
    std::size_t source, strategy;
    std::map<std::uint64_t, Curve> curves = {};  ///< By alphabet size.
  };
  /// A row of the pivot, with a figure for each of `strategies_`.
  struct Alphabet {
    Pivot::Row row;
    std::size_t source;
  };
  /// Which length figure to draw.
  struct Choice {
    std::size_t source;
    std::uint64_t k;
  };

  [[nodiscard]] std::string label_of(const Series& series) const;
  /// "chr1", or "chr1 (record 2 of a.fa)" where the name alone would not tell it.
  [[nodiscard]] std::string record_title(std::string_view name, std::string_view file,
                                         std::uint64_t number) const;
  void arrange_alphabets();
  /// Under any source, or under this one.
  [[nodiscard]] bool has_several_codings(std::optional<std::size_t> source = std::nullopt) const;
  /// A figure that is about one source among several says which.
  [[nodiscard]] std::string titled(std::string_view title, std::size_t source) const;
  [[nodiscard]] std::string named(std::string_view name, std::size_t source) const;
  /// Joins neighbours until there are at most `most`, in equal steps of log length.
  [[nodiscard]] static std::vector<Statistics> thinned(const Curve& curve, std::size_t most);

  [[nodiscard]] std::vector<Figure> track_figures() const;
  /// The alphabet sizes at which lengths vary, without this share of the words at each end.
  [[nodiscard]] std::vector<Choice> length_choices(double trimmed_share) const;
  [[nodiscard]] Figure length_figure(Choice choice, std::size_t most_points) const;
  [[nodiscard]] std::vector<Figure> alphabet_figures(std::size_t source) const;
  /// Its panel for one model, with a named place for each coding, or else against the alphabet size.
  [[nodiscard]] std::optional<LinePlot> panel_of_codings(std::size_t source, const std::string& model) const;
  [[nodiscard]] std::optional<LinePlot> panel_of_sizes(std::size_t source, const std::string& model) const;
  [[nodiscard]] std::vector<Figure> distribution_figures() const;

  [[nodiscard]] std::string pivot_table() const;
  [[nodiscard]] std::string places_table() const;
  [[nodiscard]] std::string costliest_table() const;
  [[nodiscard]] std::string summary_table() const;

  const ReportData& data_;
  Tracks tracks_;
  std::vector<std::string> sources_, strategies_;
  std::vector<std::string> models_;  ///< Of each strategy.
  std::vector<std::string> distinct_models_;
  std::vector<Alphabet> alphabets_;  ///< By source and size.
  std::vector<Series> series_;       ///< By source, strategy and coding.
  std::uint64_t shown_rows_ = 0;
};

}  // namespace wordrec
