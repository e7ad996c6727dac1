#include "results/tables/result_reader.hpp"

#include <array>
#include <cmath>

#include "results/tables/table_reader.hpp"
#include "support/text/text.hpp"
#include "wordrec/word.hpp"
#include "words/families.hpp"

namespace wordrec {
namespace {

/// Users may have dropped the others.
constexpr std::array needed_columns{
    Column::file,  Column::id,      Column::length, Column::alphabet_size, Column::strategy,
    Column::model, Column::queries, Column::bound,  Column::info_bound,    Column::verified};
constexpr std::string_view not_results = "these are not the results of wordrec run or sweep";

/// Nothing for what no word can have. Only some tables of ours use it, so it is no error.
std::optional<std::uint64_t> entropy_of(double bits) {
  return bits >= 0 && bits <= 64 ? std::optional<std::uint64_t>(std::llround(bits * Result::entropy_unit))
                                 : std::nullopt;
}

std::optional<std::uint64_t> entropy_of(std::string_view field) {
  // As we write it, with six decimals, it needs no floating point, which would slow a summary by a tenth.
  constexpr std::size_t decimals = 6;
  if (const std::size_t point = field.size() - decimals - 1;
      (point == 1 || point == 2) && field[point] == '.') {
    const auto whole = parse_number(field.substr(0, point));
    const auto fraction = parse_number(field.substr(point + 1));
    if (whole && fraction) return *whole * static_cast<std::uint64_t>(Result::entropy_unit) + *fraction;
  }
  // Some spreadsheets write a decimal comma.
  std::string text(field);
  std::ranges::replace(text, ',', '.');
  return entropy_of(parse_real(text).value_or(-1));
}

Result result_of(const TableRows& row) {
  // No game has more queries, and so the squares of 2^24 of them fit Statistics.
  constexpr std::uint64_t most = std::uint64_t{1} << 52;
  row.require(needed_columns, not_results);
  if (row.text(Column::strategy).empty()) row.bad_field(Column::strategy, "a name");
  return {.file = row.text(Column::file),
          .id = row.text(Column::id),
          .strategy = row.text(Column::strategy),
          .model = row.text(Column::model),
          .map = row.text(Column::map),
          .length = row.number(Column::length, max_word_length),
          .alphabet_size = row.number(Column::alphabet_size, max_wide_alphabet_size),
          .queries = row.number(Column::queries, most),
          .info_bound = row.number(Column::info_bound, most),
          .bound = row.is_missing(Column::bound) ? std::nullopt
                                                 : std::optional(row.number(Column::bound, INT64_MAX)),
          .verified = row.truth(Column::verified),
          .tuple = row.tuple().value_or(0),
          .record = parse_number(row.text(Column::record)).value_or(0),
          .entropy = entropy_of(row.text(Column::entropy))};
}

}  // namespace

Result Result::of(const RunRow& row) {
  return {.file = row.file,
          .id = row.id,
          .strategy = row.strategy,
          .model = model_name(row.model),
          .map = row.map,
          .length = row.length,
          .alphabet_size = row.alphabet_size,
          .queries = row.queries,
          .info_bound = row.info_bound,
          .bound = row.bound,
          .verified = row.verified,
          .tuple = row.tuple.value_or(0),
          .record = row.record,
          .entropy = entropy_of(row.entropy)};
}

std::string_view Result::family() const {
  const std::size_t end = id.find("-k");
  if (end == std::string_view::npos || id.find("-n", end) == std::string_view::npos) return {};
  return std::ranges::count(family_names, id.substr(0, end)) > 0 ? id.substr(0, end) : "";
}

void for_each_result(const Input& input, const Warn& warn, const std::function<void(const Result&)>& visit) {
  TableReader table(input, warn);
  require_in_header(table.place(), needed_columns, not_results);
  while (const TableRows* row = table.next()) visit(result_of(*row));
}

}  // namespace wordrec
