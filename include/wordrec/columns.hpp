#pragma once

// The one list of the columns of `run`, `sweep` and `count`. docs/columns.md defines each.

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

namespace wordrec {

/// Every table has its columns in this order.
enum class Column : std::uint8_t {
  file,
  record,
  id,
  length,
  alphabet_size,
  entropy,
  strategy,
  model,
  queries,
  bound,
  info_bound,
  query_letters,
  longest_query,
  verified,
  pattern,
  count,
  seconds,
  map,
  tuple,
  phases,
  shuffles,
  shuffled_mean,
  shuffled_sd
};

inline constexpr auto column_names = std::to_array<std::string_view>(
    {"file",          "record",   "id",       "length",        "alphabet_size", "entropy",
     "strategy",      "model",    "queries",  "bound",         "info_bound",    "query_letters",
     "longest_query", "verified", "pattern",  "count",         "seconds",       "map",
     "tuple",         "phases",   "shuffles", "shuffled_mean", "shuffled_sd"});

[[nodiscard]] constexpr std::string_view name_of(Column column) {
  return column_names[static_cast<std::size_t>(column)];
}

enum class TableKind : std::uint8_t { run, count };

/// The columns that only a flag adds.
struct OptionalColumns {
  bool seconds = false, map = false, tuple = false;
  bool shuffles = false;  ///< With `shuffled_mean` and `shuffled_sd`.
};

/// All but `phases`, which only JSON has.
[[nodiscard]] std::vector<Column> columns_of(TableKind kind, OptionalColumns optional = {});

}  // namespace wordrec
