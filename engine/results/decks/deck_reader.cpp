#include "results/decks/deck_reader.hpp"

#include <algorithm>

namespace wordrec {
namespace {

/// Sets `key` to the fields that tell the row's word.
void key_of_word(const TableRows& row, std::string& key) {
  key.clear();
  for (const Column column : {Column::file, Column::record, Column::id, Column::map, Column::tuple})
    key.append(row.text(column)).push_back('\n');
}

std::size_t code_points_in(std::string_view text) {
  return static_cast<std::size_t>(
      std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; }));
}

}  // namespace

DeckReader::DeckReader(const std::string& path, const Warn& warn) : table_({path}, warn) {
  require_in_header(table_.place(), columns_of(TableKind::count), "this is no table of wordrec count --deck");
}

bool DeckReader::next(std::vector<TableDeck>& decks) {
  constexpr std::size_t rows_per_batch = 512;
  if (error_) std::rethrow_exception(error_);
  try {
    std::string key;
    for (std::size_t rows = 0; row_ != nullptr || (row_ = table_.next()) != nullptr; ++rows, row_ = nullptr) {
      const TableRows& row = *row_;
      const std::string_view pattern = row.text(Column::pattern);
      key_of_word(row, key);
      // A pattern that comes again starts a new deck, as where two tables were joined.
      if (decks.empty() || !decks.back().key.starts_with(key) || pattern == decks.back().counts[0].first) {
        if (rows >= rows_per_batch) break;
        decks.push_back(
            {row.place(),
             key + std::to_string(code_points_in(pattern) / row.tuple().value_or(1)),
             {},
             {std::string(row.text(Column::id)), std::string(row.text(Column::map)), {}, {}, row.tuple()}});
      }
      row.integer(Column::count, decks.back().counts.emplace_back(pattern, 0).second);
    }
  } catch (const InputError&) {
    error_ = std::current_exception();
    if (!decks.empty()) decks.pop_back();  // It may be cut short.
  }
  return !decks.empty() || error_;
}

}  // namespace wordrec
