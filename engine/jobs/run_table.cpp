#include "jobs/run_table.hpp"

#include <fmt/format.h>

#include "jobs/drive.hpp"

namespace wordrec {
namespace {

std::vector<std::string_view> columns_for(TableFormat format, bool with_seconds, bool with_map) {
  std::vector<std::string_view> columns{
      "file",  "record",  "id",    "length",     "alphabet_size", "entropy",       "strategy",
      "model", "queries", "bound", "info_bound", "query_letters", "longest_query", "verified"};
  if (with_seconds) columns.emplace_back("seconds");
  if (with_map) columns.emplace_back("map");
  if (format == TableFormat::jsonl) columns.emplace_back("phases");
  return columns;
}

/// Whether a reader of FASTA gets this sequence line back as it is.
bool fasta_carries(const Item& item, std::string_view line) {
  const bool has_odd_letter = std::any_of(item.alphabet.begin(), item.alphabet.end(),
                                          [](char32_t c) { return c <= ' ' || c == '>'; });
  return !line.starts_with(';') && !line.starts_with('#') &&
         (!has_odd_letter || std::none_of(line.begin(), line.end(), [](char c) {
           return static_cast<unsigned char>(c) <= ' ' || c == '>';
         }));
}

}  // namespace

RunTable::RunTable(const PlayPlan& plan, TableFormat format, bool has_maps)
    : layout(format, columns_for(format, plan.timing, has_maps)),
      with_seconds(plan.timing),
      with_map(has_maps) {
  for (const Strategy* strategy : plan.strategies)
    names.emplace_back(as_field(format, strategy->name()), as_field(format, model_name(strategy->model())));
}

void RunTableWriter::write(const Item& item, const WordFacts& facts, std::span<const GameResult> games) {
  write_place(row_, item);
  row_.number(facts.length);
  row_.number(facts.alphabet_size);
  row_.decimal(facts.entropy, 6);
  const RowWriter::Start start = row_.so_far();
  for (std::size_t index = 0; index < games.size(); ++index) {
    const GameResult& game = games[index];
    row_.start_with(start);
    row_.verbatim(table_.names[index].first);
    row_.verbatim(table_.names[index].second);
    row_.number(game.ledger.total.queries);
    if (game.bound) {
      row_.number(*game.bound);
    } else {
      row_.missing();
    }
    row_.number(facts.info_bound);
    row_.wide_number(game.ledger.total.letters);
    row_.number(game.ledger.total.longest);
    row_.verbatim(game.verified ? "true" : "false");
    if (table_.with_seconds) row_.decimal(game.seconds, 9);
    if (table_.with_map) row_.text(item.coding.map().name());
    if (table_.layout.format() == TableFormat::jsonl) write_phases(game.ledger);
    row_.end_row();
  }
}

void RunTableWriter::write_phases(const Ledger& ledger) {
  phases_.assign(1, '{');
  for (std::size_t phase = 0; phase < phase_names.size(); ++phase) {
    if (ledger.phases[phase] == 0) continue;
    const fmt::format_int queries(ledger.phases[phase]);
    phases_.append(phases_.size() > 1 ? ",\"" : "\"")
        .append(phase_names[phase])
        .append("\":")
        .append(queries.data(), queries.size());
  }
  phases_ += '}';
  row_.verbatim(phases_);
}

bool write_found_word(const Item& item, WordView word, Text& out) {
  out.push_back('>');
  append(out, item.id);
  if (const std::string& map = item.coding.map().name(); !map.empty()) append(out, " map=" + map);
  out.push_back('\n');
  const std::size_t start = out.size();
  append_letters(out, word, item.alphabet);
  const bool is_carried = fasta_carries(item, view_of(out).substr(start));
  out.push_back('\n');
  return is_carried;
}

}  // namespace wordrec
