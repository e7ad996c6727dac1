#include "results/report/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/system/checksum.hpp"
#include "support/text/utf8.hpp"
#include "words/families.hpp"

namespace wordrec {
namespace {

/// A strategy keeps its colour from one report to the next. Those that are most often seen together have the
/// first colours, which differ most. A new strategy goes last.
constexpr auto coloured_strategies = std::to_array<std::string_view>(
    {"count", "factor", "subword", "count-lean", "subword-adaptive", "factor-adaptive", "count-log",
     "count-merge", "count-average", "count-adaptive", "count-fleischmann", "subword-skiena",
     "subword-afshar", "subword-lothaire", "factor-skiena", "factor-iwama", "factor-count", "factor-bet",
     "subword-context"});
static_assert(coloured_strategies.size() <= Pen::colour_count);

}  // namespace

std::string end_of_path(std::string_view path, std::size_t most_letters) {
  const std::u32string letters = utf8::decode(utf8::repair(path));
  return letters.size() <= most_letters ? utf8::encode(letters)
                                        : "..." + utf8::encode(letters.substr(letters.size() - most_letters));
}

Report::Report(const ReportData& data, std::string keys)
    : data_(data),
      strategies_(data.strategies),
      keys_(std::move(keys)),
      records_(data.details.tracks.longest()),
      models_(strategies_.size()) {
  for (const ReportData::Series& series : data.series) {
    const auto strategy =
        static_cast<std::size_t>(std::ranges::find(strategies_, series.strategy) - strategies_.begin());
    if (sources_.empty() || sources_.back() != series.source) sources_.push_back(series.source);
    series_.push_back(
        {.data = series, .number = series_.size(), .source = sources_.size() - 1, .strategy = strategy});
    models_[strategy] = series.model;
    shown_rows_ += series.rows;
  }
  for (std::size_t strategy = 0; strategy < strategies_.size(); ++strategy) {
    const bool is_shown = std::ranges::count(series_, strategy, &Series::strategy) > 0;
    if (is_shown && std::ranges::count(distinct_models_, models_[strategy]) == 0)
      distinct_models_.push_back(models_[strategy]);
  }
  const GroupedStatistics& summary = data.details.summary;
  for (const auto& [group, statistics] : summary.groups())
    series_[std::stoul(summary.text(0, (*group)[0]))].curves[(*group)[1]].push_back(statistics);
  arrange_rows();
  if (!series_.empty()) draw_figures();
}

void Report::arrange_rows() {
  const std::vector<Pivot::Column>& columns = data_.details.pivot.columns();
  rows_ = data_.details.pivot.rows();
  for (Pivot::Row& row : rows_) {
    std::vector<const Pivot::Cell*> cells(strategies_.size());
    for (std::size_t column = 0; column < columns.size(); ++column)
      cells[std::ranges::find(strategies_, columns[column].strategy) - strategies_.begin()] =
          row.cells[column];
    row.cells = std::move(cells);
  }
  std::ranges::sort(rows_, {}, [](const Pivot::Row& row) {
    return std::tie(row.labels[0], row.alphabet_size, row.map, row.tuple, row.is_generated, row.labels[1]);
  });
}

std::size_t Report::source_of(const Pivot::Row& row) const {
  return std::ranges::find(sources_, row.labels[0]) - sources_.begin();
}

std::string Report::label_of(const Series& series) const {
  const std::string coding = series.data.coding.text();
  return titled(series.data.strategy + (coding.empty() ? "" : " (" + coding + ")"), series.source);
}

Pen Report::pen_of(std::size_t strategy, Pen::Stroke stroke) const {
  const std::string& name = strategies_[strategy];
  const auto* known = std::ranges::find(coloured_strategies, name);
  return {.style = known != coloured_strategies.end()
                       ? static_cast<std::size_t>(known - coloured_strategies.begin())
                       : Pen::colour_count + crc64(0, name) % 100'003,
          .stroke = stroke};
}

std::string Report::measure() const {
  constexpr std::array<const char*, unit_names.size()> measures{
      "queries per letter", "queries per input letter", "queries per bit", "queries per word",
      "queries over those on shuffles"};
  return measures[static_cast<std::size_t>(is_per_plain_letter() ? Unit::letter : data_.unit)];
}

bool Report::is_per_plain_letter() const {
  return (data_.unit == Unit::letter || data_.unit == Unit::input_letter) &&
         data_.all.letters == data_.all.input_letters;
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

std::vector<CodingName> Report::codings_of(std::size_t source) const {
  std::vector<CodingName> codings;
  for (const Series& series : series_) {
    if (series.source == source && std::ranges::count(codings, series.data.coding) == 0)
      codings.push_back(series.data.coding);
  }
  return codings;
}

Costs Report::total_of(const Curve& curve) {
  Costs total;
  for (const Statistics* bin : curve) total.add(*bin);
  return total;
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
