// The two ends of a game between processes.

#include <fmt/format.h>
#include <unistd.h>

#include <csignal>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/process.hpp"
#include "cli/values.hpp"
#include "game/registry.hpp"
#include "game/work_limit.hpp"
#include "jobs/corpus_shape.hpp"
#include "jobs/tracer.hpp"
#include "jobs/word_jobs.hpp"
#include "output/transcript.hpp"
#include "pipeline/sources/text_rules.hpp"
#include "protocol/process_oracle.hpp"
#include "protocol/serve_oracle.hpp"
#include "support/text/text.hpp"

namespace wordrec::cli {
namespace {

/// While it lives, an oracle that dies is an error to report, and one that lives shares our interrupts.
class OracleSignals {
 public:
  explicit OracleSignals(const ProcessOracle& oracle) {
    static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
    on_interrupt(oracle.process_group());
  }
  OracleSignals(const OracleSignals&) = delete;
  OracleSignals& operator=(const OracleSignals&) = delete;
  ~OracleSignals() {
    static_cast<void>(std::signal(SIGPIPE, SIG_DFL));
    on_interrupt(0);
  }
};

WideOutcome solve_with_trace(const Strategy& strategy, Oracle& oracle, const Symbols& alphabet,
                             SolveOptions options, Output& trace) {
  trace.start();
  Tracer tracer(trace, {1, strategy.name(), strategy.model(), alphabet, {}});
  // An interrupted game must leave its trace too.
  options.on_query = [&](std::string_view phase, WideView query, const mpz_class& answer) {
    tracer.write(phase, query, answer);
    tracer.flush();
  };
  try {
    return solve_wide(strategy, oracle, alphabet.size(), options);
  } catch (...) {
    trace.complete();
    throw;
  }
}

/// Visits the word that --record names.
void visit_record(const Arguments& arguments, const Files& file, const Batch::Visitor& visitor) {
  log_losses(
      visit_word(file, whole_number(arguments, "record", 1, UINT64_MAX), visitor, control_of(arguments)));
}

}  // namespace

int solve_command(const Arguments& arguments) {
  const BuiltinStrategy& strategy = find_builtin(arguments.text("strategy"));
  const TextRules rules({.alphabet = arguments.text("alphabet"), .tokens = arguments.has("tokens")});
  const std::optional<Symbols> alphabet = rules.codings(false)[0].alphabet();
  if (!alphabet)
    bad_value("alphabet", "auto",
              "the letters themselves, since the word is hidden, as in dna or letters:XYZ");
  std::ranges::for_each(rules.doubts(), warner_of(arguments));
  strategy.check_alphabet(alphabet->size());
  SolveOptions options;
  if (arguments.has("length")) options.length = whole_number(arguments, "length", 0, max_word_length);
  if (arguments.has("max-queries"))
    options.max_queries = whole_number(arguments, "max-queries", 0, UINT64_MAX);
  options.max_length = whole_number(arguments, "max-length", 0, max_word_length);
  if (is_told_length(strategy.model()) && !options.length)
    throw UsageError(fmt::format("{} is told the word's length; give it with --length", strategy.name()));
  const double timeout = real_number(arguments, "timeout", 0, 1e9);

  const std::array<std::string, 2> outputs{out_file_of(arguments), path_of(arguments, "trace")};
  // Any argument of the oracle may be a file that it reads.
  check_distinct(arguments.operands, outputs);
  Output output(outputs[0], Output::Kind::words);
  output.start();
  std::optional<Output> trace;
  if (!outputs[1].empty()) trace.emplace(outputs[1]);

  const WideOutcome outcome = [&] {
    ProcessOracle oracle(arguments.operands, *alphabet,
                         {timeout, options.length.value_or(options.max_length)});
    const OracleSignals signals(oracle);
    return trace ? solve_with_trace(strategy, oracle, *alphabet, options, *trace)
                 : solve_wide(strategy, oracle, alphabet->size(), options);
  }();
  Text word;
  append_letters(word, outcome.word, *alphabet);
  word.push_back('\n');
  output.write(view_of(word));
  output.complete();
  if (trace) trace->complete();
  log_info(fmt::format("{} found {} in {} queries", strategy.name(), counted(outcome.word.size(), "letter"),
                       with_commas(outcome.queries)));
  return 0;
}

int oracle_command(const Arguments& arguments) {
  if (arguments.operands.size() > 1 || arguments.operands[0] == "-")
    throw UsageError("oracle needs one file, since its standard input carries the queries; name one");
  const auto serve = [](const Item& item) {
    serve_oracle(item.word, item.alphabet.symbols, File::open_input("-"),
                 File::share_output(STDOUT_FILENO, "-"));
  };
  visit_record(arguments, files_of(arguments), serve);
  return 0;
}

int play_command(const Arguments& arguments) {
  const Strategy& strategy = find_strategy(arguments.text("strategy"));
  const Files corpus = files_of(arguments);
  if (corpus.paths.size() > 1)
    throw UsageError("play shows one game; name one file, and pick its word with --record");
  if (corpus.letters.tuples.size() > 1)
    bad_value("tuple", arguments.text("tuple"), "one length, for one game");
  if (listed_maps(corpus.letters.maps).size() > 1)
    bad_value("map", arguments.text("map"), "one map, for one game");
  CorpusShape(corpus).check_tuples(max_wide_alphabet_size);
  const std::uint64_t max_work = whole_number(arguments, "max-work", 1, UINT64_MAX);
  check_distinct(corpus.paths, std::array{out_file_of(arguments)});
  Output output(out_file_of(arguments));
  bool is_right = false;
  visit_record(arguments, corpus, [&](const Item& item) {
    const WideWord word = as_vector<WideLetter>(item.word);
    // The fast oracle tells at once how long the queries are.
    check_spelled_work(strategy, word.size(),
                       play_wide(strategy, word, item.alphabet.size, {.max_work = max_work}), max_work);
    output.start();
    std::uint64_t step = 0;
    output.write(transcript_header());
    const auto show = [&](std::string_view phase, WideView query, const mpz_class& answer) {
      output.write(transcript_line(++step, phase, query, answer, item.alphabet));
    };
    const WideOutcome outcome =
        play_wide(strategy, word, item.alphabet.size, {.max_work = max_work, .on_query = show});
    output.complete();
    is_right = same_word(outcome.word, item.word);
    log_info(fmt::format("{} found {} in {} queries, {}", strategy.name(),
                         shortened(outcome.word, item.alphabet), with_commas(outcome.queries),
                         is_right ? "verified" : "which is wrong"));
  });
  return is_right ? 0 : exit_wrong_result;
}

}  // namespace wordrec::cli
