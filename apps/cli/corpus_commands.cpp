// The commands that go through the pipeline.

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/process.hpp"
#include "cli/values.hpp"
#include "jobs/count_job.hpp"
#include "jobs/fasta_job.hpp"
#include "jobs/run_job.hpp"
#include "pipeline/family_source.hpp"
#include "pipeline/file_source.hpp"
#include "pipeline/pipeline.hpp"
#include "support/machine.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"
#include "support/utf8.hpp"

namespace wordrec::cli {
namespace {

CorpusOptions corpus_options(const Arguments& arguments) {
  CorpusOptions options;
  options.files = arguments.operands;
  options.format = choice_of<InputFormat>(arguments, "input-format", input_format_names);
  options.alphabet = named_alphabet(arguments.text("alphabet"));
  options.foreign = choice_of<Foreign>(arguments, "foreign", foreign_names);
  for (const std::string& spec : arguments.all("map")) options.maps.emplace_back(spec);
  if (arguments.has("window")) options.window = whole_number(arguments, "window", 1, max_word_length);
  options.keep_case = arguments.has("keep-case");
  return options;
}

GridOptions grid_options(const Arguments& arguments) {
  GridOptions options;
  options.families = choices_of<Family>(arguments, "family", family_names);
  options.alphabet_sizes = number_list(arguments, "alphabet-size", 1, max_alphabet_size);
  options.lengths = number_list(arguments, "length", 0, max_word_length);
  options.words = whole_number(arguments, "words", 0, std::uint64_t{1} << 40);
  options.family = {whole_number(arguments, "seed", 0, UINT64_MAX), real_number(arguments, "bias", 0, 1),
                    whole_number(arguments, "period", 1, max_word_length)};
  if (arguments.has("words") && options.families == std::vector{Family::all})
    log_warning("--words is ignored, since the family all has every word");
  return options;
}

/// `most_letters` is the size of the largest alphabet to come, if it is known.
RunOptions run_options(const Arguments& arguments, std::optional<std::size_t> most_letters) {
  RunOptions options;
  const auto add = [&](const BuiltinStrategy* strategy) {
    if (std::find(options.strategies.begin(), options.strategies.end(), strategy) == options.strategies.end())
      options.strategies.push_back(strategy);
  };
  for (const std::string& name : name_list(arguments, "strategy")) {
    if (name != "all") {
      add(&find_builtin(name));
      continue;
    }
    for (const BuiltinStrategy* strategy : builtin_strategies()) {
      if (strategy->info().most_letters >= most_letters.value_or(max_alphabet_size)) add(strategy);
    }
  }
  for (const BuiltinStrategy* strategy : options.strategies)
    strategy->check_alphabet(most_letters.value_or(0));
  options.format = format_of(arguments);
  options.timing = arguments.has("timing");
  options.with_map = arguments.has("map");
  options.with_words = arguments.has("words-out");
  options.with_trace = arguments.has("trace");
  options.trace_names_words = arguments.operands.size() > 1 || arguments.has("window");
  return options;
}

PipelineOptions pipeline_options(const Arguments& arguments) {
  PipelineOptions options;
  options.out_file = out_file_of(arguments);
  options.words_out = path_of(arguments, "words-out");
  options.trace = path_of(arguments, "trace");
  options.resume = arguments.has("resume");
  options.shard = shard_of(arguments);
  options.max_memory = arguments.has("max-memory") ? byte_size(arguments, "max-memory") : usable_memory() / 2;
  if (arguments.has("max-trace")) options.max_trace = byte_size(arguments, "max-trace");
  options.warn = log_warning;
  if (options.out_file == "-" && isatty(STDOUT_FILENO) != 0) options.before_rows = clear_bar_for_output;
  return options;
}

std::optional<std::size_t> size_of(const std::optional<Alphabet>& alphabet) {
  return alphabet ? std::optional(alphabet->size()) : std::nullopt;
}

void warn_of_oddities(const Totals& totals) {
  if (totals.skipped > 0)
    log_warning(
        fmt::format("skipped {} with a letter outside the alphabet", counted(totals.skipped, "word")));
  if (totals.unmapped > 0)
    log_warning(fmt::format("letters in no class of --map were kept as they are, in {}",
                            counted(totals.unmapped, "word")));
  if (totals.not_fasta > 0) {
    log_warning(
        fmt::format("--words-out has {} that will not read back from FASTA, because of a blank, a '>', or a "
                    "leading ';' or '#'",
                    counted(totals.not_fasta, "word")));
  }
}

int drive(WordSource& source, const Job& job, const PipelineOptions& options, const Arguments& arguments) {
  if (options.out_file != "-" && !arguments.has("quiet"))
    on_interrupt("interrupted; the same command with --resume goes on from the finished work", 0);
  const Stopwatch stopwatch;
  const auto progress = std::make_unique<Progress>();
  std::optional<ProgressBar> bar(std::in_place, *progress);
  const PipelineResult result = run_pipeline(source, job, options, *progress);
  bar.reset();

  const Totals& totals = result.totals;
  warn_of_oddities(totals);
  std::string summary =
      fmt::format("{}, {}", counted(totals.words, "word"), counted(totals.letters, "letter"));
  if (totals.queries > 0)
    summary += fmt::format(", {} queries{}", with_commas(totals.queries),
                           totals.failures == 0 ? ", all verified" : "");
  summary += fmt::format(", in {:.2f} s", stopwatch.seconds());
  if (result.resumed.words > 0)
    summary += fmt::format(" (resumed after {})", counted(result.resumed.words, "word"));
  log_info(summary);
  if (arguments.has("verbose"))
    log_info(fmt::format("serial stages: reading {:.3f} s, writing {:.3f} s", result.reading_seconds,
                         result.writing_seconds));
  if (totals.failures == 0) return 0;
  log_error(fmt::format(
      "not verified, or over the bound: {}; this is a fault in wordrec, so please report it with those words",
      counted(totals.failures, "row")));
  return exit_wrong_result;
}

std::vector<std::string> patterns_of(const Arguments& arguments) {
  std::vector<std::string> patterns = arguments.all("pattern");
  for (const std::string& pattern : patterns) {
    if (!utf8::is_valid(pattern)) bad_value("pattern", pattern, "UTF-8");
  }
  for (const std::string& path : arguments.all("pattern-file")) {
    if (path == "-" && (arguments.operands.empty() ||
                        std::count(arguments.operands.begin(), arguments.operands.end(), "-") > 0)) {
      throw UsageError(
          "standard input cannot hold both the patterns and the words; put one of them in a file");
    }
    for (std::string& pattern : read_patterns(path, log_warning)) patterns.push_back(std::move(pattern));
  }
  return patterns;
}

}  // namespace

int run_command(const Arguments& arguments) {
  CorpusOptions corpus = corpus_options(arguments);
  const RunJob job(run_options(arguments, size_of(corpus.alphabet)));
  const PipelineOptions options = pipeline_options(arguments);
  FileSource source(std::move(corpus), log_warning);
  return drive(source, job, options, arguments);
}

int count_command(const Arguments& arguments) {
  if (arguments.has("deck") == (arguments.has("pattern") || arguments.has("pattern-file"))) {
    throw UsageError("count needs either patterns (-p, --pattern-file) or --deck; give one of the two");
  }
  CorpusOptions corpus = corpus_options(arguments);
  const PipelineOptions options = pipeline_options(arguments);
  check_distinct(arguments.all("pattern-file"), {&options.out_file, 1});
  CountOptions counting{patterns_of(arguments),  std::nullopt,         format_of(arguments),
                        arguments.has("timing"), arguments.has("map"), size_of(corpus.alphabet)};
  if (arguments.has("deck")) counting.deck = whole_number(arguments, "deck", 0, max_word_length);
  const CountJob job(std::move(counting));
  FileSource source(std::move(corpus), log_warning);
  return drive(source, job, options, arguments);
}

int generate_command(const Arguments& arguments) {
  FamilySource source(grid_options(arguments));
  return drive(source, FastaJob(), pipeline_options(arguments), arguments);
}

int sweep_command(const Arguments& arguments) {
  GridOptions grid = grid_options(arguments);
  const RunJob job(
      run_options(arguments, *std::max_element(grid.alphabet_sizes.begin(), grid.alphabet_sizes.end())));
  FamilySource source(std::move(grid));
  return drive(source, job, pipeline_options(arguments), arguments);
}

}  // namespace wordrec::cli
