#include "results/summary/pivot.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "results/summary/grouped_statistics.hpp"
#include "support/numbers/random.hpp"
#include "support/numbers/share.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "support/threads/progress_reporter.hpp"

namespace wordrec {

void Pivot::Cell::add(const Cell& other) {
  costs.add(other.costs);
  unverified += other.unverified;
  words_hash += other.words_hash;
  for (const auto& [size, words] : other.words_by_size) words_by_size[size] += words;
}

void Pivot::Alphabet::add_kind(std::string_view kind) {
  if (kind.empty()) return;
  if (first_kind.empty() || kind < first_kind) first_kind = kind;
  if (kind > last_kind) last_kind = kind;
}

std::size_t Pivot::column_of(const Column& column) {
  const auto [entry, is_new] = column_by_strategy_.try_emplace(column.strategy, columns_.size());
  if (is_new) columns_.push_back(column);
  return entry->second;
}

Pivot::Alphabet& Pivot::alphabet_of(const AlphabetKey& key) {
  return alphabets_.try_emplace(key, Alphabet{.place = alphabets_.size()}).first->second;
}

Pivot::Cell& Pivot::cell_of(Alphabet& alphabet, std::size_t column) {
  const auto [entry, is_new] = alphabet.cells.try_emplace(column);
  if (is_new && ++cells_ > GroupedStatistics::most_groups) {
    throw LimitError(fmt::format(
        "the table would have more than {} figures{}", with_commas(GroupedStatistics::most_groups),
        remedies({"give fewer files or strategies at a time", "choose larger groups with " + option("by")})));
  }
  return entry->second;
}

void Pivot::add(const Results& results) {
  struct Latest {
    Cell* cell = nullptr;
    std::uint64_t size = 0, file = 0;
    std::uint64_t* words_of_size = nullptr;
  };
  std::vector<Latest> latest(results.settings.size());
  for (const Result& result : results.rows) {
    Latest& own = latest[result.setting];
    if (own.cell == nullptr || own.size != result.alphabet_size) {
      const Setting& setting = results.settings[result.setting];
      if (own.cell == nullptr || setting.is_generated) {
        has_maps_ = has_maps_ || setting.has_map;
        has_tuples_ = has_tuples_ || setting.has_tuple;
        Alphabet& alphabet = alphabet_of({{setting.labels.begin(), setting.labels.begin() + labels_},
                                          setting.map,
                                          setting.tuple,
                                          setting.is_generated,
                                          setting.is_generated ? result.alphabet_size : 0});
        alphabet.add_kind(setting.kind);
        own.cell = &cell_of(alphabet, column_of({.strategy = setting.strategy, .model = setting.model}));
        own.file = hash_of(base_name(setting.file));
      }
      own.size = result.alphabet_size;
      own.words_of_size = &own.cell->words_by_size[own.size];
    }
    ++*own.words_of_size;
    own.cell->costs.add(result);
    own.cell->unverified += result.verified ? 0 : 1;
    own.cell->words_hash += Random(own.file ^ result.word).next();
  }
}

void Pivot::add(const Pivot& later) {
  has_maps_ = has_maps_ || later.has_maps_;
  has_tuples_ = has_tuples_ || later.has_tuples_;
  std::vector<std::size_t> own_columns(later.columns_.size());
  for (std::size_t column = 0; column < own_columns.size(); ++column)
    own_columns[column] = column_of(later.columns_[column]);
  std::vector<const decltype(alphabets_)::value_type*> in_order(later.alphabets_.size());
  for (const auto& entry : later.alphabets_) in_order[entry.second.place] = &entry;
  for (const auto* entry : in_order) {
    Alphabet& alphabet = alphabet_of(entry->first);
    alphabet.add_kind(entry->second.first_kind);
    alphabet.add_kind(entry->second.last_kind);
    for (const auto& [column, cell] : entry->second.cells) cell_of(alphabet, own_columns[column]).add(cell);
  }
}

std::optional<std::string> Pivot::flaw_of(const Alphabet& alphabet) const {
  // By name, so that the message does not depend on the order of the rows.
  std::map<std::string_view, const Cell*> cells;
  for (const auto& [column, cell] : alphabet.cells) cells[columns_[column].strategy] = &cell;
  const auto played = [](const auto& entry) {
    const Costs& costs = entry.second->costs;
    return fmt::format("{} played {} with {}", utf8::printable(entry.first), counted(costs.words, "word"),
                       counted(static_cast<std::uint64_t>(costs.letters), "letter"));
  };
  for (const auto& entry : cells) {
    if (entry.second->words_hash == cells.begin()->second->words_hash) continue;
    return fmt::format("the strategies played different words or alphabets ({}, and {}){}",
                       played(*cells.begin()), played(entry),
                       remedies({"play them all in one run", "part the runs with " + option("by", "table")}));
  }
  if (alphabet.first_kind == alphabet.last_kind) return std::nullopt;
  return fmt::format(
      "generated words of several kinds are pooled, such as {} and {}; play them with sweep, and keep `file` "
      "among the keys",
      utf8::printable(alphabet.first_kind), utf8::printable(alphabet.last_kind));
}

std::vector<Pivot::Row> Pivot::rows() const {
  std::vector<Row> rows(alphabets_.size());
  for (const auto& [key, alphabet] : alphabets_) {
    const auto& [labels, map, tuple, is_generated, size] = key;
    Row& row =
        rows[alphabet.place] = {.labels = labels, .map = map, .tuple = tuple, .is_generated = is_generated};
    row.cells.resize(columns_.size());
    for (const auto& [column, cell] : alphabet.cells) row.cells[column] = &cell;
    const Cell& fullest = std::ranges::max_element(alphabet.cells, {}, [&](const auto& entry) {
                            return std::tie(entry.second.costs.words, columns_[entry.first].strategy);
                          })->second;
    row.words = fullest.costs.words;
    row.alphabet_size = commonest_size(fullest.words_by_size);
    if (fullest.costs.words_with_entropy > 0)
      row.entropy = share_of(fullest.costs.entropies, fullest.costs.words_with_entropy) / millionths;
    row.flaw = flaw_of(alphabet);
  }
  return rows;
}

Costs Pivot::totals() const {
  Costs all;
  for (const auto& [key, alphabet] : alphabets_) {
    for (const auto& [column, cell] : alphabet.cells) all.add(cell.costs);
  }
  return all;
}

std::optional<std::string> doubt_about_rows(const std::vector<Pivot::Row>& rows) {
  const auto is_flawed = [](const Pivot::Row& row) { return row.flaw.has_value(); };
  const auto first = std::ranges::find_if(rows, is_flawed);
  if (first == rows.end()) return std::nullopt;
  std::vector<std::string> labels = first->labels;
  std::erase(labels, "");
  return fmt::format(
      "the figures of {} do not compare. In the first{}, {}",
      counted(std::ranges::count_if(rows, is_flawed), "row"),
      labels.empty()
          ? ""
          : fmt::format(", which is of '{}'", utf8::printable(fmt::format("{}", fmt::join(labels, ", ")))),
      first->flaw.value_or(""));
}

std::uint64_t commonest_size(const std::map<std::uint64_t, std::uint64_t>& words_by_size) {
  const auto by_words = [](const auto& entry) { return std::pair(entry.second, entry.first); };
  return std::ranges::max_element(words_by_size, {}, by_words)->first;
}

}  // namespace wordrec
