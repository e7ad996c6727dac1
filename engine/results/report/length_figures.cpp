// The report's plots against the length, and those of the share of the bound.

#include <fmt/format.h>

#include <algorithm>

#include "results/report/report.hpp"
#include "support/numbers/share.hpp"
#include "support/text/text.hpp"
#include "support/threads/progress_reporter.hpp"

namespace wordrec {
namespace {

/// These keep the page under Report::most_bytes.
constexpr std::size_t most_length_figures = 6, most_bound_panels = 24, most_bound_points = 16;
/// Lengths vary if the longest is this many times the shortest.
constexpr double least_length_ratio = 1.2;

/// Whether lengths vary without this share of the words at each end.
bool has_varied_lengths(const std::vector<const Statistics*>& curve, double trimmed_share) {
  double words = 0;
  for (const Statistics* bin : curve) words += static_cast<double>(bin->words);
  const auto first_kept = [&](auto bin) {
    for (double passed = 0; (passed += static_cast<double>((*bin)->words)) <= trimmed_share * words;) ++bin;
    return *bin;
  };
  const auto shortest = static_cast<double>(std::max<std::uint64_t>(first_kept(curve.begin())->shortest, 1));
  return static_cast<double>(first_kept(curve.rbegin())->longest) >= least_length_ratio * shortest;
}

}  // namespace

std::pair<std::vector<Report::Choice>, std::size_t> Report::length_choices(double trimmed_share) const {
  std::vector<Choice> choices;
  std::size_t left_out = 0;
  for (std::size_t source = 0; source < drawn_sources(); ++source) {
    // Each coding has plots of its own, since two of them can have the same k.
    const std::vector<CodingName> codings = codings_of(source);
    std::map<std::pair<std::uint64_t, std::size_t>, std::pair<std::uint64_t, bool>> candidates;
    std::uint64_t most_words = 0;
    for (const Series& series : series_) {
      if (series.source != source) continue;
      for (const auto& [k, curve] : series.curves) {
        auto& [words, varies] =
            candidates[{k, std::ranges::find(codings, series.data.coding) - codings.begin()}];
        most_words = std::max(most_words, words += total_of(curve).words);
        varies = varies || (k > 0 && has_varied_lengths(curve, trimmed_share));
      }
    }
    // Where there are too many alphabet sizes, the rare ones go first.
    const bool keeps_rare = trimmed_share == 0 && candidates.size() <= most_length_figures;
    std::vector<Choice> own;
    for (const auto& [key, candidate] : candidates) {
      const auto [words, varies] = candidate;
      left_out += varies ? 1 : 0;
      if (varies && (keeps_rare || words * 16 >= most_words))
        own.push_back({.source = source, .coding = codings[key.second], .k = key.first});
    }
    std::ranges::move(spread(own, std::max<std::size_t>(most_length_figures / drawn_sources(), 2)),
                      std::back_inserter(choices));
  }
  return {choices, left_out - choices.size()};
}

std::vector<const Report::Series*> Report::series_of(const Choice& choice) const {
  std::vector<const Series*> chosen;
  for (const Series& series : series_) {
    if (series.source == choice.source && series.data.coding == choice.coding &&
        series.curves.contains(choice.k))
      chosen.push_back(&series);
  }
  return chosen;
}

Figure Report::length_figure(const Choice& choice, std::size_t most_points) const {
  const std::vector<CodingName> codings = codings_of(choice.source);
  std::string title = fmt::format("Queries against length, k = {}", choice.k);
  std::string name = fmt::format("length-k{}", choice.k);
  if (codings.size() > 1) {
    title += fmt::format(" ({})", choice.coding.text().empty() ? "none" : choice.coding.text());
    name += fmt::format("-alphabet{}", std::ranges::find(codings, choice.coding) - codings.begin() + 1);
  }
  LinePlot plot(titled(title, choice.source), Axis("length n (letters)"), Axis("queries"));
  std::vector<Point> floor;
  for (const Series* series : series_of(choice)) {
    std::vector<Point> means;
    std::vector<Point> bounds;
    std::vector<Point> own_floor;
    for (const Statistics& bin : thinned(series->curves.at(choice.k), most_points)) {
      const double length = bin.per_word(bin.letters);
      means.push_back({length, bin.mean(), static_cast<double>(bin.least), static_cast<double>(bin.most)});
      if (bin.bounded_words == bin.words) bounds.push_back({length, bin.per_word(bin.bounds)});
      own_floor.push_back({length, bin.per_word(bin.info_bounds)});
    }
    if (floor.empty() || own_floor.back().x - own_floor.front().x > floor.back().x - floor.front().x)
      floor = own_floor;
    plot.add_line(pen_of(series->strategy, Pen::dashed), bounds);
    plot.add_line(pen_of(series->strategy), means);
    plot.add_legend(pen_of(series->strategy), series->data.strategy);
  }
  plot.add_line(floor_pen, floor);
  plot.add_legend(bound_pen, "proven bound");
  plot.add_legend(floor_pen, floor_name);
  return {Figure::Topic::length, named(name, choice.source), plot.svg()};
}

std::optional<LinePlot> Report::bound_panel(std::size_t source, const Choice* choice,
                                            const std::string& model) const {
  LinePlot plot(choice != nullptr ? fmt::format("{} model, k = {}", model, choice->k) : model + " model",
                Axis(choice != nullptr ? "length n (letters)" : "alphabet size k"),
                Axis("queries / proven bound").zoomed());
  bool has_line = false;
  for (const Series& series : series_) {
    if (series.source != source || series.data.model != model) continue;
    std::vector<Point> points;
    const auto add = [&](double x, const Costs& costs) {
      if (costs.bounded_words == costs.words && costs.bounds > 0)
        points.push_back({x, share_of(costs.queries, costs.bounds)});
    };
    for (const auto& [k, curve] : series.curves) {
      if (choice == nullptr) add(static_cast<double>(k), total_of(curve));
      if (choice == nullptr || choice->k != k) continue;
      for (const Statistics& bin : thinned(curve, most_bound_points)) add(bin.per_word(bin.letters), bin);
    }
    if (points.empty()) continue;
    has_line = has_line || points.size() > 1;
    plot.add_line(pen_of(series.strategy), spread(points, most_bound_points));
    plot.add_legend(pen_of(series.strategy), series.data.strategy);
  }
  return has_line ? std::optional(std::move(plot)) : std::nullopt;
}

std::vector<Figure> Report::bound_figures(const std::vector<Choice>& choices) {
  std::vector<std::size_t> swept;
  for (std::size_t source = 0; source < drawn_sources(); ++source) {
    const bool is_generated = std::ranges::find(series_, source, &Series::source)->data.is_generated;
    if (is_generated && codings_of(source).size() == 1) swept.push_back(source);
  }
  std::vector<Figure> figures;
  std::size_t left_out = 0;
  for (const std::size_t source : swept) {
    std::vector<const Choice*> sizes;
    for (const Choice& choice : choices) {
      if (choice.source == source) sizes.push_back(&choice);
    }
    const std::size_t most =
        std::max<std::size_t>(most_bound_panels / swept.size() / distinct_models_.size(), 1);
    left_out += sizes.size() - std::min(sizes.size(), most);
    if (sizes.empty()) sizes.push_back(nullptr);
    std::vector<LinePlot> panels;
    for (const Choice* choice : most > 1 ? spread(sizes, most) : std::vector{sizes.back()}) {
      for (const std::string& model : distinct_models_) {
        if (std::optional<LinePlot> panel = bound_panel(source, choice, model))
          panels.push_back(std::move(*panel));
      }
    }
    if (!panels.empty())
      figures.push_back({Figure::Topic::bound, named("bound", source),
                         LinePlot::panels(titled("Queries over the proven bound", source), panels)});
  }
  if (left_out > 0)
    left_out_.push_back("the share of the bound at " + counted(left_out, "more alphabet size"));
  return figures;
}

}  // namespace wordrec
