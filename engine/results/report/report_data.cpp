#include "results/report/report_data.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "wordrec/game.hpp"

namespace wordrec {
namespace {

/// Enough for every strategy on every family.
constexpr std::size_t most_series = 150;

}  // namespace

std::size_t rank_of_strategy(std::string_view name) {
  return static_cast<std::size_t>(std::ranges::find(strategies(), name, &Strategy::name) -
                                  strategies().begin());
}

std::string ReportData::Series::coding() const {
  return tuple == 0 ? map : fmt::format("{}{}{}-tuples", map, map.empty() ? "" : ", ", tuple);
}

ReportData::ReportData()
    : summary({Key::strategy, Key::map, Key::tuple, Key::file, Key::alphabet_size, Key::length}, fine_bin) {
  summary.breaks_ties_by_id = true;
}

ReportData::Series* ReportData::series_of(const Result& result, const std::string& source) {
  // Rows go round the series, so the next one is the likeliest.
  if (last_series_ == series.end() || ++last_series_ == series.end()) last_series_ = series.begin();
  if (last_series_ != series.end()) {
    const auto& [own_source, rank, strategy, map, width] = last_series_->first;
    if (strategy == result.strategy && width == result.tuple_width() && map == result.map &&
        own_source == source)
      return &last_series_->second;
  }
  const SeriesKey key(source, rank_of_strategy(result.strategy), result.strategy, result.map,
                      result.tuple_width());
  if (series.size() == most_series && series.rbegin()->first < key) return nullptr;
  const auto [place, is_new] = series.try_emplace(key);
  last_series_ = place;
  if (is_new) {
    place->second = {.source = source,
                     .strategy = std::string(result.strategy),
                     .map = std::string(result.map),
                     .number = series_made_++};
    place->second.per_letter.coarsen(10);
    if (series.size() > most_series) series.erase(std::prev(series.end()));
  }
  return &place->second;
}

void ReportData::add(const Result& result, const Source& source) {
  if (rows++ == 0) first_file_ = result.file;
  has_several_files = has_several_files || result.file != first_file_;
  failures += result.verified && result.queries <= result.bound.value_or(UINT64_MAX) ? 0 : 1;
  Series* own = series_of(result, source.name);
  // Also the windows of a series that is left out, or the longest records would depend on when it was.
  windows.add(result, own != nullptr ? own->number : SIZE_MAX);
  if (own == nullptr) return;
  ++own->rows;
  own->tuple = std::max(own->tuple, result.tuple);
  Result by_source = result;
  by_source.file = own->source;
  summary.add(by_source);
  const bool is_generated =
      (source.is_family && result.map.empty() && result.tuple == 0) || result.file == "hunt";
  pivot.add(by_source, is_generated);
  if (result.length > 0 && result.queries > 0) {
    own->per_letter.add(static_cast<std::uint64_t>(
        std::min<Uint128>((Uint128{result.queries} << fraction_bits) / result.length, UINT64_MAX)));
  }
  own->costliest.add(result, is_generated);
}

}  // namespace wordrec
