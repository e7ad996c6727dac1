#pragma once

// The rows of the tables. docs/columns.md defines each column.

#include <gmpxx.h>

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "wordrec/columns.hpp"
#include "wordrec/game.hpp"

namespace wordrec {

/// One strategy against one word.
struct RunRow {
  std::string file;
  std::uint64_t record = 0;
  std::string id;
  std::uint64_t length = 0, alphabet_size = 0;
  double entropy = 0;
  std::string strategy;
  Model model = Model::count;
  std::uint64_t queries = 0;
  std::optional<std::uint64_t> bound;
  std::uint64_t info_bound = 0;
  mpz_class query_letters;
  std::uint64_t longest_query = 0;
  bool verified = false;
  std::optional<double> seconds;  ///< With `timing`.
  std::string map;                ///< Empty without maps.
  std::vector<std::pair<std::string, std::uint64_t>> phases;
  std::optional<std::uint64_t> tuple = std::nullopt;  ///< With tuples.
  std::uint64_t shuffles = 0;
  /// Of the queries on the shuffles. The mean needs one, and the sample's standard deviation two.
  std::optional<double> shuffled_mean = std::nullopt, shuffled_sd = std::nullopt;
};

/// One pattern in one word.
struct CountRow {
  std::string file;
  std::uint64_t record = 0;
  std::string id, pattern;
  mpz_class count;
  std::optional<double> seconds;  ///< With `timing`, for all patterns of the word together.
  std::string map;
  std::optional<std::uint64_t> tuple = std::nullopt;
};

/// The queries of one group of rows.
struct SummaryRow {
  /// The keys. Those that were not chosen are empty.
  std::optional<std::string> strategy, map, model, file;
  std::optional<std::uint64_t> alphabet_size, length;

  std::uint64_t words = 0;
  double queries_mean = 0;
  std::optional<double> queries_sd;
  std::uint64_t queries_min = 0;
  double queries_median = 0, queries_p95 = 0;
  std::uint64_t queries_max = 0;
  std::optional<double> queries_per_letter, max_bound_share;
  std::string costliest_id;
  std::optional<std::uint64_t> tuple = std::nullopt;  ///< One more key.
  /// The name and the value of each key that has no member above.
  std::vector<std::pair<std::string, std::string>> other_keys = {};
  /// For rows with shuffles.
  std::optional<double> vs_shuffled = std::nullopt, z = std::nullopt, p_value = std::nullopt;
};

}  // namespace wordrec
