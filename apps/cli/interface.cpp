#include "cli/interface.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/commands.hpp"
#include "game/registry.hpp"
#include "input/encoder.hpp"
#include "input/formats/sniff.hpp"
#include "output/table.hpp"
#include "results/summary/costs.hpp"
#include "wordrec/hunt.hpp"
#include "wordrec/optimum.hpp"
#include "wordrec/recover.hpp"
#include "words/families.hpp"

namespace wordrec::cli {
namespace {

template <class Names>
std::vector<std::string> listed(const Names& names) {
  return {names.begin(), names.end()};
}

Flag repeated(Flag flag) {
  flag.kind = Flag::Kind::repeated;
  return flag;
}

Flag required(Flag flag) {
  flag.required = true;
  return flag;
}

std::vector<std::string> strategy_names() {
  std::vector<std::string> names;
  for (const Strategy* strategy : strategies()) names.emplace_back(strategy->name());
  return names;
}

constexpr const char* run_columns = R"(Columns (NA, or null in JSON, where one does not apply):
  file, record, id        the input, the record's place in it from 1, and its header up to the first blank
  length, alphabet_size   n and k
  entropy                 order-0, in bits per letter
  strategy, model         what was played
  queries                 how many queries it asked
  bound                   its proven worst case for this n and k
  info_bound              ceil(n log2 k), the worst-case floor of the yes/no models
  query_letters           the total length of the queries as spelled out
  longest_query           the greatest
  verified                true when the returned word equals the hidden one
  seconds, map, tuple     only with --timing, --map and --tuple
  phases                  only in JSONL
  shuffles, shuffled_mean, shuffled_sd    only with --shuffles: their number, and the queries on them)";

constexpr const char* summary_columns = R"(Columns: the keys, then
  words                   rows in the group
  queries_mean, queries_sd, queries_min, queries_median, queries_p95, queries_max
  queries_per_letter      all queries divided by all letters
  max_bound_share         the greatest ratio of queries to bound
  costliest_id            the first word with the most queries
  vs_shuffled             only for rows with shuffles: all queries divided by the mean on the shuffles
  z, p_value              how sure it is that those differ

With --pivot: the keys that tell the alphabets apart (file or those of --by, map, tuple), then
  alphabet_size           the commonest one
  entropy                 the mean, in bits per letter
  words                   how many there are
  STRATEGY                all its queries divided by all its letters, or by the unit of --per)";

constexpr const char* list_syntax = R"(A LIST holds numbers and ranges, with commas between them:
  2,4,20   2:8 (every number)   100:500:100 (in steps of 100)   10:1e6:x10 (times 10 each step)
A number may end in k, M or G, for thousands, millions or billions.)";

/// Each flag once, so that it means the same in every command.
struct Flags {
  Flag strategy = repeated({.letter = 's',
                            .name = "strategy",
                            .placeholder = "A,B",
                            .help = "The strategies to play, or all; 'wordrec strategies' lists them",
                            .fallback = "count,subword,factor",
                            .suggestions = strategy_names()});
  Flag max_work{.name = "max-work",
                .placeholder = "STEPS",
                .help =
                    "Refuse a game over more than 256 letters if it would take more steps than this. A step "
                    "is about a nanosecond",
                .fallback = fmt::format("{:g}", static_cast<double>(default_max_work))};
  Flag whole_answers{
      .name = "whole-answers",
      .help =
          "Form and decode each long count in full, as a real oracle would need; slower, with the same rows"};
  Flag shuffles{
      .name = "shuffles",
      .placeholder = "N",
      .help = "Also play each word as N shuffles, to see how much the order of its letters matters"};
  Flag shuffle_keeps{.name = "shuffle-keeps",
                     .placeholder = "K",
                     .help = "A shuffle has the word's counts of all factors of up to K letters",
                     .fallback = "1"};
  Flag seed_of_shuffles{.name = "seed",
                        .placeholder = "S",
                        .help = "A seed gives the same shuffles on every machine",
                        .fallback = "1"};
  Flag alphabet{.letter = 'a',
                .name = "alphabet",
                .placeholder = "NAME",
                .help = "auto (each word's own letters), dna, rna, iupac, protein, binary or letters:XYZ",
                .fallback = "auto",
                .suggestions = {"auto", "dna", "rna", "iupac", "protein", "binary", "letters:"}};
  Flag input_alphabet{
      .name = "input-alphabet",
      .placeholder = "NAME",
      .help =
          "Use this in place of -a to name the letters before --map. The game is played over their classes",
      .suggestions = alphabet.suggestions};
  Flag foreign{
      .name = "foreign",
      .placeholder = "WHAT",
      .help =
          "For a letter outside the alphabet: error, drop (the letter), drop-tuple (its tuple) or skip "
          "(the word)",
      .fallback = "error",
      .suggestions = listed(foreign_names)};
  Flag map = repeated(
      {.name = "map",
       .placeholder = "SPEC",
       .help = fmt::format("Recode the letters first: {}, or classes such as AG=R,CT=Y. To play several "
                           "alphabets in one pass, list their names with commas, or repeat the flag",
                           fmt::join(map_names(), ", ")),
       .suggestions = map_names()});
  Flag window{.name = "window",
              .placeholder = "N",
              .help = "Cut each record into words of N letters, as in 500 or 10k. Their ids are ID:FROM-TO"};
  Flag tuple = repeated(
      {.name = "tuple",
       .placeholder = "LIST",
       .help = "Take each L letters in a row as one letter. A list such as 1,2,3 plays each L in turn"});
  Flag input_format{
      .name = "input-format",
      .placeholder = "F",
      .help = "auto, fasta, fastq, lines (one word per line), or text or bytes (one word per file)",
      .fallback = "auto",
      .suggestions = listed(input_format_names)};
  Flag tokens{.name = "tokens",
              .help =
                  "Take each piece between white space as one letter. If the pieces are whole numbers, "
                  "commas also separate them"};
  Flag infile_list = repeated({.letter = 'X',
                               .name = "infile-list",
                               .placeholder = "FILE",
                               .help = "Also read the inputs that this file names, one per line"});
  Flag keep_case{.name = "keep-case", .help = "Do not fold FASTA and FASTQ to upper case"};

  Flag out_file{
      .letter = 'o',
      .name = "out-file",
      .placeholder = "FILE",
      .help = "Write here, not to standard output. A name ending in .gz, .zst, .xz or .bz2 compresses"};
  Flag format{.name = "format",
              .placeholder = "F",
              .help = "tsv, csv or jsonl",
              .fallback = "tsv",
              .suggestions = listed(table_format_names)};
  Flag words_out{
      .name = "words-out", .placeholder = "FILE", .help = "Write the reconstructed words as FASTA"};
  Flag trace{
      .name = "trace", .placeholder = "FILE", .help = "Write each query and its whole answer as JSON Lines"};
  Flag max_trace{.name = "max-trace",
                 .placeholder = "SIZE",
                 .help = "Refuse a trace larger than this",
                 .fallback = "1G"};
  Flag timing{.name = "timing",
              .help = "Add a column of seconds; without it, output is the same from run to run"};

  Flag threads{.letter = 'j',
               .name = "threads",
               .placeholder = "N",
               .help = "Threads; by default, the cores that the process may use"};
  Flag max_memory{.name = "max-memory",
                  .placeholder = "SIZE",
                  .help =
                      "Limit the memory for the words that are being worked on, as in 500M or 8G. The "
                      "default is half of the usable memory"};
  Flag resume{.name = "resume",
              .help = "Continue an interrupted run that had the same -o, and keep its finished work"};
  Flag shard{.name = "shard",
             .placeholder = "I/N",
             .help = "Do only part I of N, from 1; 'wordrec merge' joins the parts"};
  Flag quiet{
      .letter = 'q', .name = "quiet", .help = "Print errors only: no progress bar, summary or warning"};
  Flag verbose{.letter = 'v',
               .name = "verbose",
               .help =
                   "Log the progress if there is no terminal. End with the version, the command, the time of "
                   "each stage and the peak memory"};

  static Flag alphabet_sizes_up_to(std::size_t most) {
    return required(repeated({.letter = 'k',
                              .name = "alphabet-size",
                              .placeholder = "LIST",
                              .help = fmt::format("Alphabet sizes, up to {}", most)}));
  }
  Flag alphabet_sizes = alphabet_sizes_up_to(max_wide_alphabet_size);
  Flag lengths =
      required(repeated({.letter = 'n', .name = "length", .placeholder = "LIST", .help = "Lengths"}));

  FlagGroup input{
      "Input",
      {alphabet, input_alphabet, foreign, map, window, tuple, tokens, input_format, keep_case, infile_list}};
  FlagGroup rows{"Output", {out_file, format, words_out, trace, max_trace, timing}};
  FlagGroup long_runs{"Running", {threads, max_memory, resume, shard, quiet, verbose}};
  FlagGroup words{
      "Words",
      {required(repeated({.name = "family",
                          .placeholder = "F",
                          .help = fmt::format("{}", fmt::join(family_names, ", ")),
                          .suggestions = listed(family_names)})),
       alphabet_sizes,
       lengths,
       {.name = "words",
        .placeholder = "M",
        .help = "Words for each family, alphabet size and length",
        .fallback = "1"},
       {.name = "seed",
        .placeholder = "S",
        .help = "A seed gives the same words on every machine",
        .fallback = "1"},
       {.name = "bias",
        .placeholder = "P",
        .help = "biased: the chance of the first letter. markov: the chance that a letter repeats",
        .fallback = "0.9"},
       {.name = "period", .placeholder = "N", .help = "periodic: the period", .fallback = "7"}}};
};

std::vector<Command> corpus_commands(const Flags& flags) {
  const std::string corpus =
      "FASTA, FASTQ or one word per line, compressed or not. With no file, or with -, it reads standard "
      "input";
  return {
      {.name = "run",
       .summary = "Reconstruct each word of a corpus, and write one row for each word and strategy",
       .operand = "FILE",
       .operand_help = corpus,
       .groups = {{"Strategies", {flags.strategy, flags.max_work, flags.whole_answers}},
                  {"Controls", {flags.shuffles, flags.shuffle_keeps, flags.seed_of_shuffles}},
                  flags.input,
                  flags.rows,
                  flags.long_runs},
       .footer = run_columns,
       .run = run_command},
      {.name = "count",
       .summary = "Count the occurrences of patterns as scattered subwords of each word",
       .operand = "FILE",
       .operand_help = corpus,
       .groups = {{"Patterns",
                   {repeated({.letter = 'p',
                              .name = "pattern",
                              .placeholder = "U",
                              .help = "A pattern; repeat it for more"}),
                    repeated({.name = "pattern-file",
                              .placeholder = "FILE",
                              .help = "Patterns, one per line or as FASTA"}),
                    {.name = "deck", .placeholder = "L", .help = "All patterns of L letters"}}},
                  flags.input,
                  {"Output", {flags.out_file, flags.format, flags.timing}},
                  flags.long_runs},
       .footer =
           "Columns: file, record, id, pattern, count, and if asked for, seconds, map and tuple. Counts are "
           "exact, "
           "of any size.",
       .run = count_command},
      {.name = "generate",
       .summary = "Write words of a family as FASTA",
       .groups = {flags.words,
                  {"Output", {flags.out_file}},
                  {"Running", {flags.threads, flags.max_memory, flags.resume, flags.quiet, flags.verbose}}},
       .footer = list_syntax,
       .run = generate_command},
      {.name = "sweep",
       .summary = "Play a grid of generated words, and write the rows of run",
       .groups = {{"Strategies", {flags.strategy, flags.max_work, flags.whole_answers}},
                  {"Controls", {flags.shuffles, flags.shuffle_keeps}},
                  flags.words,
                  flags.rows,
                  flags.long_runs},
       .footer = fmt::format("{}\n\n{}", list_syntax, run_columns),
       .run = sweep_command}};
}

std::vector<Command> statistics_commands(const Flags& flags) {
  const std::string results =
      "Output of run or sweep, in any format. With no file, or with -, it reads standard input";
  const auto by = [](std::string help) {
    return repeated(
        {.name = "by",
         .placeholder = "A,B",
         .help = "Group by these columns of the rows or of the sample sheet, or by table. " + std::move(help),
         .suggestions = {"strategy", "alphabet_size", "length", "map", "model", "file", "tuple", "table"}});
  };
  const auto per = [](Unit fallback) {
    return Flag{.name = "per",
                .placeholder = "UNIT",
                .help =
                    "Divide the queries by this: letter, input-letter (to compare tuples), bit (to compare "
                    "maps), word or shuffled",
                .fallback = std::string(unit_names[static_cast<std::size_t>(fallback)]),
                .suggestions = listed(unit_names)};
  };
  const Flag samples{
      .name = "samples",
      .placeholder = "FILE",
      .help = "A sheet in TSV or CSV with a column file or table. Its other columns join the rows"};
  return {
      {.name = "summary",
       .summary = "Give statistics for groups of rows",
       .operand = "RESULTS",
       .operand_help = results,
       .groups = {{"Groups",
                   {by("The default is strategy, map and tuple (if the rows have them), alphabet_size and "
                       "length. With --pivot it is file"),
                    samples,
                    {.name = "bin",
                     .placeholder = "WIDTH",
                     .help = "Bin the lengths: a width, log2 or log10. A bin shows as its least length",
                     .fallback = "1",
                     .suggestions = {"log2", "log10"}},
                    {.name = "pivot", .help = "Give a row for each alphabet and a column for each strategy"},
                    per(Unit::letter)}},
                  {"Input", {flags.infile_list}},
                  {"Output", {flags.out_file, flags.format}},
                  {"Running", {flags.threads, flags.quiet, flags.verbose}}},
       .footer = summary_columns,
       .run = summary_command},
      {.name = "report",
       .summary = "Draw results as one self-contained HTML page",
       .operand = "RESULTS",
       .operand_help = results,
       .groups = {{"Groups",
                   {by("By default, files with like alphabets are pooled"), samples,
                    per(Unit::input_letter)}},
                  {"Input", {flags.infile_list}},
                  {"Output",
                   {flags.out_file,
                    {.name = "figures",
                     .placeholder = "DIR",
                     .help = "Also write each plot into this folder as an SVG file"}}},
                  {"Running", {flags.threads, flags.quiet, flags.verbose}}},
       .run = report_command}};
}

std::vector<Command> result_commands(const Flags& flags) {
  return {
      {.name = "recover",
       .summary = "Find every word that has a deck, and write them as FASTA with ids ID/1, ID/2 and so on",
       .operand = "DECKS",
       .operand_help =
           "Output of count --deck, in any format. With no file, or with -, it reads standard input",
       .groups = {{"Limits",
                   {{.name = "max-steps",
                     .placeholder = "N",
                     .help = "Give up on a deck after this many steps",
                     .fallback = std::to_string(RecoverLimits{}.max_steps)},
                    {.name = "max-words",
                     .placeholder = "N",
                     .help = "Give up on a deck if more words than this have it",
                     .fallback = std::to_string(RecoverLimits{}.max_words)}}},
                  {"Input", {flags.infile_list}},
                  {"Output", {flags.out_file}},
                  {"Running", {flags.threads, flags.quiet}}},
       .footer =
           "A deck that cannot be recovered gets an error and no word. The others are still written, and the "
           "exit status is 1.",
       .run = recover_command},
      {.name = "merge",
       .summary = "Join the parts made by --shard into the output of one unsharded run",
       .operand = "PART",
       .operand_help = "Every part once, in any order",
       .needs_operand = true,
       .groups = {{"Input", {flags.infile_list}},
                  {"Output", {flags.out_file}},
                  {"Running", {flags.threads, flags.quiet}}},
       .run = merge_command}};
}

std::vector<Command> oracle_commands(const Flags& flags) {
  const std::string protocol =
      "A query is a line MODEL<tab>QUERY, with MODEL count, subword, factor or factor-count.\n"
      "Its answer is a line with a decimal number.";
  return {
      {.name = "solve",
       .summary = "Recover a word that only another program knows",
       .operand = "COMMAND",
       .operand_help = "After --: the oracle and its arguments, started without a shell",
       .needs_operand = true,
       .groups =
           {{"Game",
             {required({.letter = 's',
                        .name = "strategy",
                        .placeholder = "NAME",
                        .help = "The strategy to play",
                        .suggestions = strategy_names()}),
              required({.letter = 'a',
                        .name = "alphabet",
                        .placeholder = "NAME",
                        .help = "dna, rna, iupac, protein, binary or letters:XYZ",
                        .suggestions = flags.alphabet.suggestions}),
              {.name = "length", .placeholder = "N", .help = "The word's length; the factor models need it"},
              flags.tokens}},
            {"Limits",
             {{.name = "max-queries", .placeholder = "N", .help = "Give up after this many queries"},
              {.name = "timeout",
               .placeholder = "SECONDS",
               .help = "Give up if an answer takes longer; 0 waits for ever",
               .fallback = "60"},
              {.name = "max-length",
               .placeholder = "N",
               .help = "Give up if the answers imply a longer word",
               .fallback = "10000000"}}},
            {"Output", {flags.out_file, flags.trace, flags.quiet}}},
       .footer = protocol,
       .run = solve_command},
      {.name = "oracle",
       .summary = "Answer queries from standard input about a word of a file",
       .operand = "FILE",
       .operand_help = "The file that holds the word",
       .needs_operand = true,
       .groups =
           {{"Input",
             {{.name = "record", .placeholder = "N", .help = "Which record to hide, from 1", .fallback = "1"},
              flags.input_format,
              flags.tokens,
              flags.keep_case}},
            {"Running", {flags.threads, flags.quiet}}},
       .footer = protocol,
       .run = oracle_command}};
}

std::vector<Command> inputless_commands(const Flags& flags) {
  return {
      {.name = "optimum",
       .summary = "Find how few queries the best strategy needs in the worst case, when it is told k and n",
       .groups =
           {{"Games",
             {required(repeated({.name = "model",
                                 .placeholder = "M",
                                 .help = fmt::format("{}", fmt::join(model_names, ", ")),
                                 .suggestions = listed(model_names)})),
              Flags::alphabet_sizes_up_to(max_alphabet_size), flags.lengths}},
            {"Limits",
             {{.name = "max-steps",
               .placeholder = "S",
               .help = "For each row, settle for two bounds after this many steps",
               .fallback = std::to_string(OptimumLimits{}.max_steps)},
              {.name = "max-memory",
               .placeholder = "SIZE",
               .help = "Refuse a game that may need more memory. The default is half of the usable memory"}}},
            {"Output",
             {flags.out_file,
              flags.format,
              {.name = "tree",
               .placeholder = "FILE",
               .help = "Write the decision tree of each row as JSON Lines"}}},
            {"Running", {flags.threads, flags.quiet}}},
       .footer = fmt::format(
           "{}\n\nColumns: model, alphabet_size, length, at_least, at_most. Both bounds are proved, "
           "and\nthey are equal unless the steps ran out.",
           list_syntax),
       .run = optimum_command},
      {.name = "strategies",
       .summary = "List the strategies: name, model, bound and source",
       .groups = {{"Output", {flags.out_file, flags.format}}},
       .run = strategies_command}};
}

std::vector<Command> strategy_commands(const Flags& flags) {
  Flag map = flags.map;
  map.kind = Flag::Kind::value;
  map.help = map.help.substr(0, map.help.find(". To play"));
  return {
      {.name = "play",
       .summary = "Show one game as a table for people: step, phase, query and answer",
       .operand = "FILE",
       .operand_help = "The file that holds the word. With no file, or with -, it reads standard input",
       .groups =
           {{"Game",
             {required({.letter = 's',
                        .name = "strategy",
                        .placeholder = "NAME",
                        .help = "The strategy to play",
                        .suggestions = strategy_names()}),
              {.name = "max-work",
               .placeholder = "STEPS",
               .help = "Refuse a game if spelling out its queries would take more steps than this. A step is "
                       "about a nanosecond",
               .fallback = flags.max_work.fallback}}},
            {"Input",
             {{.name = "record",
               .placeholder = "N",
               .help = "Which record to hide, or with --window which window, from 1",
               .fallback = "1"},
              flags.alphabet,
              flags.input_alphabet,
              flags.foreign,
              map,
              flags.window,
              {.name = "tuple", .placeholder = "L", .help = "Take each L letters in a row as one letter"},
              flags.tokens,
              flags.input_format,
              flags.keep_case,
              flags.infile_list}},
            {"Output", {flags.out_file}},
            {"Running", {flags.threads, flags.max_memory, flags.quiet}}},
       .footer = "A run of a letter is written as a power, such as C^3. Long queries and answers lose their "
                 "middles;\nrun --trace has them whole.",
       .run = play_command},
      {.name = "hunt",
       .summary = "Search for the words on which strategies ask the most queries, and write the rows of run "
                  "for them",
       .groups =
           {{"Games",
             {required(repeated({.letter = 's',
                                 .name = "strategy",
                                 .placeholder = "A,B",
                                 .help = "The strategies to play, or all",
                                 .suggestions = strategy_names()})),
              flags.alphabet_sizes, flags.lengths, flags.max_work}},
            {"Search",
             {{.name = "steps",
               .placeholder = "S",
               .help = "The games to play for each row",
               .fallback = std::to_string(HuntOptions{}.steps)},
              {.name = "seed",
               .placeholder = "S",
               .help = "A seed gives the same search on every machine",
               .fallback = "1"}}},
            {"Output",
             {flags.out_file,
              flags.format,
              {.name = "words-out", .placeholder = "FILE", .help = "Write the costliest words as FASTA"}}},
            {"Running", {flags.threads, flags.max_memory, flags.quiet}}},
       .footer = fmt::format(
           "{}\n\nThe columns are those of run, and last `exhaustive`: true if the steps allowed every word.",
           list_syntax),
       .run = hunt_command}};
}

}  // namespace

const std::vector<Command>& commands() {
  static const std::vector<Command> all = [] {
    const Flags flags;
    std::vector<Command> joined;
    for (const auto& make : {corpus_commands, statistics_commands, result_commands, strategy_commands,
                             oracle_commands, inputless_commands}) {
      for (Command& command : make(flags)) joined.push_back(std::move(command));
    }
    return joined;
  }();
  return all;
}

}  // namespace wordrec::cli
