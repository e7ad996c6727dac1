#include "results/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "results/plot.hpp"

namespace wordrec {
namespace {

constexpr std::size_t most_series = 35;
constexpr std::size_t costliest_kept = 5;
constexpr std::size_t most_length_figures = 6;
/// In all plots together. With the limits on the tables, this keeps the page under Report::most_bytes.
constexpr std::size_t length_points = 2500;
constexpr std::size_t alphabet_points = 1200;
constexpr std::size_t distribution_bins = 80;
constexpr unsigned fraction_bits = 32;

/// Sixteen bins to an octave.
std::uint64_t fine_bin(std::uint64_t length) {
  const unsigned dropped = std::max(static_cast<unsigned>(std::bit_width(length)), 5U) - 5;
  return length >> dropped << dropped;
}

/// At most `most` values, evenly spread, with both ends.
template <class Value>
std::vector<Value> spread(const std::vector<Value>& values, std::size_t most) {
  if (values.size() <= most) return values;
  std::vector<Value> chosen;
  chosen.reserve(most);
  for (std::size_t i = 0; i < most; ++i) chosen.push_back(values[i * (values.size() - 1) / (most - 1)]);
  return chosen;
}

}  // namespace

Report::Report() : summary_({Key::strategy, Key::map, Key::alphabet_size, Key::length}, fine_bin) {}

std::size_t Report::find_series(std::string_view strategy, std::string_view map) const {
  std::size_t index = 0;
  while (index < series_.size() && (series_[index].strategy != strategy || series_[index].map != map))
    ++index;
  return index;
}

void Report::add(const Result& result) {
  ++rows_;
  failures_ += result.verified && result.queries <= result.bound.value_or(UINT64_MAX) ? 0 : 1;
  const std::size_t index = find_series(result.strategy, result.map);
  if (index == most_series) {
    ++left_out_;
    return;
  }
  if (index == series_.size()) {
    series_.push_back({std::string(result.strategy), std::string(result.map), {}, {}});
    series_.back().per_letter.coarsen(10);
  }
  Series& series = series_[index];
  summary_.add(result);
  alphabet_sizes_.insert(result.alphabet_size);
  if (result.length > 0 && result.queries > 0) {
    series.per_letter.add(static_cast<std::uint64_t>(
        std::min<Uint128>((Uint128{result.queries} << fraction_bits) / result.length, UINT64_MAX)));
  }
  std::vector<Costly>& costliest = series.costliest;
  if (costliest.size() == costliest_kept && result.queries <= costliest.back().queries) return;
  const auto place = std::find_if(costliest.begin(), costliest.end(),
                                  [&](const Costly& other) { return other.queries < result.queries; });
  costliest.insert(place, {std::string(result.file), std::string(result.id), result.length,
                           result.alphabet_size, result.queries});
  costliest.resize(std::min(costliest.size(), costliest_kept));
}

Report::Curves Report::curves() const {
  Curves curves;
  for (const auto& [group, statistics] : summary_.groups()) {
    curves[{find_series(summary_.text(Key::strategy, group[0]), summary_.text(Key::map, group[1])), group[2]}]
        .push_back(&statistics);
  }
  return curves;
}

std::vector<Statistics> Report::thinned(const std::vector<const Statistics*>& curve, std::size_t most) {
  const auto log_length = [](const Statistics* bin) {
    return std::log(static_cast<double>(bin->shortest) + 1);
  };
  const double step =
      (log_length(curve.back()) - log_length(curve.front())) * 1.0001 / static_cast<double>(most);
  std::vector<Statistics> joined;
  double last_step = -1;
  for (const Statistics* bin : curve) {
    const double own_step = curve.size() <= most
                                ? last_step + 1
                                : std::floor((log_length(bin) - log_length(curve.front())) / step);
    if (std::exchange(last_step, own_step) != own_step) joined.emplace_back();
    joined.back().add(*bin);
  }
  return joined;
}

Figure Report::length_figure(const Curves& curves, std::uint64_t k, std::size_t most_points) const {
  LinePlot plot(fmt::format("Queries against length, k = {}", k), Axis("length n (letters)"),
                Axis("queries"));
  std::vector<Point> floor;
  for (const auto& [key, curve] : curves) {
    if (key.second != k) continue;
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
    plot.add_line({key.first, Pen::dashed}, bounds);
    plot.add_line({key.first}, means);
    plot.add_legend({key.first}, series_[key.first].label());
  }
  plot.add_line({0, Pen::dotted, true}, floor);
  plot.add_legend({0, Pen::dashed, true}, "proven bound");
  plot.add_legend({0, Pen::dotted, true}, "information floor");
  return {fmt::format("length-k{}", k), plot.svg()};
}

Figure Report::alphabet_figure(const Curves& curves) const {
  std::vector<std::vector<Point>> lines(series_.size());
  for (const auto& [key, curve] : curves) {
    Uint128 queries = 0;
    Uint128 letters = 0;
    for (const Statistics* bin : curve) {
      queries += bin->queries;
      letters += bin->letters;
    }
    if (letters > 0)
      lines[key.first].push_back(
          {static_cast<double>(key.second), static_cast<double>(queries) / static_cast<double>(letters)});
  }
  Axis x("alphabet size k");
  std::vector<Point> floor;
  for (const std::uint64_t k : alphabet_sizes_) {
    x.include(static_cast<double>(k));
    floor.push_back({static_cast<double>(k), k == 0 ? 0 : std::log2(k)});
  }
  std::vector<double> ticks;
  for (const Point& point : floor) {
    if (point.x > 0 && (ticks.empty() || x.share(point.x) - x.share(ticks.back()) > 0.07))
      ticks.push_back(point.x);
  }
  x.set_ticks(ticks);
  LinePlot plot("Queries per letter against alphabet size", x, Axis("queries per letter"));
  for (std::size_t index = 0; index < series_.size(); ++index) {
    plot.add_line({index}, spread(lines[index], alphabet_points / series_.size()));
    plot.add_legend({index}, series_[index].label());
  }
  plot.add_line({0, Pen::dotted, true}, floor);
  plot.add_legend({0, Pen::dotted, true}, "information floor");
  return {"alphabet", plot.svg()};
}

Figure Report::distribution_figure() const {
  const auto value_of = [](const Histogram::Bar& bar) {
    return std::ldexp(static_cast<double>(bar.value), -static_cast<int>(fraction_bits));
  };
  Axis x("queries per letter");
  for (const Series& series : series_) {
    for (const Histogram::Bar& bar : series.per_letter.bars()) x.include(value_of(bar));
  }
  std::vector<Ridge> ridges;
  for (const Series& series : series_) {
    Ridge ridge{ridges.size(), series.label(), std::vector<double>(distribution_bins)};
    for (const Histogram::Bar& bar : series.per_letter.bars()) {
      ridge.counts[static_cast<std::size_t>(x.share(value_of(bar)) * distribution_bins)] +=
          static_cast<double>(bar.count);
    }
    ridges.push_back(std::move(ridge));
  }
  return {"distribution", ridge_plot("Distribution of queries per letter", x, ridges)};
}

std::vector<Figure> Report::figures() const {
  const Curves all = curves();
  std::map<std::uint64_t, std::uint64_t> rows_of;
  std::uint64_t most_rows = 0;
  for (const auto& [key, curve] : all) {
    for (const Statistics* bin : curve) rows_of[key.second] += key.second > 0 ? bin->words : 0;
    most_rows = std::max(most_rows, rows_of[key.second]);
  }
  // Where there are too many alphabet sizes, the rare ones go first.
  std::vector<std::uint64_t> sizes;
  for (const auto& [k, rows] : rows_of) {
    if (rows > 0 && (rows_of.size() <= most_length_figures || rows * 16 >= most_rows)) sizes.push_back(k);
  }
  sizes = spread(sizes, most_length_figures);

  std::vector<Figure> figures;
  figures.reserve(sizes.size() + 2);
  for (const std::uint64_t k : sizes)
    figures.push_back(
        length_figure(all, k, std::min<std::size_t>(32, length_points / sizes.size() / series_.size())));
  figures.push_back(alphabet_figure(all));
  figures.push_back(distribution_figure());
  return figures;
}

}  // namespace wordrec
