#pragma once

#include "results/tables/table_reader.hpp"
#include "wordrec/recover.hpp"

namespace wordrec {

/// Neighbouring rows of a table of counts that are about one word. In a table that was sorted, they are only
/// a part of its deck.
struct TableDeck {
  std::string place;  ///< Of the first row.
  std::string key;    ///< What tells the word, and the length of its patterns.
  std::vector<std::pair<std::string, mpz_class>> counts;
  RecoveredDeck result;
};

class DeckReader {
 public:
  /// @throws InputError, here and below.
  DeckReader(const std::string& path, const Warn& warn);

  /// Adds some decks. False at the end. An error comes after the decks before it.
  bool next(std::vector<TableDeck>& decks);

 private:
  TableReader table_;
  const TableRows* row_ = nullptr;  ///< One that was read, and belongs to the next decks.
  std::exception_ptr error_;
};

}  // namespace wordrec
