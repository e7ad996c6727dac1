#pragma once

#include <map>
#include <tuple>

#include "results/summary/costs.hpp"

namespace wordrec {

/// Costs with a row for each alphabet and a column for each strategy. An alphabet is the first few labels of
/// a setting, its map and its tuple. No figure depends on the order of the results.
class Pivot {
 public:
  struct Column {
    std::string strategy, model;
  };
  struct Cell {
    void add(const Cell& other);

    Costs costs;
    std::uint64_t unverified = 0;
    std::uint64_t words_hash = 0;  ///< The same for strategies that played the same words.
    std::map<std::uint64_t, std::uint64_t> words_by_size;
  };
  struct Row {
    std::vector<std::string> labels;
    std::string map;
    std::uint64_t tuple = 1;
    bool is_generated = false;  ///< Then its alphabet size is a key too.
    /// These describe the words of the strategy that played the most: the commonest size, and the mean
    /// entropy.
    std::uint64_t alphabet_size = 0, words = 0;
    std::optional<double> entropy = std::nullopt;
    /// For each column, or null if the strategy did not play. They last until more rows are added.
    std::vector<const Cell*> cells = {};
    /// Why the figures of the row do not compare, if so.
    std::optional<std::string> flaw = std::nullopt;
  };

  explicit Pivot(std::size_t labels) : labels_(labels) {}

  /// @throws LimitError past 500,000 cells.
  void add(const Results& results);
  void add(const Pivot& later);

  /// Both are in the order in which they first appeared.
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] std::vector<Row> rows() const;
  [[nodiscard]] Costs totals() const;

  /// Whether some row had one.
  [[nodiscard]] bool has_maps() const { return has_maps_; }
  [[nodiscard]] bool has_tuples() const { return has_tuples_; }

 private:
  struct Alphabet {
    void add_kind(std::string_view kind);

    std::size_t place;
    std::map<std::size_t, Cell> cells = {};  ///< By column.
    /// Of its generated words, the least and the greatest Setting::kind.
    std::string first_kind = {}, last_kind = {};
  };
  /// The labels, the map, the tuple, whether the words are generated, and then their alphabet size.
  using AlphabetKey = std::tuple<std::vector<std::string>, std::string, std::uint64_t, bool, std::uint64_t>;

  [[nodiscard]] std::size_t column_of(const Column& column);
  [[nodiscard]] Alphabet& alphabet_of(const AlphabetKey& key);
  [[nodiscard]] Cell& cell_of(Alphabet& alphabet, std::size_t column);
  [[nodiscard]] std::optional<std::string> flaw_of(const Alphabet& alphabet) const;

  std::size_t labels_;
  std::map<AlphabetKey, Alphabet> alphabets_;
  std::vector<Column> columns_;
  std::map<std::string, std::size_t> column_by_strategy_;
  std::size_t cells_ = 0;
  bool has_maps_ = false, has_tuples_ = false;
};

/// A warning about the first of these rows that has a flaw, with the marks of options.
[[nodiscard]] std::optional<std::string> doubt_about_rows(const std::vector<Pivot::Row>& rows);

/// The alphabet size with the most words, and the larger one in a tie. There must be at least one.
[[nodiscard]] std::uint64_t commonest_size(const std::map<std::uint64_t, std::uint64_t>& words_by_size);

}  // namespace wordrec
