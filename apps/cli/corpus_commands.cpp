// The commands that go through the batch engine.

#include <fmt/format.h>
#include <unistd.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/process.hpp"
#include "cli/values.hpp"
#include "input/file_list.hpp"
#include "jobs/word_jobs.hpp"
#include "support/system/stopwatch.hpp"
#include "wordrec/run.hpp"

namespace wordrec::cli {
namespace {

Sweep sweep_of(const Arguments& arguments) {
  Sweep sweep{name_list(arguments, "family"),
              number_list(arguments, "alphabet-size", 1, max_wide_alphabet_size),
              number_list(arguments, "length", 0, max_word_length),
              whole_number(arguments, "words", 0, std::uint64_t{1} << 40),
              whole_number(arguments, "seed", 0, UINT64_MAX),
              real_number(arguments, "bias", 0, 1),
              whole_number(arguments, "period", 1, max_word_length)};
  if (arguments.has("words") && sweep.families == std::vector<std::string>{"all"})
    log_warning("--words is ignored, since the family all has every word");
  const auto has_family = [&](std::string_view name) { return std::ranges::count(sweep.families, name) > 0; };
  if (arguments.has("bias") && !has_family("biased") && !has_family("markov"))
    log_warning("--bias is ignored, since only the families biased and markov have one");
  if (arguments.has("period") && !has_family("periodic"))
    log_warning("--period is ignored, since only the family periodic has one");
  return sweep;
}

TableFile table_of(const Arguments& arguments) {
  TableFile table{.out_file = out_file_of(arguments),
                  .resume = arguments.has("resume"),
                  .shard = shard_of(arguments),
                  .words_out = path_of(arguments, "words-out"),
                  .trace = path_of(arguments, "trace")};
  if (!arguments.text("format").empty()) table.format = format_of(arguments);
  if (arguments.has("max-trace")) table.max_trace = byte_size(arguments, "max-trace");
  if (arguments.has("max-trace") && table.trace.empty())
    log_warning("--max-trace is ignored without --trace");
  if (table.out_file == "-" && isatty(STDOUT_FILENO) != 0) table.before_rows = clear_bar_for_output;
  return table;
}

/// Shows the progress, and keeps the message for an interrupt up to date.
std::function<void(double, double)> progress_follower(bool can_resume) {
  const auto prepare = [can_resume](const std::string& when) {
    say_on_interrupt("interrupted " + when +
                     (can_resume ? "; the same command with --resume goes on from the finished work" : ""));
  };
  prepare("in the first second");
  return [prepare, bar = progress_bar()](double done, double expected) {
    prepare(progress_in_words(done, expected));
    if (bar) bar(done, expected);
  };
}

/// Calls the engine, tells the user how it went, and returns the exit status.
int drive(const Arguments& arguments,
          const std::function<BatchReport(const TableFile&, const Control&)>& call) {
  const TableFile table = table_of(arguments);
  const Stopwatch stopwatch;
  Control control = control_of(arguments);
  if (!arguments.has("quiet")) control.on_progress = progress_follower(table.out_file != "-");
  const BatchReport report = call(table, control);

  std::string summary =
      fmt::format("{}, {}", counted(report.words, "word"), counted(report.letters, "letter"));
  if (report.queries > 0)
    summary += fmt::format(", {} queries{}", with_commas(report.queries),
                           report.failures == 0 ? ", all verified" : "");
  summary += fmt::format(", in {:.2f} s", stopwatch.seconds());
  if (report.resumed_words > 0)
    summary += fmt::format(" (resumed after {})", counted(report.resumed_words, "word"));
  log_losses(report);
  log_info(summary);
  if (arguments.has("verbose"))
    log_info(fmt::format("serial stages: reading {:.3f} s, writing {:.3f} s", report.reading_seconds,
                         report.writing_seconds));
  if (report.failures == 0) return 0;
  log_error(fmt::format(
      "not verified, or over the bound: {}; this is a fault in wordrec, so please report it with those words",
      counted(report.failures, "row")));
  return exit_wrong_result;
}

int play_corpus(const Corpus& corpus, const Arguments& arguments) {
  const RunOptions options{
      .strategies = name_list(arguments, "strategy"),
      .timing = arguments.has("timing"),
      .max_work = whole_number(arguments, "max-work", 1, UINT64_MAX),
      .whole_answers = arguments.has("whole-answers"),
      .shuffles = arguments.has("shuffles") ? whole_number(arguments, "shuffles", 0, most_shuffles) : 0,
      .shuffle_keeps = whole_number(arguments, "shuffle-keeps", 1, max_word_length),
      .seed = whole_number(arguments, "seed", 0, UINT64_MAX)};
  if (arguments.has("shuffle-keeps") && !arguments.has("shuffles"))
    log_warning("--shuffle-keeps is ignored without --shuffles");
  if (arguments.has("seed") && !arguments.has("shuffles") && !std::holds_alternative<Sweep>(corpus))
    log_warning("--seed is ignored without --shuffles");
  return drive(arguments, [&](const TableFile& table, const Control& control) {
    return run(corpus, options, table, control);
  });
}

std::vector<std::string> patterns_of(const Arguments& arguments, const Files& files) {
  std::vector<std::string> patterns = arguments.all("pattern");
  for (const std::string& path : arguments.all("pattern-file")) {
    if (path.empty()) bad_value("pattern-file", path, "a name");
    if (path == "-" && std::count(files.paths.begin(), files.paths.end(), "-") > 0)
      throw UsageError(
          "standard input cannot hold both the patterns and the words; put one of them in a file");
    for (std::string& pattern : read_patterns(path, files, warner_of(arguments)))
      patterns.push_back(std::move(pattern));
  }
  return patterns;
}

}  // namespace

int run_command(const Arguments& arguments) { return play_corpus(files_of(arguments), arguments); }

int sweep_command(const Arguments& arguments) { return play_corpus(sweep_of(arguments), arguments); }

int count_command(const Arguments& arguments) {
  const Files files = files_of(arguments);
  check_distinct(arguments.all("pattern-file"), std::array{out_file_of(arguments)});
  CountOptions options{patterns_of(arguments, files), std::nullopt, arguments.has("timing")};
  if (arguments.has("deck")) options.deck = whole_number(arguments, "deck", 0, max_word_length);
  return drive(arguments, [&](const TableFile& table, const Control& control) {
    return count(files, options, table, control);
  });
}

int generate_command(const Arguments& arguments) {
  const Sweep sweep = sweep_of(arguments);
  return drive(arguments, [&](const TableFile& file, const Control& control) {
    return write_words(sweep, file, control);
  });
}

}  // namespace wordrec::cli
