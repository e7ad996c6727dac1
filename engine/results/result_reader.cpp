#include "results/result_reader.hpp"

#include <fmt/format.h>

#include <array>

#include "results/table_reader.hpp"
#include "wordrec/word.hpp"

namespace wordrec {
namespace {

/// All but `map` must be there.
enum Column : std::uint8_t {
  file,
  id,
  length,
  alphabet_size,
  strategy,
  model,
  queries,
  bound,
  info_bound,
  verified,
  map
};
constexpr std::array<std::string_view, 11> column_names{"file",       "id",       "length",  "alphabet_size",
                                                        "strategy",   "model",    "queries", "bound",
                                                        "info_bound", "verified", "map"};

std::string lacking(std::size_t column) {
  return fmt::format(
      "there is no column '{}', so these are not the results of wordrec run or sweep; give such a file",
      column_names[column]);
}

Result result_of(const TableRows& row) {
  constexpr std::uint64_t most = std::uint64_t{1} << 48;
  for (std::size_t column = 0; column < map; ++column) {
    if (!row.field(column)) row.fail(lacking(column));
  }
  if (row.text(strategy).empty()) row.bad_field(strategy, "a name");
  return {.file = row.text(file),
          .id = row.text(id),
          .strategy = row.text(strategy),
          .model = row.text(model),
          .map = row.text(map),
          .length = row.number(length, max_word_length),
          .alphabet_size = row.number(alphabet_size, max_alphabet_size),
          .queries = row.number(queries, most),
          .info_bound = row.number(info_bound, most),
          .bound = row.is_missing(bound) ? std::nullopt : std::optional(row.number(bound, most)),
          .verified = row.truth(verified)};
}

}  // namespace

void for_each_result(const std::string& path, const Warn& warn,
                     const std::function<void(const Result&)>& visit) {
  TableReader table(path, column_names, warn);
  for (std::size_t column = 0; column < map; ++column) {
    if (!table.has(column)) table.fail_at_header(lacking(column));
  }
  for (TableChunk chunk; table.next(chunk);) {
    for (TableRows row(table, chunk); row.next();) visit(result_of(row));
  }
}

}  // namespace wordrec
