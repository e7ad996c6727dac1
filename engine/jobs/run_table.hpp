#pragma once

#include "game/shuffled_games.hpp"
#include "jobs/place.hpp"

namespace wordrec {

/// The columns of `run` and `sweep`.
struct RunTable {
  RunTable(const PlayPlan& plan, TableFormat format, OptionalColumns own_optional,
           std::string_view last_column = {});

  TableLayout layout;
  OptionalColumns optional;

  /// The fields `strategy` and `model` of each game, in their final form.
  std::vector<std::pair<Text, Text>> names;
};

/// Appends the rows of one word after another to a text.
class RunTableWriter {
 public:
  RunTableWriter(const RunTable& table, Text& out) : table_(table), row_(table.layout, out) {}

  /// `shuffled` and `last` are for a table that has their columns.
  void write(const Item& item, const WordFacts& facts, std::span<const GameResult> games,
             std::span<const ShuffledGames> shuffled, std::string_view last = {});

 private:
  void write_phases(const Bill& bill);
  void write_shuffled(const ShuffledGames& games);

  const RunTable& table_;
  RowWriter row_;
  PlaceWriter place_{table_.layout.format()};
  std::string phases_;
};

/// Appends a FASTA record for --words-out. False if a reader would not get the word back from it.
bool write_found_word(const Item& item, AnyView word, Text& out);

}  // namespace wordrec
