#pragma once

#include <map>
#include <span>

#include "results/report/report_data.hpp"

namespace wordrec {

struct Figure {
  /// What it plots queries against.
  enum class Topic : std::uint8_t { group, position, length, bound, alphabet, distribution };

  Topic topic;
  std::string name;  ///< For a file.
  std::string svg;
};

/// Shows results as one self-contained page.
class Report {
 public:
  /// The page never has more.
  static constexpr std::size_t most_bytes = 1'900'000;

  /// `data` must outlive this. `keys` names what its rows are grouped by, if anything.
  Report(const ReportData& data, std::string keys);

  /// The plots of the page, first those of what varies most. One that would show nothing is left out.
  [[nodiscard]] const std::vector<Figure>& figures() const { return figures_; }
  /// A warning if the figures of some row of the first table do not compare.
  [[nodiscard]] std::optional<std::string> doubt() const { return doubt_about_rows(rows_); }
  /// The page repeats the `warnings`, which have no marks of options.
  [[nodiscard]] std::string html(std::span<const std::string> inputs,
                                 std::span<const std::string> warnings) const;

 private:
  /// In order of length.
  using Curve = std::vector<const Statistics*>;
  struct Series {
    const ReportData::Series& data;
    std::size_t number, source, strategy;
    std::map<std::uint64_t, Curve> curves = {};  ///< By alphabet size.
  };
  /// Which length figure to draw.
  struct Choice {
    std::size_t source;
    CodingName coding;
    std::uint64_t k;
  };

  // report.cpp
  void arrange_rows();
  [[nodiscard]] std::size_t source_of(const Pivot::Row& row) const;
  [[nodiscard]] std::string label_of(const Series& series) const;
  [[nodiscard]] Pen pen_of(std::size_t strategy, Pen::Stroke stroke = Pen::solid) const;
  /// Whether the unit is a kind of letter, and no tuple tells the kinds apart.
  [[nodiscard]] bool is_per_plain_letter() const;
  /// As in "queries per letter".
  [[nodiscard]] std::string measure() const;
  /// "chr1", or "chr1 (record 2 of a.fa)" where the name alone would not tell it.
  [[nodiscard]] std::string record_title(std::string_view name, std::string_view file,
                                         std::uint64_t number) const;
  [[nodiscard]] std::vector<CodingName> codings_of(std::size_t source) const;
  /// A figure that is about one source among several says which.
  [[nodiscard]] std::string titled(std::string_view title, std::size_t source) const;
  [[nodiscard]] std::string named(std::string_view name, std::size_t source) const;
  /// Further sources are only in the tables and the distribution.
  [[nodiscard]] std::size_t drawn_sources() const { return std::min<std::size_t>(sources_.size(), 9); }
  /// Joins neighbours until there are at most `most`, in equal steps of log length.
  [[nodiscard]] static std::vector<Statistics> thinned(const Curve& curve, std::size_t most);
  [[nodiscard]] static Costs total_of(const Curve& curve);

  // report_figures.cpp
  void draw_figures();
  [[nodiscard]] std::vector<Figure> group_figures();
  [[nodiscard]] std::vector<Figure> track_figures();
  [[nodiscard]] std::vector<Figure> distribution_figures() const;

  // length_figures.cpp
  /// The alphabet sizes at which lengths vary, without this share of the words at each end. The second value
  /// is how many more there is no room for.
  [[nodiscard]] std::pair<std::vector<Choice>, std::size_t> length_choices(double trimmed_share) const;
  [[nodiscard]] std::vector<const Series*> series_of(const Choice& choice) const;
  [[nodiscard]] Figure length_figure(const Choice& choice, std::size_t most_points) const;
  [[nodiscard]] std::vector<Figure> bound_figures(const std::vector<Choice>& choices);
  /// Against the length if there is a choice, and else against the alphabet size.
  [[nodiscard]] std::optional<LinePlot> bound_panel(std::size_t source, const Choice* choice,
                                                    const std::string& model) const;

  // alphabet_figures.cpp
  [[nodiscard]] std::vector<Figure> alphabet_figures();
  /// A panel for one model, with a named place for each coding, or else against the alphabet size.
  [[nodiscard]] std::optional<LinePlot> panel_of_codings(std::span<const Pivot::Row* const> rows,
                                                         const std::string& model) const;
  [[nodiscard]] std::optional<LinePlot> panel_of_sizes(std::size_t source, const std::string& model) const;

  // pivot_section.cpp
  [[nodiscard]] std::string pivot_section() const;
  /// `cells_of(row, strategies)` gives the markup for the strategies of one model.
  [[nodiscard]] std::string pivot_table(
      const std::function<std::string(const Pivot::Row&, std::span<const std::size_t>)>& cells_of) const;

  // report_page.cpp
  [[nodiscard]] std::string opening(std::span<const std::string> inputs,
                                    std::span<const std::string> warnings) const;
  [[nodiscard]] std::string plot_sections(std::size_t room) const;
  [[nodiscard]] std::string places_table() const;
  [[nodiscard]] std::string costliest_table() const;
  [[nodiscard]] std::string summary_table() const;

  const ReportData& data_;
  const std::vector<std::string>& strategies_;
  std::string keys_;
  std::vector<const Tracks::Record*> records_;
  std::vector<std::string> sources_;
  std::vector<std::string> models_;  ///< Of each strategy.
  std::vector<std::string> distinct_models_;
  std::vector<Pivot::Row> rows_;  ///< By source and size, with a cell for each of `strategies_`.
  std::vector<Series> series_;    ///< By source, strategy and coding.
  std::uint64_t shown_rows_ = 0;
  std::vector<Figure> figures_;
  std::vector<std::string> left_out_;  ///< What the plots have no room for.
};

/// At most `most` values, evenly spread, with both ends. @pre most >= 2
template <class Value>
[[nodiscard]] std::vector<Value> spread(const std::vector<Value>& values, std::size_t most) {
  if (values.size() <= most) return values;
  std::vector<Value> chosen;
  chosen.reserve(most);
  for (std::size_t i = 0; i < most; ++i) chosen.push_back(values[i * (values.size() - 1) / (most - 1)]);
  return chosen;
}

/// Paths differ most at their ends.
[[nodiscard]] std::string end_of_path(std::string_view path, std::size_t most_letters = 28);

/// The line of ceil(n log k) is drawn with this pen, under this name.
inline constexpr Pen floor_pen{.stroke = Pen::dotted, .neutral = true};
inline constexpr const char* floor_name = "worst-case floor";
inline constexpr Pen bound_pen{.stroke = Pen::dashed, .neutral = true};

}  // namespace wordrec
