#include "jobs/tracer.hpp"

#include "output/table.hpp"
#include "support/threads/made_once.hpp"
#include "words/letters.hpp"

namespace wordrec {

mpz_class Tracer::answer_any(Model model, AnyView query) {
  const TableLayout& layout = made_once([] {
    return TableLayout(TableFormat::jsonl, {"record", "strategy", "model", "query", "answer"});
  });
  mpz_class answer = answer_of(oracle_, model, query);
  query_.resize(0);
  append_letters(query_, query, game_.alphabet);
  RowWriter row(layout, lines_);
  row.number(game_.record);
  row.text(game_.strategy);
  row.text(model_name(model));
  row.text(view_of(query_));
  row.text(answer.get_str());
  append(lines_, game_.more_fields);
  row.end_row();
  if (lines_.size() >= 1 << 16) flush();
  return answer;
}

void Tracer::flush() {
  output_.write(view_of(lines_));
  lines_.resize(0);
}

}  // namespace wordrec
