#include "wordrec/summary.hpp"

#include <fmt/format.h>

#include "results/rows/result_reader.hpp"
#include "results/summary/grouped_statistics.hpp"
#include "results/summary/pivot.hpp"
#include "results/summary/summary_table.hpp"
#include "session/session.hpp"
#include "support/text/options.hpp"
#include "support/text/utf8.hpp"
#include "support/threads/scopes.hpp"

namespace wordrec {
namespace {

/// The keys of the table, in order.
std::vector<std::string> key_names_of(const SummaryOptions& options) {
  if (!options.by.empty()) return distinct_keys(options.by);
  if (options.pivot) return {"file"};
  return {"strategy", "map", "tuple", "alphabet_size", "length"};
}

/// Those of the keys that settings need a label for. A pivot has the map and the tuple in any case.
std::vector<std::string> labels_among(std::vector<std::string> names, bool is_pivot) {
  std::erase_if(names, [&](const std::string& name) {
    const Column column = column_named(name);
    return is_pivot ? column == Column::map || column == Column::tuple : Result::is_number(column);
  });
  return names;
}

std::vector<GroupedStatistics::Key> group_keys(const std::vector<std::string>& names) {
  std::vector<GroupedStatistics::Key> keys;
  std::size_t labels = 0;
  for (const std::string& name : names) {
    const Column column = column_named(name);
    keys.push_back(Result::is_number(column) ? GroupedStatistics::Key{.number = column}
                                             : GroupedStatistics::Key{.label = labels++});
  }
  return keys;
}

const SummaryOptions& checked(const SummaryOptions& options) {
  if (options.pivot && options.bin != SummaryOptions().bin)
    throw UsageError(fmt::format("{} has groups of its own, one for each alphabet; leave out {}",
                                 option("pivot"), option("bin")));
  if (!options.pivot && !options.per.empty())
    throw UsageError(fmt::format("{} gives the unit of a pivot; add {}", option("per"), option("pivot")));
  return options;
}

void set_key(SummaryRow& row, const std::string& name, const std::string& text, std::uint64_t number) {
  switch (column_named(name)) {
    case Column::strategy:
      row.strategy = text;
      return;
    case Column::map:
      row.map = text;
      return;
    case Column::model:
      row.model = text;
      return;
    case Column::file:
      row.file = text;
      return;
    case Column::alphabet_size:
      row.alphabet_size = number;
      return;
    case Column::length:
      row.length = number;
      return;
    case Column::tuple:
      row.tuple = number;
      return;
    default:
      row.other_keys.emplace_back(name, text);
  }
}

}  // namespace

struct Summary::State {
  explicit State(const SummaryOptions& own_options)
      : options(checked(own_options)),
        unit(options.per.empty() ? Unit::letter
                                 : static_cast<Unit>(index_among("per", options.per, unit_names))),
        names(key_names_of(options)),
        reader(labels_among(names, options.pivot), sheet_named(options.samples)),
        groups(group_keys(names), parse_binning(options.bin)),
        pivot(reader.keys().size()) {}

  [[nodiscard]] Part new_part() {
    return options.pivot ? part_of(pivot, Pivot(reader.keys().size())) : groups.new_part();
  }

  [[nodiscard]] bool was_chosen(std::string_view name) const {
    return !options.by.empty() && std::ranges::count(names, name) > 0;
  }
  [[nodiscard]] bool is_shown(std::string_view name) const {
    return !options.by.empty() ||
           (name == "map" ? groups.has_maps() : name != "tuple" || groups.has_tuples());
  }

  /// Calls visit(name, text, number) for each key that is shown.
  template <class Visit>
  void for_each_key(const GroupedStatistics::Group& group, const Visit& visit) const {
    for (std::size_t key = 0; key < names.size(); ++key) {
      if (is_shown(names[key]))
        visit(names[key], groups.is_number(key) ? std::to_string(group[key]) : groups.text(key, group[key]),
              group[key]);
    }
  }

  [[nodiscard]] std::string group_table(TableFormat format) const;
  [[nodiscard]] std::string pivot_table(TableFormat format) const;

  SummaryOptions options;
  Unit unit;
  std::vector<std::string> names;
  ResultReader reader;
  GroupedStatistics groups;
  Pivot pivot;
};

std::string Summary::State::group_table(TableFormat format) const {
  std::vector<std::string> columns;
  std::ranges::copy_if(names, std::back_inserter(columns),
                       [&](const std::string& name) { return is_shown(name); });
  columns.insert(columns.end(),
                 {"words", "queries_mean", "queries_sd", "queries_min", "queries_median", "queries_p95",
                  "queries_max", "queries_per_letter", "max_bound_share", "costliest_id"});
  const auto sorted = groups.groups();
  const bool has_shuffles =
      std::ranges::any_of(sorted, [](const auto& group) { return group.second->shuffles.words() > 0; });
  if (has_shuffles) columns.insert(columns.end(), {"vs_shuffled", "z", "p_value"});
  SummaryTable table(format, columns);
  for (const auto& [group, statistics] : sorted) {
    for_each_key(*group, [&](const std::string& name, const std::string& text, std::uint64_t /*number*/) {
      table.label(name, text);
    });
    table.number(statistics->words);
    table.figure(statistics->mean());
    table.figure(statistics->standard_deviation());
    table.number(statistics->least);
    table.figure(statistics->quantile(0.5));
    table.figure(statistics->quantile(0.95));
    table.number(statistics->most);
    table.figure(statistics->per(Unit::letter));
    table.figure(statistics->bound_share);
    table.text(statistics->costliest_id);
    if (!has_shuffles) continue;
    table.figure(statistics->shuffles.ratio());
    table.figure(statistics->shuffles.z());
    table.figure(statistics->shuffles.p_value());
  }
  return table.finish();
}

std::string Summary::State::pivot_table(TableFormat format) const {
  static_cast<void>(doubt_about_unit(pivot.totals(), unit));
  const std::vector<Pivot::Row> rows = pivot.rows();
  const bool has_labels = !options.by.empty() || std::ranges::any_of(rows, [&](const Pivot::Row& row) {
    return row.is_generated || row.labels != rows[0].labels;
  });
  const bool has_maps = pivot.has_maps() || was_chosen("map");
  const bool has_tuples = pivot.has_tuples() || was_chosen("tuple");
  std::vector<std::size_t> labels;
  std::vector<std::string> columns;
  for (std::size_t label = 0; has_labels && label < reader.keys().size(); ++label) {
    if (reader.keys()[label].column == Column::alphabet_size) continue;  // Every pivot has that column.
    labels.push_back(label);
    columns.push_back(reader.keys()[label].name);
  }
  if (has_maps) columns.emplace_back("map");
  if (has_tuples) columns.emplace_back("tuple");
  columns.insert(columns.end(), {"alphabet_size", "entropy", "words"});
  for (const Pivot::Column& column : pivot.columns()) columns.push_back(column.strategy);
  SummaryTable table(format, columns);
  for (const Pivot::Row& row : rows) {
    for (const std::size_t label : labels) table.label(reader.keys()[label].name, row.labels[label]);
    if (has_maps) table.text(row.map);
    if (has_tuples) table.number(row.tuple);
    table.number(row.alphabet_size);
    table.figure(row.entropy);
    table.number(row.words);
    for (const Pivot::Cell* cell : row.cells)
      table.figure(cell != nullptr ? cell->costs.per(unit) : std::nullopt);
  }
  return table.finish();
}

Summary::Summary(const SummaryOptions& options) : state_(std::make_unique<State>(options)) {}
Summary::Summary(Summary&& other) noexcept = default;
Summary& Summary::operator=(Summary&& other) noexcept = default;
Summary::~Summary() = default;

void Summary::add(const RunRow& row) {
  const CallScope call;
  const Results& results = state_->reader.read(row);
  state_->options.pivot ? state_->pivot.add(results) : state_->groups.add(results);
}

void Summary::add_file(const std::string& path, const Control& control) { add_input({path}, control); }

void Summary::add_input(const Input& input, const Control& control) {
  Session session(control);
  session.execute([&] {
    state_->reader.read(session.with_callback(input), session.warn(), [&] { return state_->new_part(); });
  });
}

bool Summary::is_too_fine() const {
  if (!state_->options.by.empty() || state_->options.bin != SummaryOptions().bin) return false;
  const auto groups = state_->groups.groups();
  // The first three of the default keys are the strategy, the map and the tuple.
  const auto differ_in_size_alone = [](const auto& a, const auto& b) {
    return std::equal(a.first->begin(), a.first->begin() + 3, b.first->begin());
  };
  return std::ranges::adjacent_find(groups, differ_in_size_alone) != groups.end() &&
         2 * std::ranges::count_if(groups, [](const auto& group) { return group.second->words == 1; }) >
             std::ssize(groups);
}

bool Summary::needs_unit() const {
  if (!state_->options.per.empty()) return false;
  const std::vector<Pivot::Row> rows = state_->pivot.rows();
  return std::ranges::any_of(rows, [&](const Pivot::Row& row) { return row.tuple != rows[0].tuple; });
}

std::uint64_t Summary::unverified() const { return state_->reader.unverified(); }

double Summary::quantile_error() const { return state_->groups.quantile_error(); }

std::vector<std::string> Summary::doubts(const OptionSpeller& spell) const {
  const CallScope call;
  const State& state = *state_;
  std::vector<std::string> doubts =
      state.reader.overlaps().doubts(state.options.pivot || state.was_chosen("file"));
  if (quantile_error() > 0)
    doubts.push_back(fmt::format(
        "there are too many distinct counts to hold, so medians and percentiles are within {:.2g}%",
        100 * quantile_error()));
  if (const std::optional<SampleSheet>& sheet = state.reader.sheet(); sheet && state.options.by.empty())
    doubts.push_back(fmt::format("no column of {} is a key; name one, as in {}", sheet->name(),
                                 option("by", utf8::printable(sheet->likeliest_group().value_or("COLUMN")))));
  for (const auto& doubt : {state.reader.doubt_about_unverified(), doubt_about_rows(state.pivot.rows()),
                            doubt_about_unit(state.pivot.totals(), state.unit)}) {
    if (doubt) doubts.push_back(*doubt);
  }
  for (std::string& doubt : doubts) doubt = spell_options(doubt, spell);
  return doubts;
}

std::vector<SummaryRow> Summary::rows() const {
  const CallScope call;
  if (state_->options.pivot)
    throw UsageError("a pivot has other columns than a SummaryRow; take its table()");
  std::vector<SummaryRow> rows;
  for (const auto& [group, statistics] : state_->groups.groups()) {
    SummaryRow& row = rows.emplace_back();
    state_->for_each_key(*group, std::bind_front(set_key, std::ref(row)));
    row.words = statistics->words;
    row.queries_mean = statistics->mean();
    row.queries_sd = statistics->standard_deviation();
    row.queries_min = statistics->least;
    row.queries_median = statistics->quantile(0.5);
    row.queries_p95 = statistics->quantile(0.95);
    row.queries_max = statistics->most;
    row.queries_per_letter = statistics->per(Unit::letter);
    row.max_bound_share = statistics->bound_share;
    row.costliest_id = statistics->costliest_id;
    row.vs_shuffled = statistics->shuffles.ratio();
    row.z = statistics->shuffles.z();
    row.p_value = statistics->shuffles.p_value();
  }
  return rows;
}

std::string Summary::table(TableFormat format) const {
  const CallScope call;
  return state_->options.pivot ? state_->pivot_table(format) : state_->group_table(format);
}

}  // namespace wordrec
