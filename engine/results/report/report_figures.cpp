#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "results/report/report.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

/// The points are those of all plots of a kind together. These keep the page under Report::most_bytes.
constexpr std::size_t most_length_figures = 6;
/// Further sources are only in the tables and the distribution.
constexpr std::size_t most_drawn_sources = 9;
constexpr std::size_t length_points = 1500;
constexpr std::size_t alphabet_points = 800;
constexpr std::size_t most_named_alphabets = 150;
constexpr std::size_t distribution_bins = 80;
constexpr std::size_t most_track_figures = 4;
constexpr std::size_t most_lanes = 100;
constexpr std::size_t track_points = 10'000;

/// Lengths vary if the longest is this many times the shortest.
constexpr double least_length_ratio = 1.2;
/// What only this share of the words shows does not lead the page.
constexpr double rare_share = 0.1;

/// At most `most` values, evenly spread, with both ends.
template <class Value>
std::vector<Value> spread(const std::vector<Value>& values, std::size_t most) {
  if (values.size() <= most) return values;
  std::vector<Value> chosen;
  chosen.reserve(most);
  for (std::size_t i = 0; i < most; ++i) chosen.push_back(values[i * (values.size() - 1) / (most - 1)]);
  return chosen;
}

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

/// Sums over words, without the histogram of Statistics.
struct CurveTotals {
  double words = 0, letters = 0, queries = 0, bounds = 0;
  bool is_bounded = true;

  void add(const std::vector<const Statistics*>& curve) {
    for (const Statistics* bin : curve) {
      words += static_cast<double>(bin->words);
      letters += static_cast<double>(bin->letters);
      queries += static_cast<double>(bin->queries);
      bounds += static_cast<double>(bin->bounds);
      is_bounded = is_bounded && bin->bounded_words == bin->words;
    }
  }
};

CurveTotals totals_of(const std::vector<const Statistics*>& curve) {
  CurveTotals totals;
  totals.add(curve);
  return totals;
}

/// It holds only where an answer is one bit.
void add_floor(LinePlot& plot, std::string_view model, std::vector<Point> floor) {
  if (model != model_name(Model::subword) && model != model_name(Model::factor)) return;
  plot.add_line({0, Pen::dotted, true}, std::move(floor));
  plot.add_legend({0, Pen::dotted, true}, "information floor");
}

}  // namespace

std::vector<Figure> Report::track_figures() const {
  std::vector<Figure> figures;
  if (tracks_.longest.empty()) return figures;
  const auto shown_series = [&](const Tracks::Record& record) {
    return std::ranges::count_if(
        series_, [&](const Series& series) { return record.tracks.contains(series.data.number); });
  };
  const std::size_t most_series_shown =
      std::max<std::size_t>(shown_series(std::ranges::max(tracks_.longest, {}, shown_series)), 1);
  const std::size_t count = std::min(
      tracks_.longest.size(), std::clamp<std::size_t>(most_lanes / most_series_shown, 1, most_track_figures));
  for (const Tracks::Record& record : std::span(tracks_.longest).first(count)) {
    std::vector<Lane> lanes;
    for (const Series& series : series_) {
      const auto track = record.tracks.find(series.data.number);
      if (track == record.tracks.end()) continue;
      std::vector<Stretch> stretches = joined_stretches(
          track->second.stretches, std::min<std::size_t>(1000, track_points / count / most_series_shown));
      if (stretches.empty() || !differ_visibly(std::ranges::min(stretches, {}, &Stretch::low).low,
                                               std::ranges::max(stretches, {}, &Stretch::high).high))
        continue;
      lanes.push_back({series.strategy, series.data.strategy, series.data.coding(), std::move(stretches)});
    }
    if (lanes.empty()) continue;
    const std::string title = record_title(utf8::printable(record.name, 40), record.file, record.number);
    figures.push_back({Figure::Topic::position, fmt::format("track-{}", figures.size() + 1),
                       track_plot("Queries per letter along " + title, record.length, lanes)});
  }
  return figures;
}

Figure Report::length_figure(Choice choice, std::size_t most_points) const {
  std::map<std::size_t, Curve> by_strategy;
  for (const Series& series : series_) {
    const auto curve = series.curves.find(choice.k);
    if (series.source != choice.source || curve == series.curves.end()) continue;
    Curve& joined = by_strategy[series.strategy];
    joined.insert(joined.end(), curve->second.begin(), curve->second.end());
  }
  LinePlot plot(titled(fmt::format("Queries against length, k = {}", choice.k), choice.source),
                Axis("length n (letters)"), Axis("queries"));
  std::vector<Point> floor;
  for (auto& [strategy, curve] : by_strategy) {
    std::ranges::stable_sort(curve, {}, &Statistics::shortest);
    std::vector<Point> means;
    std::vector<Point> bounds;
    std::vector<Point> own_floor;
    for (const Statistics& bin : thinned(curve, most_points)) {
      const double length = bin.per_word(bin.letters);
      means.push_back({length, bin.mean(), static_cast<double>(bin.least), static_cast<double>(bin.most)});
      if (bin.bounded_words == bin.words) bounds.push_back({length, bin.per_word(bin.bounds)});
      own_floor.push_back({length, bin.per_word(bin.info_bounds)});
    }
    if (floor.empty() || own_floor.back().x - own_floor.front().x > floor.back().x - floor.front().x)
      floor = own_floor;
    plot.add_line({strategy, Pen::dashed}, bounds);
    plot.add_line({strategy}, means);
    plot.add_legend({strategy}, strategies_[strategy]);
  }
  plot.add_line({0, Pen::dotted, true}, floor);
  plot.add_legend({0, Pen::dashed, true}, "proven bound");
  plot.add_legend({0, Pen::dotted, true}, "information floor");
  return {Figure::Topic::length, named(fmt::format("length-k{}", choice.k), choice.source), plot.svg()};
}

std::vector<Report::Choice> Report::length_choices(double trimmed_share) const {
  const std::size_t sources = std::min(sources_.size(), most_drawn_sources);
  std::vector<Choice> choices;
  for (std::size_t source = 0; source < sources; ++source) {
    std::map<std::uint64_t, double> words_of;
    std::map<std::uint64_t, bool> varies;
    double most_words = 0;
    for (const Series& series : series_) {
      if (series.source != source) continue;
      for (const auto& [k, curve] : series.curves) {
        most_words = std::max(most_words, words_of[k] += totals_of(curve).words);
        // Within one series, since tuples shorten a word without telling anything about length.
        varies[k] |= k > 0 && has_varied_lengths(curve, trimmed_share);
      }
    }
    // Where there are too many alphabet sizes, the rare ones go first.
    const bool keeps_rare = trimmed_share == 0 && words_of.size() <= most_length_figures;
    std::vector<std::uint64_t> sizes;
    for (const auto& [k, words] : words_of) {
      if (varies[k] && (keeps_rare || words * 16 >= most_words)) sizes.push_back(k);
    }
    for (const std::uint64_t k : spread(sizes, std::max<std::size_t>(most_length_figures / sources, 2)))
      choices.push_back({source, k});
  }
  return choices;
}

std::optional<LinePlot> Report::panel_of_codings(std::size_t source, const std::string& model) const {
  std::vector<const Pivot::Row*> rows;
  std::vector<std::string> names;
  for (const auto& [row, own_source] : alphabets_) {
    if (own_source != source || rows.size() == most_named_alphabets) continue;
    rows.push_back(&row);
    const std::string map =
        data_.pivot.shows_maps() && (row.map != "none" || row.tuple == 1) ? utf8::printable(row.map, 12) : "";
    const std::string tuple = row.tuple > 1 || map.empty() ? fmt::format("{}-tuples", row.tuple) : "";
    names.push_back(fmt::format("{}{}{} ({})", map, map.empty() || tuple.empty() ? "" : ", ", tuple,
                                with_commas(row.alphabet_size)));
  }
  Axis x("");
  x.set_names(std::move(names));
  LinePlot plot(model + " model", x, Axis("queries per letter"));
  bool has_points = false;
  for (std::size_t strategy = 0; strategy < strategies_.size(); ++strategy) {
    std::vector<Point> points;
    for (std::size_t place = 0; place < rows.size() && models_[strategy] == model; ++place) {
      if (const std::optional<double> value = rows[place]->per_letter[strategy])
        points.push_back({Axis::value_of_place(place), *value});
    }
    if (points.empty()) continue;
    has_points = true;
    plot.add_line({strategy}, points);
    plot.add_legend({strategy}, strategies_[strategy]);
  }
  if (!has_points) return std::nullopt;
  std::vector<Point> floor;
  for (std::size_t place = 0; place < rows.size(); ++place)
    floor.push_back({Axis::value_of_place(place), std::log2(rows[place]->alphabet_size)});
  add_floor(plot, model, floor);
  return plot;
}

std::optional<LinePlot> Report::panel_of_sizes(std::size_t source, const std::string& model) const {
  std::map<std::size_t, std::map<std::uint64_t, CurveTotals>> lines;  // By strategy.
  std::map<std::uint64_t, Point> floor;
  Axis x("alphabet size k");
  for (const Series& series : series_) {
    if (series.source != source || models_[series.strategy] != model) continue;
    for (const auto& [k, curve] : series.curves) {
      if (k == 0 || totals_of(curve).letters == 0) continue;
      lines[series.strategy][k].add(curve);
      floor[k] = {static_cast<double>(k), std::log2(k)};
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
  LinePlot plot(model + " model", x, Axis("queries per letter"));
  const std::size_t most_points = std::max<std::size_t>(
      alphabet_points / strategies_.size() / std::min(sources_.size(), most_drawn_sources), 8);
  for (const auto& [strategy, line] : lines) {
    std::vector<Point> means;
    std::vector<Point> bounds;
    for (const auto& [k, totals] : line) {
      means.push_back({static_cast<double>(k), totals.queries / totals.letters});
      if (totals.is_bounded) bounds.push_back({static_cast<double>(k), totals.bounds / totals.letters});
    }
    plot.add_line({strategy, Pen::dashed}, spread(bounds, most_points));
    plot.add_line({strategy}, spread(means, most_points));
    plot.add_legend({strategy}, strategies_[strategy]);
  }
  plot.add_legend({0, Pen::dashed, true}, "proven bound");
  add_floor(plot, model, spread(floor_line, most_points));
  return plot;
}

std::vector<Figure> Report::alphabet_figures(std::size_t source) const {
  const bool has_codings = has_several_codings(source);
  std::vector<LinePlot> panels;
  for (const std::string& model : distinct_models_) {
    if (auto panel = has_codings ? panel_of_codings(source, model) : panel_of_sizes(source, model))
      panels.push_back(std::move(*panel));
  }
  if (panels.empty()) return {};
  const std::string title = titled("Queries per letter against alphabet size", source);
  return {{Figure::Topic::alphabet, named("alphabet", source), LinePlot::panels(title, panels)}};
}

std::vector<Figure> Report::distribution_figures() const {
  const auto value_of = [](const Histogram::Bar& bar) {
    return std::ldexp(static_cast<double>(bar.value), -static_cast<int>(ReportData::fraction_bits));
  };
  Axis x("queries per letter");
  std::size_t bars = 0;
  for (const Series& series : series_) {
    for (const Histogram::Bar& bar : series.data.per_letter.bars()) x.include(value_of(bar));
    bars += series.data.per_letter.bars().size();
  }
  if (bars < 2) return {};
  std::vector<Ridge> ridges;
  for (const Series& series : series_) {
    Ridge ridge{series.strategy, label_of(series), std::vector<double>(distribution_bins)};
    for (const Histogram::Bar& bar : series.data.per_letter.bars())
      ridge.counts[static_cast<std::size_t>(x.share(value_of(bar)) * distribution_bins)] +=
          static_cast<double>(bar.count);
    ridges.push_back(std::move(ridge));
  }
  return {{Figure::Topic::distribution, "distribution",
           ridge_plot("Distribution of queries per letter", x, ridges)}};
}

std::vector<Figure> Report::figures() const {
  if (series_.empty()) return {};
  std::map<std::uint64_t, double> words_of;
  for (const Series& series : series_) {
    for (const auto& [k, curve] : series.curves) words_of[k] += totals_of(curve).words;
  }
  const bool sizes_lead = std::ranges::all_of(words_of, [&](const auto& size) {
    return size.second < (1 - rare_share) * static_cast<double>(shown_rows_);
  });

  std::vector<Figure> figures;
  const auto add = [&](const std::vector<Figure>& more) {
    figures.insert(figures.end(), more.begin(), more.end());
  };
  // Among windows only the last of each record is shorter, which is no reason for a plot.
  const bool has_windows = !tracks_.longest.empty();
  const bool lengths_lead = !length_choices(has_windows ? 0.25 : rare_share).empty();
  const std::vector<Choice> choices =
      has_windows && !lengths_lead ? std::vector<Choice>() : length_choices(0);
  std::vector<Figure> lengths;
  lengths.reserve(choices.size());
  for (const Choice choice : choices)
    lengths.push_back(length_figure(
        choice, std::clamp<std::size_t>(length_points / choices.size() / strategies_.size(), 8, 32)));
  std::vector<Figure> sizes;
  for (std::size_t source = 0; source < std::min(sources_.size(), most_drawn_sources); ++source)
    std::ranges::move(alphabet_figures(source), std::back_inserter(sizes));
  if (has_several_codings()) add(sizes);
  add(track_figures());
  if (lengths_lead) add(lengths);
  if (sizes_lead && !has_several_codings()) add(sizes);
  add(distribution_figures());
  if (!lengths_lead) add(lengths);
  if (!sizes_lead && !has_several_codings()) add(sizes);
  return figures;
}

}  // namespace wordrec
