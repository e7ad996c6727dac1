// Tables back into typed rows: read_results() of wordrec/run.hpp.

#include <fmt/format.h>

#include "oracles/query_counter.hpp"
#include "pipeline/session.hpp"
#include "results/table_reader.hpp"
#include "wordrec/run.hpp"

namespace wordrec {
namespace {

/// In the order of the tables: first those of both, then of run, then of count, and then the optional ones.
enum Column : std::uint8_t {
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
  total,
  seconds,
  map
};
constexpr std::array<std::string_view, 18> column_names{
    "file",          "record",   "id",      "length", "alphabet_size", "entropy",
    "strategy",      "model",    "queries", "bound",  "info_bound",    "query_letters",
    "longest_query", "verified", "pattern", "count",  "seconds",       "map"};

template <class Row>
void read_shared(const TableRows& fields, Row& row) {
  row.file = fields.text(file);
  row.record = fields.number(record, INT64_MAX);
  row.id = fields.text(id);
  row.seconds = fields.is_missing(seconds) ? std::nullopt : std::optional(fields.real(seconds));
  row.map = fields.text(map);
}

void read_row(const TableRows& fields, RunRow& row) {
  read_shared(fields, row);
  row.length = fields.number(length, max_word_length);
  row.alphabet_size = fields.number(alphabet_size, max_alphabet_size);
  row.entropy = fields.real(entropy);
  row.strategy = fields.text(strategy);
  const std::optional<Model> named = model_named(fields.text(model));
  if (!named) fields.bad_field(model, "count, subword, factor or factor-count");
  row.model = *named;
  row.queries = fields.number(queries, INT64_MAX);
  row.bound = fields.is_missing(bound) ? std::nullopt : std::optional(fields.number(bound, INT64_MAX));
  row.info_bound = fields.number(info_bound, INT64_MAX);
  fields.integer(query_letters, row.query_letters);
  row.longest_query = fields.number(longest_query, INT64_MAX);
  row.verified = fields.truth(verified);
}

void read_row(const TableRows& fields, CountRow& row) {
  read_shared(fields, row);
  row.pattern = fields.text(pattern);
  fields.integer(total, row.count);
}

template <class Row>
void read_rows(TableReader& table, Session& session, const std::function<void(const Row&)>& on_row) {
  if (!on_row) table.fail_at_header("this is another kind of table than was expected; check the file");
  Row row;
  for (TableChunk chunk; table.next(chunk);) {
    stop_if_cancelled();
    for (TableRows fields(table, chunk); fields.next();) {
      read_row(fields, row);
      session.call_back([&] { on_row(row); });
    }
  }
}

}  // namespace

std::vector<std::string> read_results(const std::string& path,
                                      const std::function<void(const RunRow&)>& on_run_row,
                                      const std::function<void(const CountRow&)>& on_count_row,
                                      const Control& control) {
  std::vector<std::string> columns;
  Session session(control);
  session.execute([&] {
    TableReader table(path, column_names, session.warn());
    const bool is_run = table.has(strategy) || !table.has(pattern);
    for (std::size_t column = 0; column < column_names.size(); ++column) {
      const bool is_needed = column <= id || (column < seconds && is_run == (column < pattern));
      if (is_needed && !table.has(column))
        table.fail_at_header(fmt::format(
            "there is no column '{}', so this is no table of wordrec run, sweep or count; give such a file",
            column_names[column]));
      if (is_needed || (column >= seconds && table.has(column))) columns.emplace_back(column_names[column]);
    }
    is_run ? read_rows(table, session, on_run_row) : read_rows(table, session, on_count_row);
  });
  return columns;
}

}  // namespace wordrec
