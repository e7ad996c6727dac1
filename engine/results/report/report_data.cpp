#include "results/report/report_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "results/report/sources.hpp"
#include "wordrec/game.hpp"

namespace wordrec {
namespace {

/// Enough for every strategy on every family.
constexpr std::size_t most_series = 160;
/// The place among the labels of the second pass.
constexpr std::size_t series_label = 2;

/// The rows whose setting has labels. `room` holds them if those are not all.
const Results& shown_among(const Results& results, Results& room) {
  if (std::ranges::none_of(results.settings, [](const Setting& setting) { return setting.labels.empty(); }))
    return results;
  room.settings = results.settings;
  std::ranges::copy_if(results.rows, std::back_inserter(room.rows),
                       [&](const Result& row) { return !results.settings[row.setting].labels.empty(); });
  return room;
}

}  // namespace

std::size_t rank_of_strategy(std::string_view name) {
  return static_cast<std::size_t>(std::ranges::find(strategies(), name, &Strategy::name) -
                                  strategies().begin());
}

std::string CodingName::text() const {
  const std::string shown = has_map ? map : "";
  return has_tuple ? fmt::format("{}{}{}-tuples", shown, has_map ? ", " : "", tuple) : shown;
}

ReportData::Details::Details(const ReportData& data)
    : summary({{.label = series_label}, {.number = Column::alphabet_size}, {.number = Column::length}},
              fine_bin),
      tracks(data.starts),
      data_(&data) {
  summary.breaks_ties_by_id = true;
}

ReportData::Details::OfSeries& ReportData::Details::of_series(std::size_t number) {
  OfSeries& own = series[number];
  own.word_costs.coarsen(10);
  return own;
}

void ReportData::Details::add(const Results& results) {
  Results room;
  const Results& shown = shown_among(results, room);
  summary.add(shown);
  pivot.add(shown);
  std::vector<std::pair<std::size_t, OfSeries*>> by_setting(shown.settings.size());
  std::optional<Window> window;
  const Result* before = nullptr;
  for (const Result& row : shown.rows) {
    const Setting& setting = shown.settings[row.setting];
    auto& [number, own] = by_setting[row.setting];
    if (own == nullptr) own = &of_series(number = std::stoul(setting.labels[series_label]));
    if (const double cost = cost_of(row, data_->unit).value_or(0); cost > 0)
      own->word_costs.add(
          static_cast<std::uint64_t>(std::min(cost * (std::uint64_t{1} << fraction_bits), 0x1p63)));
    own->costliest.add(row, setting);
    // The rows of one word share the text of its id.
    if (before == nullptr || before->id.data() != row.id.data() || before->length != row.length)
      window = Window::of(row);
    before = &row;
    if (window) tracks.add(row, *window, setting.file, number, data_->series[number].usual);
  }
}

void ReportData::Details::add(const Details& later) {
  summary.add(later.summary);
  pivot.add(later.pivot);
  tracks.add(later.tracks);
  for (const auto& [number, more] : later.series) {
    of_series(number).word_costs.add(more.word_costs);
    of_series(number).costliest.add(more.costliest);
  }
}

ReportData::ReportData(const StoredResults& stored, const Overlaps& overlaps, Unit own_unit)
    : unit(own_unit), starts{&stored.longest_records()} {
  const std::string* first_file = nullptr;
  for (const auto& [setting, tally] : stored.entries()) {
    if (tally.costs.words == 0) continue;
    all.add(tally.costs);
    failures += tally.failures;
    if (first_file == nullptr) first_file = &setting.file;
    has_several_files = has_several_files || setting.file != *first_file;
  }
  choose_strategies(stored);
  list_files(stored);
  const std::vector<Setting> settings = choose_series(stored, overlaps);
  stored.replay(settings, true, [&] { return part_of(starts, RecordStarts{starts.longest}); });
  stored.replay(settings, false, [&] { return part_of(details, Details(*this)); });
}

void ReportData::choose_strategies(const StoredResults& stored) {
  std::set<std::string_view> names;
  for (const auto& [setting, tally] : stored.entries()) {
    if (tally.costs.words > 0) names.insert(setting.strategy);
  }
  strategies.assign(names.begin(), names.end());
  std::ranges::stable_sort(strategies, {}, rank_of_strategy);
  strategies.resize(std::min(strategies.size(), most_strategies));
}

std::size_t ReportData::place_of(const std::string& strategy) const {
  return std::ranges::find(strategies, strategy) - strategies.begin();
}

std::vector<Setting> ReportData::choose_series(const StoredResults& stored, const Overlaps& overlaps) {
  const std::deque<StoredResults::Entry>& entries = stored.entries();
  const std::vector<std::string> sources = sources_of(entries);
  std::map<std::tuple<std::string_view, std::size_t, std::string_view, std::uint64_t>,
           std::vector<std::size_t>>
      members;
  for (std::size_t index = 0; index < entries.size(); ++index) {
    const auto& [setting, tally] = entries[index];
    if (const std::size_t place = place_of(setting.strategy);
        tally.costs.words > 0 && place < strategies.size())
      members[{sources[index], place, setting.map, setting.tuple}].push_back(index);
  }
  std::vector<Setting> settings(entries.size());
  for (const auto& [key, indices] : members) {
    if (series.size() == most_series) break;
    const Setting& first = entries[indices[0]].setting;
    Series own{.source = sources[indices[0]],
               .strategy = first.strategy,
               .model = first.model,
               .coding = {first.map, first.tuple}};
    for (const std::size_t index : indices) {
      const auto& [setting, tally] = entries[index];
      own.model = std::min(own.model, setting.model);
      own.coding.has_map |= setting.has_map;
      own.coding.has_tuple |= setting.has_tuple;
      own.is_generated |= setting.is_generated || !setting.kind.empty();
      own.is_mixed |= overlaps.is_mixed(setting);
      own.rows += tally.costs.words;
      own.usual.add(tally.usual);
      settings[index] = setting;
      settings[index].labels = {own.source, setting.kind, std::to_string(series.size())};
    }
    series.push_back(std::move(own));
  }
  return settings;
}

void ReportData::list_files(const StoredResults& stored) {
  using FileKey = std::tuple<decltype(files)::key_type, std::string, std::string_view, std::size_t>;
  std::map<FileKey, Costs> sums;
  for (const auto& [setting, tally] : stored.entries()) {
    const std::size_t place = place_of(setting.strategy);
    if (tally.costs.words > 0 && !setting.labels.empty() && place < strategies.size())
      sums[{{place, setting.map, setting.tuple}, group_of(setting), setting.file, setting.sample}].add(
          tally.costs);
  }
  for (const auto& [key, costs] : sums) {
    const auto& [panel, group, file, sample] = key;
    files[panel].push_back({.group = group, .name = std::string(file), .costs = costs});
  }
}

}  // namespace wordrec
