// The report's plots that compare alphabets.

#include <fmt/format.h>

#include <algorithm>

#include "results/report/report.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "wordrec/oracle.hpp"

namespace wordrec {
namespace {

/// The points are those of all plots together. These keep the page under Report::most_bytes.
constexpr std::size_t alphabet_points = 800, most_named_alphabets = 150;

/// It holds only where an answer is one bit.
bool has_floor(std::string_view model) {
  return model == model_name(Model::subword) || model == model_name(Model::factor);
}

/// The maps go by their alphabet size, and each has its tuples side by side.
void order_by_map(std::vector<const Pivot::Row*>& rows) {
  std::map<std::string_view, std::size_t> places;
  for (const Pivot::Row* row : rows) places.try_emplace(row->map, places.size());
  std::ranges::stable_sort(rows, {}, [&](const Pivot::Row* row) {
    return std::tuple(places[row->map], std::string_view(row->labels[1]), row->tuple);
  });
}

/// Only longer tuples of the same letters lie on one line. Nothing lies between two maps.
void add_line_for_each_map(LinePlot& plot, Pen pen, std::span<const Pivot::Row* const> rows,
                           const std::vector<std::optional<double>>& values) {
  std::vector<Point> line;
  for (std::size_t place = 0; place < rows.size(); ++place) {
    if (const std::optional<double> value = values[place])
      line.push_back({Axis::value_of_place(place), *value});
    const bool goes_on = place + 1 < rows.size() && rows[place + 1]->map == rows[place]->map &&
                         rows[place + 1]->tuple > rows[place]->tuple;
    if (!goes_on) plot.add_line(pen, std::exchange(line, {}));
  }
}

}  // namespace

std::optional<LinePlot> Report::panel_of_codings(std::span<const Pivot::Row* const> rows,
                                                 const std::string& model) const {
  std::vector<std::string> names;
  for (const Pivot::Row* row : rows) {
    const std::string map = data_.details.pivot.has_maps() && (row->map != "none" || row->tuple == 1)
                                ? utf8::printable(row->map, 12)
                                : "";
    const std::string tuple = row->tuple > 1 || map.empty() ? fmt::format("{}-tuples", row->tuple) : "";
    names.push_back(fmt::format("{}{}{} ({})", map, map.empty() || tuple.empty() ? "" : ", ", tuple,
                                with_commas(row->alphabet_size)));
  }
  Axis x("");
  x.set_names(std::move(names));
  LinePlot plot(model + " model", x, Axis(measure()).zoomed());
  std::vector<std::optional<double>> floor(rows.size());
  bool has_points = false;
  for (std::size_t strategy = 0; strategy < strategies_.size(); ++strategy) {
    std::vector<std::optional<double>> values(rows.size());
    for (std::size_t place = 0; place < rows.size() && models_[strategy] == model; ++place) {
      const Pivot::Cell* cell = rows[place]->cells[strategy];
      if (cell == nullptr) continue;
      values[place] = cell->costs.per(data_.unit);
      floor[place] = cell->costs.per(data_.unit, cell->costs.info_bounds);
    }
    if (std::ranges::count(values, std::optional<double>()) == std::ssize(values)) continue;
    has_points = true;
    add_line_for_each_map(plot, pen_of(strategy), rows, values);
    plot.add_legend(pen_of(strategy), strategies_[strategy]);
  }
  if (!has_points) return std::nullopt;
  if (has_floor(model) && data_.unit != Unit::shuffled) {
    add_line_for_each_map(plot, floor_pen, rows, floor);
    plot.add_legend(floor_pen, floor_name);
  }
  return plot;
}

std::optional<LinePlot> Report::panel_of_sizes(std::size_t source, const std::string& model) const {
  std::map<std::size_t, std::map<std::uint64_t, Costs>> lines;  // By strategy.
  std::map<std::uint64_t, Point> floor;
  Axis x("alphabet size k");
  const auto in_unit = [&](const Costs& costs, Uint128 sum) {
    return costs.per(data_.unit, sum).value_or(0);
  };
  for (const Series& series : series_) {
    if (series.source != source || series.data.model != model) continue;
    for (const auto& [k, curve] : series.curves) {
      const Costs costs = total_of(curve);
      if (k == 0 || costs.letters == 0 || !costs.per(data_.unit)) continue;
      lines[series.strategy][k] = costs;
      floor[k] = {static_cast<double>(k), in_unit(costs, costs.info_bounds)};
      x.include(static_cast<double>(k));
    }
  }
  if (floor.size() < 2) return std::nullopt;
  std::vector<double> ticks;
  std::vector<Point> floor_line;
  for (const auto& [k, point] : floor) {
    if (ticks.empty() || x.share(point.x) - x.share(ticks.back()) > 0.1) ticks.push_back(point.x);
    floor_line.push_back(point);
  }
  x.set_ticks(ticks);
  LinePlot plot(model + " model", x, Axis(measure()).zoomed());
  // Each strategy has shuffles of its own to be divided by, so limits would not compare.
  const bool has_limits = data_.unit != Unit::shuffled;
  const std::size_t most_points =
      std::max<std::size_t>(alphabet_points / strategies_.size() / drawn_sources(), 8);
  for (const auto& [strategy, line] : lines) {
    std::vector<Point> means;
    std::vector<Point> bounds;
    for (const auto& [k, costs] : line) {
      means.push_back({static_cast<double>(k), in_unit(costs, costs.queries)});
      if (has_limits && costs.bounded_words == costs.words)
        bounds.push_back({static_cast<double>(k), in_unit(costs, costs.bounds)});
    }
    plot.add_line(pen_of(strategy, Pen::dashed), spread(bounds, most_points));
    plot.add_line(pen_of(strategy), spread(means, most_points));
    plot.add_legend(pen_of(strategy), strategies_[strategy]);
  }
  if (has_limits) plot.add_legend(bound_pen, "proven bound");
  if (has_limits && has_floor(model)) {
    plot.add_line(floor_pen, spread(floor_line, most_points));
    plot.add_legend(floor_pen, floor_name);
  }
  return plot;
}

std::vector<Figure> Report::alphabet_figures() {
  std::vector<Figure> figures;
  for (std::size_t source = 0; source < drawn_sources(); ++source) {
    const bool has_codings = codings_of(source).size() > 1;
    std::vector<const Pivot::Row*> rows;
    for (const Pivot::Row& row : rows_) {
      if (has_codings && source_of(row) == source) rows.push_back(&row);
    }
    if (rows.size() > most_named_alphabets) {
      left_out_.push_back(titled(counted(rows.size() - most_named_alphabets, "more alphabet"), source));
      rows.resize(most_named_alphabets);
    }
    order_by_map(rows);
    std::vector<LinePlot> panels;
    for (const std::string& model : distinct_models_) {
      if (auto panel = has_codings ? panel_of_codings(rows, model) : panel_of_sizes(source, model))
        panels.push_back(std::move(*panel));
    }
    const std::string title = titled(fmt::format("Q{} against alphabet size", measure().substr(1)), source);
    if (!panels.empty())
      figures.push_back(
          {Figure::Topic::alphabet, named("alphabet", source), LinePlot::panels(title, panels)});
  }
  return figures;
}

}  // namespace wordrec
