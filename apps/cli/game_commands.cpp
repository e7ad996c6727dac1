// The two ends of a game between processes.

#include <fmt/format.h>
#include <unistd.h>

#include <csignal>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/process.hpp"
#include "cli/values.hpp"
#include "game/registry.hpp"
#include "jobs/tracer.hpp"
#include "pipeline/file_source.hpp"
#include "protocol/process_oracle.hpp"
#include "protocol/serve_oracle.hpp"
#include "support/text/text.hpp"

namespace wordrec::cli {
namespace {

/// Flushes after each answer, so that an interrupted game leaves its trace too.
class PromptTracer final : public AnyOracle {
 public:
  PromptTracer(Oracle& oracle, Output& output, Tracer::Game game) : tracer_(oracle, output, game) {}

  mpz_class answer_any(Model model, AnyView query) override {
    mpz_class answer = tracer_.answer_any(model, query);
    tracer_.flush();
    return answer;
  }

 private:
  Tracer tracer_;
};

/// While it lives, an oracle that dies is an error to report, and one that lives shares our interrupts.
class OracleSignals {
 public:
  explicit OracleSignals(const ProcessOracle& oracle) {
    static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
    on_interrupt("", oracle.process_group());
  }
  OracleSignals(const OracleSignals&) = delete;
  OracleSignals& operator=(const OracleSignals&) = delete;
  ~OracleSignals() {
    static_cast<void>(std::signal(SIGPIPE, SIG_DFL));
    on_interrupt("", 0);
  }
};

WideOutcome solve_with_trace(const Strategy& strategy, Oracle& oracle, const Symbols& alphabet,
                             const SolveOptions& options, Output& trace) {
  trace.start();
  PromptTracer tracer(oracle, trace, {1, strategy.name(), alphabet, {}});
  try {
    return solve_wide(strategy, tracer, alphabet.size(), options);
  } catch (...) {
    trace.complete();
    throw;
  }
}

}  // namespace

int solve_command(const Arguments& arguments) {
  const BuiltinStrategy& strategy = find_builtin(arguments.text("strategy"));
  const TextRules rules({.alphabet = arguments.text("alphabet"), .tokens = arguments.has("tokens")});
  const std::optional<Symbols> alphabet = rules.codings(false)[0].alphabet();
  if (!alphabet)
    bad_value("alphabet", "auto",
              "the letters themselves, since the word is hidden, as in dna or letters:XYZ");
  for (const std::string& doubt : rules.doubts()) log_warning(doubt);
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
  Output output(outputs[0]);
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
  Files corpus{arguments.operands};
  corpus.format = choice_of<InputFormat>(arguments, "input-format", input_format_names);
  corpus.keep_case = arguments.has("keep-case");
  corpus.letters.tokens = arguments.has("tokens");
  const std::uint64_t record = whole_number(arguments, "record", 1, UINT64_MAX);
  FileSource source(corpus, log_warning);
  const std::uint64_t passed = source.skip(record - 1);
  const std::unique_ptr<Batch> batch = source.next(1);
  if (!batch)
    throw InputError(fmt::format("{}: found {}, so there is no record {}; check the file and --record",
                                 shown_name(corpus.paths[0]), counted(passed, "record"), record));
  Totals totals;
  const auto serve = [](const Item& item) {
    serve_oracle(item.word, item.alphabet.symbols, File::open_input("-"),
                 File::share_output(STDOUT_FILENO, "-"));
  };
  batch->visit(serve, totals, true);
  return 0;
}

}  // namespace wordrec::cli
