// Which plots a report has, and those of groups, tracks and single words.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "results/report/report.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

/// The points are those of all plots of a kind together. These keep the page under Report::most_bytes.
constexpr std::size_t length_points = 1500;
constexpr std::size_t distribution_bins = 80;
constexpr std::size_t most_track_figures = 4, most_lanes = 100, track_points = 10'000;
constexpr std::size_t most_groups_drawn = 22, most_group_panels = 18, file_points = 1200;

/// What only this share of the words shows does not lead the page.
constexpr double rare_share = 0.1;

/// A mark for each file, side by side, and a bar for the whole group. Returns how many files have no room.
std::size_t add_group(LinePlot& plot, Pen pen, std::size_t place,
                      const std::vector<ReportData::FileCosts>& files, Unit unit, std::size_t most_files) {
  constexpr double half_width = 0.3;  // In steps from one group to the next.
  const auto x_at = [&](double offset) { return Axis::value_of_place(place) * std::exp2(offset); };
  Costs all;
  std::vector<std::pair<double, std::string>> figures;
  for (const ReportData::FileCosts& file : files) {
    all.add(file.costs);
    if (const std::optional<double> figure = file.costs.per(unit)) figures.emplace_back(*figure, file.name);
  }
  const std::size_t count = figures.size();
  if (count > most_files) {
    // The marks that stay have the range and the spread of all.
    std::ranges::sort(figures);
    figures = spread(figures, most_files);
  }
  const double whole = all.per(unit).value_or(0);
  plot.add_line({.stroke = Pen::bar, .neutral = true},
                {{x_at(-half_width), whole}, {x_at(half_width), whole}});
  for (std::size_t index = 0; index < figures.size(); ++index) {
    const double offset =
        half_width * (static_cast<double>(2 * index + 1) / static_cast<double>(figures.size()) - 1);
    plot.add_mark(pen, {x_at(offset), figures[index].first}, end_of_path(figures[index].second, 40));
  }
  return count - figures.size();
}

}  // namespace

std::vector<Figure> Report::group_figures() {
  std::set<std::string> all_groups;
  for (const auto& [panel, files] : data_.files) {
    for (const ReportData::FileCosts& file : files) all_groups.insert(file.group);
  }
  if (all_groups.empty()) return {};
  const std::size_t panel_count = std::min(data_.files.size(), most_group_panels);
  std::vector<std::string> groups(all_groups.begin(), all_groups.end());
  groups.resize(std::min(groups.size(), most_groups_drawn));
  std::vector<std::string> names(groups.size());
  std::ranges::transform(groups, names.begin(),
                         [](const std::string& group) { return end_of_path(group, 24); });
  Axis x("");
  x.set_names(names);
  std::vector<LinePlot> panels;
  std::size_t marks_left_out = 0;
  for (const auto& [panel, files] : data_.files) {
    if (panels.size() == panel_count) break;
    const auto& [strategy, map, tuple] = panel;
    const Pivot& pivot = data_.details.pivot;
    const std::string coding = CodingName{map, tuple, pivot.has_maps(), pivot.has_tuples()}.text();
    LinePlot& plot = panels.emplace_back(strategies_[strategy] + (coding.empty() ? "" : " (" + coding + ")"),
                                         x, Axis(measure()).zoomed());
    for (std::size_t place = 0; place < groups.size(); ++place) {
      const auto first = std::ranges::lower_bound(files, groups[place], {}, &ReportData::FileCosts::group);
      const auto end = std::ranges::upper_bound(files, groups[place], {}, &ReportData::FileCosts::group);
      marks_left_out += add_group(plot, pen_of(strategy), place, {first, end}, data_.unit,
                                  std::max<std::size_t>(file_points / panel_count / groups.size(), 3));
    }
  }
  for (const auto& [count, what] : {std::pair(all_groups.size() - groups.size(), "more group"),
                                    {data_.files.size() - panel_count, "more panel"},
                                    {marks_left_out, "more point"}}) {
    if (count > 0) left_out_.push_back(counted(count, what) + " in the comparison of groups");
  }
  const std::string title = fmt::format("Q{} by {}", measure().substr(1), utf8::printable(keys_, 40));
  return {{Figure::Topic::group, "groups", LinePlot::panels(title, panels)}};
}

std::vector<Figure> Report::track_figures() {
  std::vector<Figure> figures;
  if (records_.empty()) return figures;
  const std::size_t lanes_each = std::ranges::max(records_, {}, [](const Tracks::Record* one) {
                                   return one->tracks.size();
                                 })->tracks.size();
  const std::size_t count =
      std::min(records_.size(), std::clamp<std::size_t>(most_lanes / lanes_each, 1, most_track_figures));
  if (count < records_.size())
    left_out_.push_back(fmt::format("the tracks of all records but the {} longest", count));
  // A band has two more points for each of the line's.
  const std::size_t points = track_points / count / lanes_each / (data_.all.shuffles.words() > 0 ? 2 : 1);
  for (const Tracks::Record* record : std::span(records_).first(count)) {
    std::vector<Lane> lanes;
    for (const auto& [number, track] : record->tracks) {
      const Series& series = series_[number];
      Lane lane{pen_of(series.strategy), series.data.strategy, series.data.coding.text(),
                joined_stretches(track.stretches, std::min<std::size_t>(1000, points))};
      if (const Range range = lane.range(); differ_visibly(range.low, range.high))
        lanes.push_back(std::move(lane));
    }
    if (lanes.empty()) continue;
    const std::string title = record_title(utf8::printable(record->name, 40), record->file, record->number);
    figures.push_back({Figure::Topic::position, fmt::format("track-{}", figures.size() + 1),
                       track_plot("Queries per letter along " + title, record->length, lanes)});
  }
  return figures;
}

std::vector<Figure> Report::distribution_figures() const {
  const auto value_of = [](const Histogram::Bar& bar) {
    return std::ldexp(static_cast<double>(bar.value), -static_cast<int>(ReportData::fraction_bits));
  };
  Axis x(measure());
  std::size_t bars = 0;
  for (const auto& [number, details] : data_.details.series) {
    for (const Histogram::Bar& bar : details.word_costs.bars()) x.include(value_of(bar));
    bars += details.word_costs.bars().size();
  }
  if (bars < 2) return {};
  std::vector<Ridge> ridges;
  for (const auto& [number, details] : data_.details.series) {
    Ridge ridge{pen_of(series_[number].strategy), label_of(series_[number]),
                std::vector<double>(distribution_bins)};
    for (const Histogram::Bar& bar : details.word_costs.bars()) {
      if (bar.value > 0)
        ridge.counts[static_cast<std::size_t>(x.share(value_of(bar)) * distribution_bins)] +=
            static_cast<double>(bar.count);
    }
    ridges.push_back(std::move(ridge));
  }
  return {
      {Figure::Topic::distribution, "distribution", ridge_plot("Distribution of " + measure(), x, ridges)}};
}

void Report::draw_figures() {
  std::map<std::uint64_t, double> words_of;
  for (const Series& series : series_) {
    for (const auto& [k, curve] : series.curves) words_of[k] += static_cast<double>(total_of(curve).words);
  }
  const bool sizes_lead = std::ranges::all_of(words_of, [&](const auto& size) {
    return size.second < (1 - rare_share) * static_cast<double>(shown_rows_);
  });
  const bool has_codings = std::ranges::any_of(
      series_, [&](const Series& series) { return codings_of(series.source).size() > 1; });
  // Among windows only the last of each record is shorter, which is no reason for a plot.
  const bool has_windows = !records_.empty();
  const bool lengths_lead = !length_choices(has_windows ? 0.25 : rare_share).first.empty();
  std::vector<Choice> choices;
  std::size_t choices_left_out = 0;
  if (lengths_lead || !has_windows) std::tie(choices, choices_left_out) = length_choices(0);
  std::vector<Figure> lengths;
  lengths.reserve(choices.size());
  for (const Choice& choice : choices)
    lengths.push_back(length_figure(
        choice, std::clamp<std::size_t>(length_points / choices.size() / strategies_.size(), 8, 32)));
  if (choices_left_out > 0)
    left_out_.push_back("queries against length for " + counted(choices_left_out, "more alphabet"));
  std::ranges::move(bound_figures(choices), std::back_inserter(lengths));
  const std::vector<Figure> sizes = alphabet_figures();
  if (drawn_sources() < sources_.size())
    left_out_.push_back("lengths and alphabet sizes for " +
                        counted(sources_.size() - drawn_sources(), "more source"));

  const auto add = [&](const std::vector<Figure>& more) {
    figures_.insert(figures_.end(), more.begin(), more.end());
  };
  add(group_figures());
  if (has_codings) add(sizes);
  add(track_figures());
  if (lengths_lead) add(lengths);
  if (sizes_lead && !has_codings) add(sizes);
  add(distribution_figures());
  if (!lengths_lead) add(lengths);
  if (!sizes_lead && !has_codings) add(sizes);
}

}  // namespace wordrec
