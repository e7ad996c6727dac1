// The commands that read results, or need no input.

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/values.hpp"
#include "game/registry.hpp"
#include "output/output.hpp"
#include "output/table.hpp"
#include "results/rows/result_reader.hpp"
#include "results/summary/costs.hpp"
#include "shards/merge.hpp"
#include "support/system/stopwatch.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "wordrec/recover.hpp"
#include "wordrec/report.hpp"
#include "wordrec/summary.hpp"

namespace wordrec::cli {
namespace {

/// Opens the output first, so that a bad name shows before the work.
class Gathering {
 public:
  explicit Gathering(const Arguments& arguments)
      : inputs(inputs_of(arguments)), output(checked(out_file_of(arguments))) {
    output.start();
  }

  std::vector<std::string> inputs;
  Output output;

 private:
  [[nodiscard]] std::string checked(const std::string& out_file) const {
    check_distinct(inputs, {&out_file, 1});
    return out_file;
  }
};

std::vector<std::string> keys_of(const Arguments& arguments) {
  return arguments.has("by") ? name_list(arguments, "by") : std::vector<std::string>{};
}

std::string unit_of(const Arguments& arguments) {
  if (!arguments.has("per")) return "";
  static_cast<void>(index_among("per", arguments.text("per"), unit_names));
  return arguments.text("per");
}

void log_serial_time(const Arguments& arguments, const Stopwatch& stopwatch) {
  if (arguments.has("verbose"))
    log_info(fmt::format("serial stages: {:.4f} s", stopwatch.seconds() - seconds_of_shared_gathering()));
}

}  // namespace

int summary_command(const Arguments& arguments) {
  const Stopwatch stopwatch;
  Summary summary({.by = keys_of(arguments),
                   .bin = arguments.text("bin"),
                   .pivot = arguments.has("pivot"),
                   .per = unit_of(arguments),
                   .samples = path_of(arguments, "samples")});
  const TableFormat format = format_of(arguments);
  check_distinct(arguments.all("samples"), std::array{out_file_of(arguments)});
  Gathering gathering(arguments);
  for (const std::string& path : gathering.inputs) summary.add_file(path, control_of(arguments));
  std::ranges::for_each(summary.doubts(speller_of(arguments)), log_warning);
  gathering.output.write(summary.table(format));
  gathering.output.complete();
  if (summary.is_too_fine() && !arguments.has("bin"))
    log_info(
        "most of these groups have one word; --pivot gives one row for each alphabet, and --bin log2 pools "
        "like lengths");
  if (summary.needs_unit())
    log_info(
        "a letter here is a whole tuple, so longer tuples look costlier; to compare them, add --per "
        "input-letter");
  log_serial_time(arguments, stopwatch);
  return 0;
}

int report_command(const Arguments& arguments) {
  const Stopwatch stopwatch;
  std::vector<Input> tables;
  for (const std::string& path : inputs_of(arguments)) tables.push_back({.name = path});
  report(tables,
         {.out_file = out_file_of(arguments),
          .figures = path_of(arguments, "figures"),
          .by = keys_of(arguments),
          .per = unit_of(arguments),
          .samples = path_of(arguments, "samples")},
         control_of(arguments));
  log_serial_time(arguments, stopwatch);
  return 0;
}

int recover_command(const Arguments& arguments) {
  const RecoverLimits limits{whole_number(arguments, "max-steps", 1, UINT64_MAX),
                             whole_number(arguments, "max-words", 1, UINT64_MAX)};
  Gathering gathering(arguments);
  std::uint64_t decks = 0;
  std::uint64_t words = 0;
  std::uint64_t failures = 0;
  bool has_warned = false;
  const auto write = [&](const RecoveredDeck& deck) {
    ++decks;
    if (!deck.problem.empty()) {
      ++failures;
      return log_error(deck.problem);
    }
    std::string text;
    for (std::size_t i = 0; i < deck.words.size(); ++i, ++words) {
      const std::string& word = deck.words[i];
      text += fmt::format(">{}/{}{}{}\n{}\n", utf8::printable(deck.id, SIZE_MAX), i + 1,
                          deck.map.empty() ? "" : " map=" + utf8::printable(deck.map, SIZE_MAX),
                          deck.tuple ? fmt::format(" tuple={}", *deck.tuple) : "", word);
      if (!fasta_carries(word) && !std::exchange(has_warned, true))
        log_warning(
            fmt::format("the words of '{}' will not read back from FASTA, because of a blank, a '>', or a "
                        "leading ';' or '#'",
                        utf8::printable(deck.id)));
    }
    gathering.output.write(text);
  };
  for (const std::string& path : gathering.inputs) recover_table(path, limits, write, control_of(arguments));
  if (failures == 0) {
    gathering.output.complete();
    log_info(fmt::format("found {} for {}", counted(words, "word"), counted(decks, "deck")));
    return 0;
  }
  // The file must not pass for the whole answer, and its words must not be lost.
  gathering.output.finish();
  const bool is_kept = gathering.output.is_staged() && words > 0;
  if (is_kept) gathering.output.keep_partial();
  log_error(fmt::format(
      "{} of {} gave no word{}", with_commas(failures), counted(decks, "deck"),
      is_kept ? "; the words of the others are in " + shown_name(gathering.output.partial()) : ""));
  return exit_bad_input;
}

int merge_command(const Arguments& arguments) {
  const BatchReport totals = merge_shards(arguments.operands, out_file_of(arguments));
  log_info(fmt::format("merged {}: {}, {}", counted(arguments.operands.size(), "shard"),
                       counted(totals.words, "word"), counted(totals.rows, "row")));
  if (totals.failures == 0) return 0;
  log_error(fmt::format("not verified, or over the bound: {}", counted(totals.failures, "row")));
  return exit_wrong_result;
}

int strategies_command(const Arguments& arguments) {
  const TableLayout layout(format_of(arguments), {"name", "model", "bound", "source"});
  Text rows;
  RowWriter row(layout, rows);
  for (const BuiltinStrategy* strategy : builtin_strategies()) {
    row.text(strategy->name());
    row.text(model_name(strategy->model()));
    if (strategy->bound(1, 1)) {
      row.text(strategy->info().bound);
    } else {
      row.missing();
    }
    row.text(strategy->info().source);
    row.end_row();
  }
  write_file(out_file_of(arguments), layout.header() + std::string(view_of(rows)));
  return 0;
}

}  // namespace wordrec::cli
