#include "results/summary/pivot.hpp"

#include <fmt/format.h>

#include <set>

#include "output/table.hpp"
#include "results/summary/grouped_statistics.hpp"
#include "support/text/text.hpp"
#include "support/threads/progress_reporter.hpp"

namespace wordrec {
namespace {

/// Unlike RowWriter, this takes users' text as the names of columns.
std::string table_of(TableFormat format, const std::vector<std::string>& names,
                     const std::vector<std::vector<std::string>>& rows) {
  const bool is_json = format == TableFormat::jsonl;
  std::vector<std::string> heads;
  heads.reserve(names.size());
  for (const std::string& name : names) heads.push_back(as_field(format, name));
  std::string text;
  const auto write = [&](const std::vector<std::string>& fields) {
    for (std::size_t i = 0; i < fields.size(); ++i) {
      if (i > 0) text += format == TableFormat::tsv ? '\t' : ',';
      text += is_json ? fmt::format("{}{}:{}", i == 0 ? "{" : "", heads[i], fields[i]) : fields[i];
    }
    text += is_json ? "}\n" : "\n";
  };
  if (!is_json) write(heads);
  std::ranges::for_each(rows, write);
  return text;
}

}  // namespace

std::string as_summary_figure(double value) {
  if (value > 0 && value < 1e-3) return fmt::format("{:.6g}", value);
  std::string text = fmt::format("{:.6f}", value);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

void Pivot::add(const Result& result) {
  add(result, (!result.file.empty() && result.family() == result.file) ||
                  (result.file == "hunt" && result.id.starts_with(result.strategy)));
}

void Pivot::add(const Result& result, bool is_generated) {
  has_maps_ = has_maps_ || !result.map.empty();
  has_tuples_ = has_tuples_ || result.tuple > 0;
  auto column = column_of_.find(result.strategy);
  if (column == column_of_.end()) {
    column = column_of_.emplace(result.strategy, columns_.size()).first;
    columns_.push_back({.strategy = std::string(result.strategy), .model = std::string(result.model)});
  }
  sought_ = std::tuple(result.file, map_or_none(result.map), result.tuple_width(), is_generated,
                       is_generated ? result.alphabet_size : 0);
  const auto alphabet = alphabets_.try_emplace(sought_, Alphabet{.place = alphabets_.size()}).first;
  Cell& cell = alphabet->second.cells[column->second];
  if (cell.words++ == 0 && ++cells_ > GroupedStatistics::most_groups) {
    throw LimitError(
        fmt::format("the table would have more than {} figures; give fewer files or strategies at a time",
                    with_commas(GroupedStatistics::most_groups)));
  }
  cell.queries += result.queries;
  cell.letters += result.length;
  cell.words_with_entropy += result.entropy ? 1 : 0;
  cell.entropies += result.entropy.value_or(0);
  ++cell.words_by_size[result.alphabet_size];
}

std::uint64_t commonest_size(const std::map<std::uint64_t, std::uint64_t>& words_by_size) {
  const auto by_words = [](const auto& entry) { return std::pair(entry.second, entry.first); };
  return std::ranges::max_element(words_by_size, {}, by_words)->first;
}

std::vector<Pivot::Row> Pivot::rows() const {
  std::vector<Row> rows(alphabets_.size());
  for (const auto& [key, alphabet] : alphabets_) {
    const auto& [file, map, tuple, is_generated, size] = key;
    Row& row =
        rows[alphabet.place] = {.file = file, .map = map, .tuple = tuple, .is_generated = is_generated};
    row.per_letter.resize(columns_.size());
    for (const auto& [column, cell] : alphabet.cells) {
      if (cell.letters > 0) row.per_letter[column] = share_of(cell.queries, cell.letters);
    }
    const Cell& fullest = std::ranges::max_element(alphabet.cells, {}, [&](const auto& entry) {
                            return std::tie(entry.second.words, columns_[entry.first].strategy);
                          })->second;
    row.words = fullest.words;
    row.alphabet_size = commonest_size(fullest.words_by_size);
    if (fullest.words_with_entropy > 0)
      row.entropy = share_of(fullest.entropies, fullest.words_with_entropy) / Result::entropy_unit;
  }
  return rows;
}

bool Pivot::shows_files() const {
  return std::ranges::any_of(alphabets_, [&](const auto& alphabet) {
    return std::get<3>(alphabet.first) ||
           std::get<0>(alphabet.first) != std::get<0>(alphabets_.begin()->first);
  });
}

std::string Pivot::table(TableFormat format) const {
  const bool has_files = shows_files();
  std::vector<std::string> names;
  if (has_files) names.emplace_back("file");
  if (has_maps_) names.emplace_back("map");
  if (has_tuples_) names.emplace_back("tuple");
  names.insert(names.end(), {"alphabet_size", "entropy", "words"});
  std::set<std::string> taken(names.begin(), names.end());
  for (const Column& column : columns_) {
    // A user's strategy may have the name of a key.
    std::string name = column.strategy;
    while (!taken.insert(name).second) name += "_";
    names.push_back(name);
  }
  const auto figure = [&](std::optional<double> value) {
    return value ? as_summary_figure(*value) : format == TableFormat::jsonl ? "null" : "NA";
  };
  std::vector<std::vector<std::string>> lines;
  for (const Row& row : rows()) {
    std::vector<std::string>& fields = lines.emplace_back();
    if (has_files) fields.push_back(as_field(format, row.file));
    if (has_maps_) fields.push_back(as_field(format, row.map));
    if (has_tuples_) fields.push_back(std::to_string(row.tuple));
    fields.insert(fields.end(),
                  {std::to_string(row.alphabet_size), figure(row.entropy), std::to_string(row.words)});
    std::ranges::transform(row.per_letter, std::back_inserter(fields), figure);
  }
  return table_of(format, names, lines);
}

}  // namespace wordrec
