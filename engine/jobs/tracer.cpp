#include "jobs/tracer.hpp"

#include "output/table.hpp"
#include "support/threads/made_once.hpp"
#include "words/letters.hpp"

namespace wordrec {

void Tracer::write(std::string_view phase, AnyView query, const mpz_class& answer) {
  const TableLayout& layout = made_once([] {
    return TableLayout(TableFormat::jsonl, {"record", "strategy", "model", "query", "answer"});
  });

  query_.resize(0);
  append_letters(query_, query, game_.alphabet);
  RowWriter row(layout, lines_);
  row.number(game_.record);
  row.text(game_.strategy);
  row.text(model_name(game_.model));
  row.text(view_of(query_));
  row.text(answer.get_str());
  if (phase != last_phase_) phase_field_ = ",\"phase\":" + as_json(last_phase_ = phase);
  append(lines_, game_.more_fields);
  append(lines_, phase_field_);
  row.end_row();
  if (lines_.size() >= 1 << 16) flush();
}

void Tracer::flush() {
  output_.write(view_of(lines_));
  lines_.resize(0);
}

}  // namespace wordrec
