#include "jobs/run_table.hpp"

#include <fmt/format.h>

namespace wordrec {

RunTable::RunTable(const PlayPlan& plan, TableFormat format, OptionalColumns own_optional,
                   std::string_view last_column)
    : layout(layout_of(TableKind::run, format, own_optional, last_column)), optional(own_optional) {
  for (const Strategy* strategy : plan.strategies)
    names.emplace_back(Text::copy_of(as_field(format, strategy->name())),
                       Text::copy_of(as_field(format, model_name(strategy->model()))));
}

void RunTableWriter::write(const Item& item, const WordFacts& facts, std::span<const GameResult> games,
                           std::span<const ShuffledGames> shuffled, std::string_view last) {
  place_.write(row_, item);
  row_.number(facts.length);
  row_.number(facts.alphabet_size);
  row_.decimal(facts.entropy, 6);
  const RowWriter::Start start = row_.so_far();
  for (std::size_t index = 0; index < games.size(); ++index) {
    const GameResult& game = games[index];
    row_.start_with(start);
    const GameTally& total = game.ledger.total;
    row_.verbatim(table_.names[index].first);
    row_.verbatim(table_.names[index].second);
    row_.number(total.queries);
    game.bound ? row_.number(*game.bound) : row_.missing();
    row_.number(facts.info_bound);
    if (total.letters > UINT64_MAX) {
      row_.verbatim(to_mpz(total.letters).get_str());
    } else {
      row_.number(static_cast<std::uint64_t>(total.letters));
    }
    row_.number(total.longest);
    const bool is_verified = game.verified && (shuffled.empty() || !shuffled[index].wrong_word);
    is_verified ? row_.verbatim("true") : row_.verbatim("false");
    write_optional_columns(row_, table_.optional, item, game.seconds);
    if (table_.layout.format() == TableFormat::jsonl) write_phases(game);
    if (!shuffled.empty()) write_shuffled(shuffled[index]);
    if (!last.empty()) row_.verbatim(last);
    row_.end_row();
  }
}

void RunTableWriter::write_shuffled(const ShuffledGames& games) {
  row_.number(games.games);
  row_.decimal(games.mean(), 6);
  const std::optional<double> deviation = games.standard_deviation();
  deviation ? row_.decimal(*deviation, 6) : row_.missing();
}

void RunTableWriter::write_phases(const Bill& bill) {
  phases_.assign(1, '{');
  bill.for_each_phase([&](std::string_view name, std::uint64_t queries) {
    if (phases_.size() > 1) phases_ += ',';
    // Our own names need no escapes.
    bill.own_phases ? phases_.append(as_json(name)) : phases_.append(1, '"').append(name).append(1, '"');
    const fmt::format_int digits(queries);
    phases_.append(1, ':').append(digits.data(), digits.size());
  });
  phases_ += '}';
  row_.verbatim(phases_);
}

bool write_found_word(const Item& item, AnyView word, Text& out) {
  out.push_back('>');
  append(out, item.id);
  if (const std::string& map = item.coding.map().name(); !map.empty()) append(out, " map=" + map);
  if (item.has_tuples) append(out, fmt::format(" tuple={}", item.alphabet.width));
  out.push_back('\n');
  const std::size_t start = out.size();
  append_letters(out, word, item.alphabet);
  const std::string_view line = view_of(out).substr(start);
  const Symbols& symbols = item.alphabet.symbols;
  const bool is_carried = symbols.are_tokens()
                              ? fasta_carries(line.substr(0, 1)) &&
                                    (line.find(',') == std::string_view::npos || !has_only_numbers(line))
                              : fasta_carries(line);
  out.push_back('\n');
  return is_carried;
}

}  // namespace wordrec
