#include "results/summary/grouped_statistics.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <utility>

#include "support/text/options.hpp"
#include "support/text/text.hpp"

namespace wordrec {
namespace {

constexpr unsigned first_coarse_bits = 16;

}  // namespace

Binning parse_binning(std::string_view spec) {
  if (spec == "log2") return [](std::uint64_t length) { return std::bit_floor(length); };
  if (spec == "log10") {
    return [](std::uint64_t length) {
      std::uint64_t power = 1;
      while (power <= length / 10) power *= 10;
      return length == 0 ? 0 : power;
    };
  }
  const std::uint64_t width = parse_size(spec).value_or(0);
  if (width == 0) bad_value("bin", spec, "a width of at least 1, log2 or log10");
  return [width](std::uint64_t length) { return length / width * width; };
}

GroupedStatistics::GroupedStatistics(std::vector<Key> keys, Binning binning, std::size_t most_bars)
    : keys_(std::move(keys)), binning_(std::move(binning)), texts_(keys_.size()), most_bars_(most_bars) {}

std::uint64_t GroupedStatistics::Texts::index_of(const std::string& text) {
  const auto [entry, is_new] = indices.try_emplace(text, by_index.size());
  if (is_new) by_index.push_back(text);
  return entry->second;
}

Statistics& GroupedStatistics::statistics_of(const Group& group) {
  Statistics& statistics = groups_[group];
  if (groups_.size() > most_groups) {
    throw LimitError(fmt::format(
        "the results fall into more groups than the limit of {}{}", with_commas(most_groups),
        remedies({"bin the lengths with " + option("bin"), "choose fewer keys with " + option("by")})));
  }
  statistics.breaks_ties_by_id = breaks_ties_by_id;
  statistics.histogram.coarsen(bits_);
  return statistics;
}

template <class More>
void GroupedStatistics::add_to(Statistics& statistics, const More& more) {
  bars_ -= statistics.words > 0 ? statistics.histogram.footprint() : 0;
  statistics.add(more);
  bars_ += statistics.histogram.footprint();
  while (bars_ > most_bars_ && bits_ > 2) {
    bits_ = std::min(bits_ - 1, first_coarse_bits);
    bars_ = 0;
    for (auto& [other, coarsened] : groups_) {
      coarsened.histogram.coarsen(bits_);
      bars_ += coarsened.histogram.footprint();
    }
  }
}

void GroupedStatistics::add(std::span<const Setting> settings, std::span<const Result> rows) {
  // The next row of a setting is mostly in the same group as the last.
  std::vector<std::pair<Group, Statistics*>> latest(settings.size());
  for (const Result& result : rows) {
    auto& [group, statistics] = latest[result.setting];
    if (statistics == nullptr) {
      const Setting& setting = settings[result.setting];
      has_maps_ = has_maps_ || setting.has_map;
      has_tuples_ = has_tuples_ || setting.has_tuple;
      for (std::size_t key = 0; key < keys_.size(); ++key)
        group.push_back(keys_[key].number ? 0 : texts_[key].index_of(setting.labels[keys_[key].label]));
    }
    for (std::size_t key = 0; key < keys_.size(); ++key) {
      const std::optional<Column> column = keys_[key].number;
      if (!column) continue;
      const std::uint64_t value = column == Column::length ? binning_(result.length) : result.number(*column);
      if (std::exchange(group[key], value) != value) statistics = nullptr;
    }
    if (statistics == nullptr) statistics = &statistics_of(group);
    add_to(*statistics, result);
  }
}

void GroupedStatistics::add(const GroupedStatistics& later) {
  has_maps_ = has_maps_ || later.has_maps_;
  has_tuples_ = has_tuples_ || later.has_tuples_;
  std::vector<std::vector<std::uint64_t>> own_indices(keys_.size());
  for (std::size_t key = 0; key < keys_.size(); ++key) {
    for (const std::string& text : later.texts_[key].by_index)
      own_indices[key].push_back(texts_[key].index_of(text));
  }
  Group own(keys_.size());
  for (const auto& [group, statistics] : later.groups_) {
    for (std::size_t key = 0; key < keys_.size(); ++key)
      own[key] = keys_[key].number ? group[key] : own_indices[key][group[key]];
    add_to(statistics_of(own), statistics);
  }
}

Part GroupedStatistics::new_part() {
  // Where few rows share a group, to merge the groups would take longer than to add the rows.
  constexpr std::size_t sampled_rows = 400, most_sampled_groups = 200;
  struct Own {
    GroupedStatistics groups;
    const Results* scattered = nullptr;
  };
  const auto own = std::make_shared<Own>(Own{{keys_, binning_}});
  const auto gather = [own](const Results& results) {
    const std::span<const Result> rows = results.rows;
    const std::size_t sampled = std::min(rows.size(), std::size_t{sampled_rows});
    own->groups.add(results.settings, rows.first(sampled));
    if (own->groups.groups_.size() > most_sampled_groups) {
      own->scattered = &results;
    } else {
      own->groups.add(results.settings, rows.subspan(sampled));
    }
  };
  return {.add = gather,
          .merge = [this, own] { own->scattered != nullptr ? add(*own->scattered) : add(own->groups); }};
}

std::size_t GroupedStatistics::Hash::operator()(const Group& group) const {
  std::uint64_t hash = 0;
  for (const std::uint64_t value : group) hash = (hash + value) * 0x9E3779B97F4A7C15;
  return hash;
}

std::vector<std::pair<const GroupedStatistics::Group*, const Statistics*>> GroupedStatistics::groups() const {
  std::vector<std::pair<const Group*, const Statistics*>> sorted;
  sorted.reserve(groups_.size());
  for (const auto& [group, statistics] : groups_) sorted.emplace_back(&group, &statistics);
  std::ranges::sort(sorted, [](const auto& a, const auto& b) { return *a.first < *b.first; });
  return sorted;
}

double GroupedStatistics::quantile_error() const {
  return bits_ == Histogram::all_bits ? 0 : std::ldexp(1.0, -static_cast<int>(bits_));
}

}  // namespace wordrec
