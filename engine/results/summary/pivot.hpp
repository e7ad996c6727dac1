#pragma once

#include <map>
#include <tuple>

#include "results/tables/result_reader.hpp"
#include "support/numbers/integer_math.hpp"

namespace wordrec {

/// Queries per letter, with a row for each alphabet and a column for each strategy. No figure depends on the
/// order of the results.
class Pivot {
 public:
  struct Column {
    std::string strategy, model;
  };
  struct Row {
    std::string file, map;
    std::uint64_t tuple = 1;
    bool is_generated = false;  ///< Then its alphabet size is a key too.
    /// These describe the words of the strategy that played the most: the commonest size, and the mean
    /// entropy.
    std::uint64_t alphabet_size = 0, words = 0;
    std::optional<double> entropy = std::nullopt;
    /// For each column, all its queries over all its letters. Nothing if it has no letters.
    std::vector<std::optional<double>> per_letter = {};
  };

  /// Generated words have a row for each alphabet size. @throws LimitError past 500,000 cells.
  void add(const Result& result, bool is_generated);
  /// The same, where those are the words of `sweep` and `hunt`.
  void add(const Result& result);

  /// Both are in the order in which they first appeared.
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] std::vector<Row> rows() const;

  /// Which keys are worth a column.
  [[nodiscard]] bool shows_files() const;
  [[nodiscard]] bool shows_maps() const { return has_maps_; }
  [[nodiscard]] bool shows_tuples() const { return has_tuples_; }

  [[nodiscard]] std::string table(TableFormat format) const;

 private:
  struct Cell {
    std::uint64_t words = 0, words_with_entropy = 0;
    Uint128 queries = 0, letters = 0, entropies = 0;
    std::map<std::uint64_t, std::uint64_t> words_by_size;
  };
  struct Alphabet {
    std::size_t place;
    std::map<std::size_t, Cell> cells = {};  ///< By column.
  };
  /// The file, the map, the tuple, whether the words are generated, and then their alphabet size.
  using AlphabetKey = std::tuple<std::string, std::string, std::uint64_t, bool, std::uint64_t>;

  std::map<AlphabetKey, Alphabet> alphabets_;
  AlphabetKey sought_;  ///< Keeps its memory from one result to the next.
  std::vector<Column> columns_;
  std::map<std::string, std::size_t, std::less<>> column_of_;
  std::size_t cells_ = 0;
  bool has_maps_ = false, has_tuples_ = false;
};

/// The alphabet size with the most words, and the larger one in a tie. There must be at least one.
[[nodiscard]] std::uint64_t commonest_size(const std::map<std::uint64_t, std::uint64_t>& words_by_size);

/// A figure of a summary: up to six decimals, and none that are zero.
[[nodiscard]] std::string as_summary_figure(double value);

}  // namespace wordrec
