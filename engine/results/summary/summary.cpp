#include "wordrec/summary.hpp"

#include <fmt/format.h>

#include "output/table.hpp"
#include "pipeline/session.hpp"
#include "results/summary/grouped_statistics.hpp"
#include "results/summary/pivot.hpp"
#include "support/text/options.hpp"
#include "support/threads/scopes.hpp"

namespace wordrec {
namespace {

void write_figure(RowWriter& row, std::optional<double> value) {
  value ? row.verbatim(as_summary_figure(*value)) : row.missing();
}

std::vector<Key> keys_named(const std::vector<std::string>& names) {
  if (names.empty()) return {Key::strategy, Key::map, Key::tuple, Key::alphabet_size, Key::length};
  std::vector<Key> keys;
  for (const std::string& name : names) {
    const auto key = static_cast<Key>(index_among("by", name, key_names));
    if (std::find(keys.begin(), keys.end(), key) == keys.end()) keys.push_back(key);
  }
  return keys;
}

bool is_number(Key key) { return key == Key::alphabet_size || key == Key::length || key == Key::tuple; }

template <class Row>
auto& number_key(Row& row, Key key) {
  return key == Key::length ? row.length : key == Key::tuple ? row.tuple : row.alphabet_size;
}

template <class Row>
auto& text_key(Row& row, Key key) {
  return key == Key::strategy ? row.strategy
         : key == Key::map    ? row.map
         : key == Key::model  ? row.model
                              : row.file;
}

}  // namespace

struct Summary::State {
  explicit State(const SummaryOptions& options)
      : keys(keys_named(options.by)),
        groups(keys, parse_binning(options.bin)),
        has_default_keys(options.by.empty()),
        has_default_bins(options.bin == SummaryOptions().bin) {
    if (!options.pivot) return;
    if (!has_default_keys || !has_default_bins) {
      throw UsageError(fmt::format("{} has groups of its own, one for each alphabet; leave out {}",
                                   option("pivot"), option(has_default_keys ? "bin" : "by")));
    }
    pivot.emplace();
  }

  void add(const Result& result) {
    unverified += result.verified ? 0 : 1;
    pivot ? pivot->add(result) : groups.add(result);
  }

  [[nodiscard]] bool is_shown(Key key) const {
    return !has_default_keys ||
           (key == Key::map ? groups.has_maps() : key != Key::tuple || groups.has_tuples());
  }

  [[nodiscard]] SummaryRow row_of(const GroupedStatistics::Group& group, const Statistics& statistics) const {
    SummaryRow row;
    row.words = statistics.words;
    row.queries_mean = statistics.mean();
    row.queries_sd = statistics.standard_deviation();
    row.queries_min = statistics.least;
    row.queries_median = statistics.quantile(0.5);
    row.queries_p95 = statistics.quantile(0.95);
    row.queries_max = statistics.most;
    row.queries_per_letter = statistics.per_letter();
    row.max_bound_share = statistics.bound_share;
    row.costliest_id = statistics.costliest_id;
    for (std::size_t i = 0; i < keys.size(); ++i) {
      if (!is_shown(keys[i])) continue;
      if (is_number(keys[i])) {
        number_key(row, keys[i]) = group[i];
      } else {
        const std::string& value = groups.text(keys[i], group[i]);
        text_key(row, keys[i]) = keys[i] == Key::map ? map_or_none(value) : std::string_view(value);
      }
    }
    return row;
  }

  std::vector<Key> keys;
  GroupedStatistics groups;
  bool has_default_keys, has_default_bins;
  std::optional<Pivot> pivot;
  std::uint64_t unverified = 0;
};

Summary::Summary(const SummaryOptions& options) : state_(std::make_unique<State>(options)) {}
Summary::Summary(Summary&& other) noexcept = default;
Summary& Summary::operator=(Summary&& other) noexcept = default;
Summary::~Summary() = default;

void Summary::add(const RunRow& row) {
  const CallScope call;
  state_->add(Result::of(row));
}

void Summary::add_file(const std::string& path, const Control& control) { add_input({path}, control); }

void Summary::add_input(const Input& input, const Control& control) {
  Session session(control);
  session.execute([&] {
    for_each_result(session.with_callback(input), session.warn(),
                    [&](const Result& result) { state_->add(result); });
  });
}

bool Summary::is_too_fine() const {
  const auto& groups = state_->groups.groups();
  if (!state_->has_default_keys || !state_->has_default_bins) return false;
  // The first three of the default keys are the strategy, the map and the tuple.
  const auto differ_in_size_alone = [](const auto& a, const auto& b) {
    return std::equal(a.first.begin(), a.first.begin() + 3, b.first.begin());
  };
  return std::ranges::adjacent_find(groups, differ_in_size_alone) != groups.end() &&
         2 * std::ranges::count_if(groups, [](const auto& group) { return group.second.words == 1; }) >
             std::ssize(groups);
}

std::uint64_t Summary::unverified() const { return state_->unverified; }

double Summary::quantile_error() const { return state_->groups.quantile_error(); }

std::vector<SummaryRow> Summary::rows() const {
  const CallScope call;
  if (state_->pivot) throw UsageError("a pivot has other columns than a SummaryRow; take its table()");
  std::vector<SummaryRow> rows;
  for (const auto& [group, statistics] : state_->groups.groups())
    rows.push_back(state_->row_of(group, statistics));
  return rows;
}

std::string Summary::table(TableFormat format) const {
  const CallScope call;
  if (state_->pivot) return state_->pivot->table(format);
  std::vector<std::string_view> columns;
  for (const Key key : state_->keys) {
    if (state_->is_shown(key)) columns.push_back(key_names[static_cast<std::size_t>(key)]);
  }
  columns.insert(columns.end(),
                 {"words", "queries_mean", "queries_sd", "queries_min", "queries_median", "queries_p95",
                  "queries_max", "queries_per_letter", "max_bound_share", "costliest_id"});
  const TableLayout layout(format, columns);
  Text text;
  append(text, layout.header());
  RowWriter out(layout, text);
  for (const auto& [group, statistics] : state_->groups.groups()) {
    const SummaryRow row = state_->row_of(group, statistics);
    for (const Key key : state_->keys) {
      if (!state_->is_shown(key)) continue;
      if (is_number(key)) {
        out.number(number_key(row, key).value_or(0));
      } else if (const std::optional<std::string>& value = text_key(row, key)) {
        out.text(*value);
      }
    }
    out.number(row.words);
    write_figure(out, row.queries_mean);
    write_figure(out, row.queries_sd);
    out.number(row.queries_min);
    write_figure(out, row.queries_median);
    write_figure(out, row.queries_p95);
    out.number(row.queries_max);
    write_figure(out, row.queries_per_letter);
    write_figure(out, row.max_bound_share);
    out.text(row.costliest_id);
    out.end_row();
  }
  return std::string(view_of(text));
}

}  // namespace wordrec
