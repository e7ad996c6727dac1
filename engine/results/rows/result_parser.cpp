#include "results/rows/result_parser.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "support/numbers/random.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "wordrec/run.hpp"
#include "words/families.hpp"

namespace wordrec {
namespace {

/// Users may have dropped the others.
constexpr std::array needed_columns{
    Column::file,  Column::id,      Column::length, Column::alphabet_size, Column::strategy,
    Column::model, Column::queries, Column::bound,  Column::info_bound,    Column::verified};
constexpr std::string_view not_results = "these are not the results of wordrec run or sweep";
/// No game has more, and so the squares of 2^24 of them fit Statistics.
constexpr std::uint64_t most_queries = std::uint64_t{1} << 52;

/// Nothing for what no word can have. Only some tables of ours use it, so it is no error.
std::optional<std::uint64_t> entropy_of(double bits) {
  return bits >= 0 && bits <= 64 ? std::optional<std::uint64_t>(std::llround(bits * millionths))
                                 : std::nullopt;
}

std::optional<std::uint64_t> entropy_of(std::string_view field) {
  // As we write it, with six decimals, it needs no floating point, which would slow a summary by a tenth.
  constexpr std::size_t decimals = 6;
  if (const std::size_t point = field.size() - decimals - 1;
      (point == 1 || point == 2) && field[point] == '.') {
    const auto whole = parse_number(field.substr(0, point));
    const auto fraction = parse_number(field.substr(point + 1));
    if (whole && fraction) return *whole * millionths + *fraction;
  }
  // Some spreadsheets write a decimal comma.
  std::string text(field);
  std::ranges::replace(text, ',', '.');
  return entropy_of(parse_real(text).value_or(-1));
}

double queries_in(const TableRows& row, Column column) {
  const double value = row.real(column);
  if (value < 0 || value > static_cast<double>(most_queries)) row.bad_field(column, "a number of queries");
  return value;
}

/// See Setting::kind.
std::string_view kind_of(std::string_view id) {
  if (id.empty() || id[0] < 'a') return {};
  const std::size_t family = id.find("-k");
  const std::size_t end = family == std::string_view::npos ? family : id.find("-n", family);
  return end != std::string_view::npos && std::ranges::count(family_names, id.substr(0, family)) > 0
             ? id.substr(0, end)
             : "";
}

bool is_of_setting(const Key& key) {
  return key.is_table || key.sheet_column || key.column == Column::file || key.column == Column::strategy ||
         key.column == Column::model || key.column == Column::map || key.column == Column::tuple;
}

/// The columns that neither a Setting nor a Result has, as a table would spell them.
std::optional<std::string> text_in(const RunRow& row, Column column) {
  const auto real = [](std::optional<double> value, int places) {
    return value ? fmt::format("{:.{}f}", *value, places) : "NA";
  };
  if (column == Column::entropy) return real(row.entropy, 6);
  if (column == Column::query_letters) return row.query_letters.get_str();
  if (column == Column::longest_query) return std::to_string(row.longest_query);
  if (column == Column::seconds) return real(row.seconds, 9);
  if (column == Column::shuffled_mean) return real(row.shuffled_mean, 6);
  if (column == Column::shuffled_sd) return real(row.shuffled_sd, 6);
  return std::nullopt;
}

}  // namespace

Key::Key(std::string_view own_name, const SampleSheet* sheet)
    : name(trimmed(own_name)), column(column_named(name)), is_table(is_same_name(name, "table")) {
  if (column != other_column) name = name_of(column);
  for (std::size_t at = 0;
       sheet != nullptr && at < sheet->columns().size() && !is_table && column != Column::file; ++at) {
    if (!is_same_name(sheet->columns()[at], name)) continue;
    if (sheet_column || column != other_column)
      throw UsageError(fmt::format(
          "{}: '{}' is ambiguous, since {} has a column of that name, and {}; rename the sheet's",
          option("by"), utf8::printable(name), sheet->name(), sheet_column ? "another" : "so do the rows"));
    sheet_column = at;
  }
}

ResultParser::ResultParser(std::span<const Key> keys, const SampleSheet* sheet, std::string_view table)
    : keys_(keys), sheet_(sheet), table_(table) {
  for (std::size_t index = 0; index < keys.size(); ++index) {
    if (!is_of_setting(keys[index])) word_labels_.emplace_back(index, "");
  }
}

void ResultParser::clear() {
  results_.rows.clear();
  results_.settings.clear();
  setting_by_key_.clear();
  followers_.clear();
  last_setting_ = 0;
}

bool ResultParser::is_setting(std::size_t index, const Fields& fields) const {
  const Setting& setting = results_.settings[index];
  return fields == Fields{setting.has_tuple ? setting.tuple : 0,
                          setting.strategy,
                          setting.has_map ? std::string_view(setting.map) : "",
                          setting.file,
                          setting.model,
                          setting.kind,
                          setting.is_generated} &&
         std::ranges::all_of(word_labels_,
                             [&](const auto& label) { return setting.labels[label.first] == label.second; });
}

std::uint32_t ResultParser::setting_of(const Fields& fields) {
  if (!followers_.empty() && is_setting(followers_[last_setting_], fields))
    return last_setting_ = followers_[last_setting_];
  Setting setting{.file = std::string(fields.file),
                  .strategy = std::string(fields.strategy),
                  .model = std::string(fields.model),
                  .map = std::string(fields.map.empty() ? "none" : fields.map),
                  .tuple = std::max<std::uint64_t>(fields.tuple, 1),
                  .has_map = !fields.map.empty(),
                  .has_tuple = fields.tuple > 0,
                  .kind = std::string(fields.kind),
                  .is_generated = fields.is_generated,
                  .labels = std::vector<std::string>(keys_.size())};
  for (const auto& [index, label] : word_labels_) setting.labels[index] = label;
  const auto [entry, is_new] = setting_by_key_.try_emplace(setting.key(), followers_.size());
  if (is_new) {
    const SampleSheet::Sample* sample = sheet_ != nullptr ? &sheet_->find(table_, setting.file) : nullptr;
    if (sample != nullptr) setting.sample = sample->line;
    for (std::size_t index = 0; index < keys_.size(); ++index) {
      const Key& key = keys_[index];
      if (!is_of_setting(key)) continue;
      setting.labels[index] = key.is_table                     ? std::string(table_)
                              : key.sheet_column               ? sample->values[*key.sheet_column]
                              : key.column == Column::file     ? setting.file
                              : key.column == Column::strategy ? setting.strategy
                              : key.column == Column::model    ? setting.model
                              : key.column == Column::map      ? setting.map
                                                               : std::to_string(setting.tuple);
    }
    results_.settings.push_back(std::move(setting));
    followers_.push_back(entry->second);
  }
  followers_[last_setting_] = entry->second;
  return last_setting_ = entry->second;
}

template <class LabelOf>
void ResultParser::complete(Result& result, Fields fields, std::string_view query_letters,
                            const LabelOf& label_of) {
  result.tuple = static_cast<std::uint32_t>(std::max<std::uint64_t>(fields.tuple, 1));
  fields.kind = kind_of(result.id);
  const bool is_hunted = fields.file == "hunt" && result.id.starts_with(fields.strategy);
  fields.is_generated =
      is_hunted || (!fields.kind.empty() && fields.kind.substr(0, fields.kind.rfind("-k")) == fields.file);
  // Each strategy has a costliest word of its own, and those are meant to be compared.
  result.word = mix(is_hunted ? 0 : hash_of(result.id), result.length << 24 | result.alphabet_size);
  if (fields.is_generated)
    result.game = mix(mix(hash_of(query_letters), result.queries), result.entropy.value_or(0));
  for (auto& [index, label] : word_labels_) {
    const Column column = keys_[index].column;
    const auto or_missing = [](std::optional<std::uint64_t> number) {
      return number ? std::to_string(*number) : "NA";
    };
    label = Result::is_number(column)    ? std::to_string(result.number(column))
            : column == Column::id       ? std::string(result.id)
            : column == Column::verified ? std::string(result.verified ? "true" : "false")
            : column == Column::bound    ? or_missing(result.bound)
            : column == Column::shuffles ? std::to_string(result.shuffles)
                                         : label_of(keys_[index]);
  }
  result.setting = setting_of(fields);
}

std::string ResultParser::unknown(const Key& key, std::span<const std::string> columns) const {
  std::vector<std::string> names(columns.begin(), columns.end());
  std::erase_if(names,
                [](const std::string& name) { return name.empty() || name == name_of(Column::phases); });
  names.emplace_back("table");
  if (sheet_ != nullptr) names.insert(names.end(), sheet_->columns().begin(), sheet_->columns().end());
  return fmt::format("{}: found '{}', expected one of {}{}", option("by"), utf8::printable(key.name),
                     utf8::printable(fmt::format("{}", fmt::join(names, ", ")), 1000),
                     sheet_ != nullptr ? "" : remedies({"give further columns with " + option("samples")}));
}

void ResultParser::check_header(const TablePlace& place) const {
  require_in_header(place, needed_columns, not_results);
  const std::vector<std::string>& names = place.header->names;
  for (const Key& key : keys_) {
    const bool is_in_rows =
        key.column != Column::phases &&
        std::ranges::any_of(names, [&](const std::string& name) { return is_same_name(name, key.name); });
    if (!is_in_rows && !is_of_setting(key))
      throw UsageError(fmt::format("{}: {}", place.name, unknown(key, names)));
  }
}

TableRows::Line ResultParser::parse(TableRows& row, const TablePlace& place) {
  clear();
  // No text grows when it is unquoted, so this room is enough, and the copies never move.
  ids_.resize(row.line().size() + row.rest().size());
  char* room = ids_.data();
  const auto label_of = [&](const Key& key) {
    const std::string_view text =
        (key.column == other_column ? row.other_field(key.name) : row.field(key.column)).value_or("");
    return std::string(text.empty() ? "NA" : text);
  };
  static constexpr Result blank;  // Copying this is quicker than clearing, which becomes a slow `rep stos`.
  TableRows::Line line = row.advance();
  for (; line == TableRows::Line::row; line = row.advance()) {
    if (place.header->format == TableFormat::jsonl) row.require(needed_columns, not_results);
    if (row.text(Column::strategy).empty()) row.bad_field(Column::strategy, "a name");
    Result& result = results_.rows.emplace_back(blank);
    result.id = row.text(Column::id);
    result.length = row.number(Column::length, max_word_length);
    result.alphabet_size = row.number(Column::alphabet_size, max_wide_alphabet_size);
    result.queries = row.number(Column::queries, most_queries);
    result.info_bound = row.number(Column::info_bound, most_queries);
    if (!row.is_missing(Column::bound)) result.bound = row.number(Column::bound, INT64_MAX);
    result.verified = row.truth(Column::verified);
    result.record = parse_number(row.text(Column::record)).value_or(0);
    result.entropy = entropy_of(row.text(Column::entropy));
    if (!row.is_missing(Column::shuffles))
      result.shuffles = static_cast<std::uint32_t>(row.number(Column::shuffles, most_shuffles));
    if (result.shuffles > 0) result.shuffled_mean = queries_in(row, Column::shuffled_mean);
    if (result.shuffles > 1) result.shuffled_sd = queries_in(row, Column::shuffled_sd);
    if (!row.is_in_text())
      result.id = {std::exchange(room, std::ranges::copy(result.id, room).out), result.id.size()};
    complete(result,
             {.tuple = row.tuple().value_or(0),
              .strategy = row.text(Column::strategy),
              .map = row.is_missing(Column::map) ? "" : row.text(Column::map),
              .file = row.text(Column::file),
              .model = row.text(Column::model),
              .kind = {},
              .is_generated = false},
             row.text(Column::query_letters), label_of);
  }
  if (line == TableRows::Line::header) check_header(place);
  return line;
}

void ResultParser::parse(const RunRow& row) {
  // The settings serve the next rows too, as long as they are few.
  constexpr std::size_t most_kept_settings = 32;
  results_.settings.size() > most_kept_settings ? clear() : results_.rows.clear();
  const auto label_of = [&](const Key& key) {
    if (std::optional<std::string> text = text_in(row, key.column)) return *text;
    std::vector<std::string> names;
    for (const Column column : columns_of(TableKind::run, {true, true, true, true}))
      names.emplace_back(name_of(column));
    throw UsageError(unknown(key, names));
  };
  const auto as_in_table = [](std::optional<double> value) {
    return std::nearbyint(value.value_or(0) * millionths) / millionths;
  };
  results_.rows.push_back(
      {.id = row.id,
       .shuffles = static_cast<std::uint32_t>(row.shuffled_mean ? std::min(row.shuffles, most_shuffles) : 0),
       .verified = row.verified,
       .record = row.record,
       .length = row.length,
       .alphabet_size = row.alphabet_size,
       .queries = row.queries,
       .info_bound = row.info_bound,
       .bound = row.bound,
       .entropy = entropy_of(row.entropy),
       .shuffled_mean = as_in_table(row.shuffled_mean),
       .shuffled_sd = as_in_table(row.shuffled_sd)});
  complete(results_.rows.back(),
           {.tuple = row.tuple.value_or(0),
            .strategy = row.strategy,
            .map = row.map,
            .file = row.file,
            .model = model_name(row.model),
            .kind = {},
            .is_generated = false},
           fmt::format_int(row.query_letters.get_ui()).c_str(), label_of);
}

}  // namespace wordrec
