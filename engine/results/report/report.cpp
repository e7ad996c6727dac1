#include "results/report/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "support/text/utf8.hpp"
#include "words/families.hpp"

namespace wordrec {
namespace {

/// Paths differ most at their ends.
std::string end_of_path(std::string_view path) {
  constexpr std::size_t most_letters = 28;
  const std::u32string letters = utf8::decode(utf8::repair(path));
  return letters.size() <= most_letters ? utf8::encode(letters)
                                        : "..." + utf8::encode(letters.substr(letters.size() - most_letters));
}

}  // namespace

Report::Report(const ReportData& data) : data_(data), tracks_(data.windows.tracks()) {
  std::set<std::pair<std::size_t, std::string>> ranked;
  for (const auto& [key, series] : data.series)
    ranked.emplace(rank_of_strategy(series.strategy), series.strategy);
  for (const auto& [rank, name] : ranked) {
    if (strategies_.size() < Pen::colour_count) strategies_.push_back(name);
  }

  std::map<ReportData::SeriesKey, std::size_t> indices;
  for (const auto& [key, series] : data.series) {
    const auto strategy =
        static_cast<std::size_t>(std::ranges::find(strategies_, series.strategy) - strategies_.begin());
    if (strategy == strategies_.size()) continue;
    if (sources_.empty() || sources_.back() != series.source) sources_.push_back(series.source);
    indices[key] = series_.size();
    series_.push_back({series, sources_.size() - 1, strategy});
    shown_rows_ += series.rows;
  }
  const GroupedStatistics& summary = data.summary;
  for (const auto& [group, statistics] : summary.groups()) {
    const std::string& strategy = summary.text(Key::strategy, group[0]);
    const auto index = indices.find({summary.text(Key::file, group[3]), rank_of_strategy(strategy), strategy,
                                     summary.text(Key::map, group[1]), group[2]});
    if (index != indices.end()) series_[index->second].curves[group[4]].push_back(&statistics);
  }
  arrange_alphabets();
}

void Report::arrange_alphabets() {
  const std::vector<Pivot::Column>& all = data_.pivot.columns();
  std::vector<std::size_t> columns;
  for (const std::string& strategy : strategies_) {
    columns.push_back(std::ranges::find(all, strategy, &Pivot::Column::strategy) - all.begin());
    models_.push_back(all[columns.back()].model);
    if (std::ranges::count(distinct_models_, models_.back()) == 0) distinct_models_.push_back(models_.back());
  }
  for (Pivot::Row& row : data_.pivot.rows()) {
    const auto source = static_cast<std::size_t>(std::ranges::find(sources_, row.file) - sources_.begin());
    std::vector<std::optional<double>> shown(strategies_.size());
    bool is_shown = false;
    // The pivot also has the first rows of series that were left out later.
    for (const Series& series : series_) {
      if (series.source != source || std::max<std::uint64_t>(series.data.tuple, 1) != row.tuple ||
          map_or_none(series.data.map) != row.map)
        continue;
      shown[series.strategy] = row.per_letter[columns[series.strategy]];
      is_shown = true;
    }
    row.per_letter = std::move(shown);
    if (is_shown) alphabets_.push_back({.row = std::move(row), .source = source});
  }
  std::ranges::sort(alphabets_, {}, [](const Alphabet& alphabet) {
    return std::tie(alphabet.source, alphabet.row.alphabet_size, alphabet.row.map, alphabet.row.tuple,
                    alphabet.row.is_generated);
  });
}

std::string Report::label_of(const Series& series) const {
  const std::string coding = series.data.coding();
  return titled(series.data.strategy + (coding.empty() ? "" : " (" + coding + ")"), series.source);
}

std::string Report::titled(std::string_view title, std::size_t source) const {
  if (sources_.size() == 1) return std::string(title);
  return fmt::format("{}, {}", title,
                     sources_[source].empty() ? "other words" : end_of_path(sources_[source]));
}

std::string Report::named(std::string_view name, std::size_t source) const {
  if (sources_.size() == 1) return std::string(name);
  // A user's text does not go into the name of a file.
  const bool is_family = std::ranges::count(family_names, sources_[source]) > 0;
  return fmt::format("{}-{}", name, is_family ? sources_[source] : std::to_string(source + 1));
}

std::string Report::record_title(std::string_view name, std::string_view file, std::uint64_t number) const {
  std::string more = number != 0 ? fmt::format("record {}", number) : "";
  if (data_.has_several_files) more += (more.empty() ? "" : " of ") + end_of_path(file);
  return std::string(name) + (more.empty() ? "" : " (" + more + ")");
}

bool Report::has_several_codings(std::optional<std::size_t> source) const {
  return std::ranges::adjacent_find(series_, [&](const Series& a, const Series& b) {
           return a.source == b.source && a.source == source.value_or(a.source) && a.strategy == b.strategy;
         }) != series_.end();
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
