#include "results/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace wordrec {
namespace {

/// With the limits on the plots and tables, this keeps the page under Report::most_bytes.
constexpr std::size_t most_series = 100;
constexpr std::size_t costliest_kept = 5;

/// Sixteen bins to an octave.
std::uint64_t fine_bin(std::uint64_t length) {
  const unsigned dropped = std::max(static_cast<unsigned>(std::bit_width(length)), 5U) - 5;
  return length >> dropped << dropped;
}

}  // namespace

std::string Report::Series::coding() const {
  return tuple == 0 ? map : fmt::format("{}{}{}-tuples", map, map.empty() ? "" : ", ", tuple);
}

Report::Report()
    : summary_({Key::strategy, Key::map, Key::tuple, Key::alphabet_size, Key::length}, fine_bin) {}

std::size_t Report::find_series(std::string_view strategy, std::string_view map, std::uint64_t tuple) const {
  // Rows go round the series, so the next one is the likeliest.
  std::size_t index = last_series_;
  for (std::size_t tried = 0; tried < series_.size(); ++tried) {
    if (++index >= series_.size()) index = 0;
    const Series& series = series_[index];
    // As in a summary, no tuple is the same as a tuple of one letter.
    const bool has_tuple = std::max<std::uint64_t>(series.tuple, 1) == std::max<std::uint64_t>(tuple, 1);
    if (has_tuple && strategies_[series.strategy] == strategy && series.map == map) return index;
  }
  return series_.size();
}

std::string Report::label_of(const Series& series) const {
  const std::string coding = series.coding();
  return strategies_[series.strategy] + (coding.empty() ? "" : " (" + coding + ")");
}

std::vector<std::size_t> Report::series_in_order() const {
  std::vector<std::size_t> order(series_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) { return series_[index].strategy; });
  return order;
}

bool Report::has_several_codings() const { return series_.size() > strategies_.size(); }

void Report::add(const Result& result) {
  ++rows_;
  failures_ += result.verified && result.queries <= result.bound.value_or(UINT64_MAX) ? 0 : 1;
  const std::size_t index = find_series(result.strategy, result.map, result.tuple);
  if (index == series_.size()) {
    const auto strategy =
        static_cast<std::size_t>(std::ranges::find(strategies_, result.strategy) - strategies_.begin());
    if (index == most_series || strategy == Pen::colour_count) {
      ++left_out_;
      return;
    }
    if (strategy == strategies_.size()) strategies_.emplace_back(result.strategy);
    series_.push_back({strategy, std::string(result.map), result.tuple, {}, {}});
    series_.back().per_letter.coarsen(10);
  }
  last_series_ = index;
  Series& series = series_[index];
  summary_.add(result);
  tracks_.add(result, index);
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
    curves[{find_series(summary_.text(Key::strategy, group[0]), summary_.text(Key::map, group[1]), group[2]),
            group[3]}]
        .push_back(&statistics);
  }
  return curves;
}

std::vector<Statistics> Report::thinned(const Curve& curve, std::size_t most) {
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

}  // namespace wordrec
