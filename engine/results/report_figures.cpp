#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "results/report.hpp"

namespace wordrec {
namespace {

/// The points are those of all plots of a kind together. These keep the page under Report::most_bytes.
constexpr std::size_t most_length_figures = 6;
constexpr std::size_t length_points = 1500;
constexpr std::size_t alphabet_points = 800;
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

void add_reference_legends(LinePlot& plot) {
  plot.add_legend({0, Pen::dashed, true}, "proven bound");
  plot.add_legend({0, Pen::dotted, true}, "information floor");
}

}  // namespace

std::vector<Figure> Report::track_figures() const {
  const std::vector<const Tracks::Record*> records =
      tracks_.longest(std::clamp<std::size_t>(most_lanes / series_.size(), 1, most_track_figures));
  std::vector<Figure> figures;
  for (const Tracks::Record* record : records) {
    const std::size_t most_points =
        std::min<std::size_t>(1000, track_points / records.size() / series_.size());
    std::vector<Lane> lanes;
    for (const std::size_t index : series_in_order()) {
      if (index >= record->tracks.size()) continue;
      std::vector<Stretch> stretches = joined_stretches(record->tracks[index].stretches, most_points);
      if (stretches.empty() || !differ_visibly(std::ranges::min(stretches, {}, &Stretch::low).low,
                                               std::ranges::max(stretches, {}, &Stretch::high).high))
        continue;
      const Series& series = series_[index];
      lanes.push_back({series.strategy, strategies_[series.strategy], series.coding(), std::move(stretches)});
    }
    if (lanes.empty()) continue;
    figures.push_back({Figure::Topic::position, fmt::format("track-{}", figures.size() + 1),
                       track_plot("Queries per letter along " + record->name, record->length, lanes)});
  }
  return figures;
}

Figure Report::length_figure(const Curves& curves, std::uint64_t k, std::size_t most_points) const {
  std::map<std::size_t, Curve> by_strategy;
  for (const auto& [key, curve] : curves) {
    if (key.second != k) continue;
    Curve& joined = by_strategy[series_[key.first].strategy];
    joined.insert(joined.end(), curve.begin(), curve.end());
  }
  LinePlot plot(fmt::format("Queries against length, k = {}", k), Axis("length n (letters)"),
                Axis("queries"));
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
  add_reference_legends(plot);
  return {Figure::Topic::length, fmt::format("length-k{}", k), plot.svg()};
}

std::vector<Figure> Report::length_figures(const Curves& curves, double trimmed_share) const {
  std::map<std::uint64_t, double> words_of;
  std::map<std::uint64_t, bool> varies;
  double most_words = 0;
  for (const auto& [key, curve] : curves) {
    most_words = std::max(most_words, words_of[key.second] += totals_of(curve).words);
    // Within one series, since tuples shorten a word without telling anything about length.
    varies[key.second] |= key.second > 0 && has_varied_lengths(curve, trimmed_share);
  }
  // Where there are too many alphabet sizes, the rare ones go first.
  const bool keeps_rare = trimmed_share == 0 && words_of.size() <= most_length_figures;
  std::vector<std::uint64_t> sizes;
  for (const auto& [k, words] : words_of) {
    if (varies[k] && (keeps_rare || words * 16 >= most_words)) sizes.push_back(k);
  }
  sizes = spread(sizes, most_length_figures);
  std::vector<Figure> figures;
  figures.reserve(sizes.size());
  for (const std::uint64_t k : sizes)
    figures.push_back(length_figure(
        curves, k, std::min<std::size_t>(32, length_points / sizes.size() / strategies_.size())));
  return figures;
}

std::vector<Figure> Report::alphabet_figures(const Curves& curves) const {
  std::vector<double> most_letters(series_.size());
  for (const auto& [key, curve] : curves)
    most_letters[key.first] = std::max(most_letters[key.first], totals_of(curve).letters);
  std::vector<std::map<std::uint64_t, CurveTotals>> lines(strategies_.size());
  std::map<std::uint64_t, Point> floor;
  Axis x("alphabet size k");
  for (const auto& [key, curve] : curves) {
    const auto [index, k] = key;
    // Short words lack letters, and would make the line zigzag between the sizes of the codings.
    const double least_letters = has_several_codings() ? most_letters[index] / 4 : 0;
    if (k == 0 || totals_of(curve).letters <= least_letters) continue;
    lines[series_[index].strategy][k].add(curve);
    floor[k] = {static_cast<double>(k), std::log2(k)};
    x.include(static_cast<double>(k));
  }
  if (floor.size() < 2) return {};
  std::vector<double> ticks;
  std::vector<Point> floor_line;
  for (const auto& [k, point] : floor) {
    if (ticks.empty() || x.share(point.x) - x.share(ticks.back()) > 0.07) ticks.push_back(point.x);
    floor_line.push_back(point);
  }
  x.set_ticks(ticks);
  LinePlot plot("Queries per letter against alphabet size", x, Axis("queries per letter"));
  for (std::size_t strategy = 0; strategy < lines.size(); ++strategy) {
    std::vector<Point> means;
    std::vector<Point> bounds;
    for (const auto& [k, totals] : lines[strategy]) {
      means.push_back({static_cast<double>(k), totals.queries / totals.letters});
      if (totals.is_bounded) bounds.push_back({static_cast<double>(k), totals.bounds / totals.letters});
    }
    plot.add_line({strategy, Pen::dashed}, spread(bounds, alphabet_points / lines.size()));
    plot.add_line({strategy}, spread(means, alphabet_points / lines.size()));
    plot.add_legend({strategy}, strategies_[strategy]);
  }
  plot.add_line({0, Pen::dotted, true}, floor_line);
  add_reference_legends(plot);
  return {{Figure::Topic::alphabet, "alphabet", plot.svg()}};
}

std::vector<Figure> Report::distribution_figures() const {
  const auto value_of = [](const Histogram::Bar& bar) {
    return std::ldexp(static_cast<double>(bar.value), -static_cast<int>(fraction_bits));
  };
  Axis x("queries per letter");
  std::size_t bars = 0;
  for (const Series& series : series_) {
    for (const Histogram::Bar& bar : series.per_letter.bars()) x.include(value_of(bar));
    bars += series.per_letter.bars().size();
  }
  if (bars < 2) return {};
  std::vector<Ridge> ridges;
  for (const std::size_t index : series_in_order()) {
    const Series& series = series_[index];
    Ridge ridge{series.strategy, label_of(series), std::vector<double>(distribution_bins)};
    for (const Histogram::Bar& bar : series.per_letter.bars())
      ridge.counts[static_cast<std::size_t>(x.share(value_of(bar)) * distribution_bins)] +=
          static_cast<double>(bar.count);
    ridges.push_back(std::move(ridge));
  }
  return {{Figure::Topic::distribution, "distribution",
           ridge_plot("Distribution of queries per letter", x, ridges)}};
}

std::vector<Figure> Report::figures() const {
  if (series_.empty()) return {};
  const Curves all = curves();
  std::map<std::uint64_t, double> words_of;
  for (const auto& [key, curve] : all) words_of[key.second] += totals_of(curve).words;
  const bool sizes_lead = std::ranges::all_of(words_of, [&](const auto& size) {
    return size.second < (1 - rare_share) * static_cast<double>(rows_ - left_out_);
  });

  std::vector<Figure> figures = track_figures();
  const auto add = [&](const std::vector<Figure>& more) {
    figures.insert(figures.end(), more.begin(), more.end());
  };
  // Among windows only the last of each record is shorter, which is no reason for a plot.
  const bool has_windows = !tracks_.longest(1).empty();
  const bool lengths_lead = !length_figures(all, has_windows ? 0.25 : rare_share).empty();
  const std::vector<Figure> lengths =
      has_windows && !lengths_lead ? std::vector<Figure>() : length_figures(all, 0);
  const std::vector<Figure> sizes = alphabet_figures(all);
  if (has_several_codings()) add(sizes);
  if (lengths_lead) add(lengths);
  if (sizes_lead && !has_several_codings()) add(sizes);
  add(distribution_figures());
  if (!lengths_lead) add(lengths);
  if (!sizes_lead && !has_several_codings()) add(sizes);
  return figures;
}

}  // namespace wordrec
