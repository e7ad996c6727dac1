#include <fmt/format.h>

#include "jobs/run_table.hpp"
#include "optimum/hunt.hpp"
#include "output/output.hpp"

namespace wordrec {
namespace {

constexpr std::string_view exhaustive_column = "exhaustive";

}  // namespace

struct HuntTable::State {
  explicit State(const TableFile& table) : options(table), rows(table.out_file) {}

  TableFile options;
  Output rows;
  std::optional<Output> words;
  std::uint64_t records = 0, failures = 0;
};

HuntTable::HuntTable(const TableFile& table) {
  check_distinct({}, std::array{table.out_file, table.words_out});
  state_ = std::make_unique<State>(table);
  if (!table.words_out.empty()) state_->words.emplace(table.words_out, Output::Kind::words).start();
  state_->rows.start();
  state_->rows.write(RunTable({}, table.format, {}, exhaustive_column).layout.header());
}

HuntTable::~HuntTable() = default;

Quarry HuntTable::add(const Strategy& strategy, std::size_t alphabet_size, std::size_t length,
                      const HuntOptions& options, const Control& control) {
  Text row;
  Text record;
  const auto format = [&](const SpelledWord& word, const PlayPlan& plan, const Player& player,
                          bool exhaustive) {
    const std::string id = fmt::format("{}-k{}-n{}", strategy.name(), alphabet_size, length);
    const Coding as_generated;
    const Item item{word, "hunt", ++state_->records, id, as_generated};
    const RunTable columns(plan, state_->options.format, {}, exhaustive_column);
    RunTableWriter(columns, row)
        .write(item, player.facts(), player.games(), {}, exhaustive ? "true" : "false");
    if (state_->words) write_found_word(item, item.word, record);
    state_->failures += player.games()[0].is_failure() ? 1 : 0;
  };
  Quarry quarry = hunt_and_show(strategy, alphabet_size, length, options, control, format);
  if (state_->options.before_rows) state_->options.before_rows();
  state_->rows.write_to_stay(view_of(row));
  if (std::optional<Output>& words = state_->words) words->write_to_stay(view_of(record));
  return quarry;
}

std::uint64_t HuntTable::failures() const { return state_->failures; }

void HuntTable::complete() {
  state_->rows.complete();
  if (std::optional<Output>& words = state_->words) words->complete();
}

}  // namespace wordrec
