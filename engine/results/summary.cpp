#include "results/summary.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "support/text.hpp"
#include "support/utf8.hpp"

namespace wordrec {
namespace {

constexpr unsigned first_coarse_bits = 16;

bool is_number(Key key) { return key == Key::alphabet_size || key == Key::length; }

/// Up to six decimals, and none that are zero.
void write_figure(RowWriter& row, std::optional<double> value) {
  if (!value) return row.missing();
  std::string text = fmt::format("{:.6f}", *value);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  row.verbatim(*value > 0 && *value < 1e-3 ? fmt::format("{:.6g}", *value) : text);
}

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
  const std::uint64_t width = parse_number(spec).value_or(0);
  if (width == 0)
    throw UsageError(fmt::format("--bin: found '{}', expected a width of at least 1, log2 or log10",
                                 utf8::printable(spec)));
  return [width](std::uint64_t length) { return length / width * width; };
}

Summary::Summary(std::vector<Key> keys, Binning binning, std::size_t most_bars)
    : keys_(std::move(keys)), binning_(std::move(binning)), most_bars_(most_bars) {}

std::uint64_t Summary::value_of(Key key, const Result& result) {
  if (key == Key::alphabet_size) return result.alphabet_size;
  if (key == Key::length) return binning_(result.length);
  const std::string_view text = key == Key::strategy ? result.strategy
                                : key == Key::map    ? result.map
                                : key == Key::model  ? result.model
                                                     : result.file;
  Texts& texts = texts_[static_cast<std::size_t>(key)];
  if (const auto known = texts.indices.find(text); known != texts.indices.end()) return known->second;
  texts.by_index.emplace_back(text);
  return texts.indices.emplace(text, texts.indices.size()).first->second;
}

void Summary::add(const Result& result) {
  Group group{};
  for (std::size_t i = 0; i < keys_.size(); ++i) group[i] = value_of(keys_[i], result);
  Statistics& statistics = groups_[group];
  if (groups_.size() > most_groups) {
    throw LimitError(
        fmt::format("the results fall into more groups than the limit of {}; bin the lengths with --bin, or "
                    "choose fewer keys with --by",
                    with_commas(most_groups)));
  }
  statistics.histogram.coarsen(bits_);
  bars_ -= statistics.histogram.footprint() * (statistics.words > 0 ? 1 : 0);
  statistics.add(result);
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

double Summary::quantile_error() const {
  return bits_ == Histogram::all_bits ? 0 : std::ldexp(1.0, -static_cast<int>(bits_));
}

void Summary::write(TableFormat format, bool hide_empty_map, Output& output) const {
  const std::vector<std::string>& maps = texts_[static_cast<std::size_t>(Key::map)].by_index;
  const bool has_maps = maps.size() > 1 || (!maps.empty() && !maps[0].empty());
  const auto is_shown = [&](Key key) { return key != Key::map || has_maps || !hide_empty_map; };
  std::vector<std::string_view> columns;
  for (const Key key : keys_) {
    if (is_shown(key)) columns.push_back(key_names[static_cast<std::size_t>(key)]);
  }
  columns.insert(columns.end(),
                 {"words", "queries_mean", "queries_sd", "queries_min", "queries_median", "queries_p95",
                  "queries_max", "queries_per_letter", "max_bound_share", "costliest_id"});
  const TableLayout layout(format, columns);
  Text rows;
  append(rows, layout.header());
  for (const auto& [group, statistics] : groups_) {
    RowWriter row(layout, rows);
    for (std::size_t i = 0; i < keys_.size(); ++i) {
      if (is_number(keys_[i])) {
        row.number(group[i]);
      } else if (is_shown(keys_[i])) {
        const std::string& value = text(keys_[i], group[i]);
        row.text(keys_[i] == Key::map && value.empty() ? "none" : value);
      }
    }
    row.number(statistics.words);
    write_figure(row, statistics.mean());
    write_figure(row, statistics.standard_deviation());
    row.number(statistics.least);
    write_figure(row, statistics.quantile(0.5));
    write_figure(row, statistics.quantile(0.95));
    row.number(statistics.most);
    write_figure(row, statistics.per_letter());
    write_figure(row, statistics.bound_share);
    row.text(statistics.costliest_id);
    row.end_row();
    if (rows.size() < 1 << 16) continue;
    output.write(view_of(rows));
    rows.resize(0);
  }
  output.write(view_of(rows));
}

}  // namespace wordrec
