// Tables back into typed rows: read_results() of wordrec/run.hpp.

#include "oracles/spelled/query_counter.hpp"
#include "results/tables/table_reader.hpp"
#include "session/session.hpp"
#include "wordrec/run.hpp"

namespace wordrec {
namespace {

template <class Row>
void read_shared(const TableRows& fields, Row& row) {
  row.file = fields.text(Column::file);
  row.record = fields.number(Column::record, INT64_MAX);
  row.id = fields.text(Column::id);
  row.seconds =
      fields.is_missing(Column::seconds) ? std::nullopt : std::optional(fields.real(Column::seconds));
  row.map = fields.is_missing(Column::map) ? "" : fields.text(Column::map);
  row.tuple = fields.tuple();
}

void read_row(const TableRows& fields, RunRow& row) {
  read_shared(fields, row);
  row.length = fields.number(Column::length, max_word_length);
  row.alphabet_size = fields.number(Column::alphabet_size, max_wide_alphabet_size);
  row.entropy = fields.real(Column::entropy);
  row.strategy = fields.text(Column::strategy);
  const std::optional<Model> named = model_named(fields.text(Column::model));
  if (!named) fields.bad_field(Column::model, "count, subword, factor or factor-count");
  row.model = *named;
  row.queries = fields.number(Column::queries, INT64_MAX);
  row.bound = fields.is_missing(Column::bound) ? std::nullopt
                                               : std::optional(fields.number(Column::bound, INT64_MAX));
  row.info_bound = fields.number(Column::info_bound, INT64_MAX);
  fields.integer(Column::query_letters, row.query_letters);
  row.longest_query = fields.number(Column::longest_query, INT64_MAX);
  row.verified = fields.truth(Column::verified);
  row.shuffles = fields.is_missing(Column::shuffles) ? 0 : fields.number(Column::shuffles, most_shuffles);
  row.shuffled_mean = row.shuffles > 0 ? std::optional(fields.real(Column::shuffled_mean)) : std::nullopt;
  row.shuffled_sd = row.shuffles > 1 ? std::optional(fields.real(Column::shuffled_sd)) : std::nullopt;
}

void read_row(const TableRows& fields, CountRow& row) {
  read_shared(fields, row);
  row.pattern = fields.text(Column::pattern);
  fields.integer(Column::count, row.count);
}

template <class Row>
void read_rows(TableReader& table, Session& session, const std::function<void(const Row&)>& on_row) {
  if (!on_row) table.place().fail("this is another kind of table than was expected; check the file");
  Row row;
  while (const TableRows* fields = table.next()) {
    read_row(*fields, row);
    session.call_back([&] { on_row(row); });
  }
}

}  // namespace

std::vector<std::string> read_results(const Input& input,
                                      const std::function<void(const RunRow&)>& on_run_row,
                                      const std::function<void(const CountRow&)>& on_count_row,
                                      const Control& control) {
  std::vector<std::string> columns;
  Session session(control);
  session.execute([&] {
    TableReader table(session.with_callback(input), session.warn());
    const bool is_run = table.has(Column::strategy) || !table.has(Column::pattern);
    const std::vector<Column> own =
        columns_of(is_run ? TableKind::run : TableKind::count,
                   {table.has(Column::seconds), table.has(Column::map), table.has(Column::tuple),
                    is_run && table.has(Column::shuffles)});
    require_in_header(table.place(), own, "this is no table of wordrec run, sweep or count");
    for (const Column column : own) columns.emplace_back(name_of(column));
    is_run ? read_rows(table, session, on_run_row) : read_rows(table, session, on_count_row);
  });
  return columns;
}

std::vector<std::string> read_results(const std::string& path,
                                      const std::function<void(const RunRow&)>& on_run_row,
                                      const std::function<void(const CountRow&)>& on_count_row,
                                      const Control& control) {
  return read_results(Input{path}, on_run_row, on_count_row, control);
}

}  // namespace wordrec
