#include "cli/interface.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/commands.hpp"
#include "game/registry.hpp"
#include "input/encoder.hpp"
#include "input/formats/sniff.hpp"
#include "output/table.hpp"
#include "results/summary/grouped_statistics.hpp"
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
  phases                  only in JSONL)";

constexpr const char* summary_columns = R"(Columns: the keys, then
  words                   rows in the group
  queries_mean, queries_sd, queries_min, queries_median, queries_p95, queries_max
  queries_per_letter      all queries divided by all letters
  max_bound_share         the greatest ratio of queries to bound
  costliest_id            the first word with the most queries)";

constexpr const char* list_syntax = R"(A LIST holds numbers and ranges, with commas between them:
  2,4,20   2:8 (every number)   100:500:100 (in steps of 100)   10:1e6:x10 (times 10 each step))";

/// Each flag once, so that it means the same in every command.
struct Flags {
  Flag strategy =
      repeated({'s', "strategy", "A,B", "The strategies to play, or all; 'wordrec strategies' lists them",
                "count,subword,factor", strategy_names()});
  Flag max_work{0, "max-work", "STEPS",
                "Refuse a game over more than 256 letters that would take more steps, of about a nanosecond",
                fmt::format("{:g}", static_cast<double>(default_max_work))};
  Flag whole_answers{
      0, "whole-answers", "",
      "Form and decode each long count in full, as a real oracle would need; slower, with the same rows"};
  Flag alphabet{'a',    "alphabet",
                "NAME", "auto (each word's own letters), dna, rna, iupac, protein, binary or letters:XYZ",
                "auto", {"auto", "dna", "rna", "iupac", "protein", "binary", "letters:"}};
  Flag input_alphabet{0,      "input-alphabet",
                      "NAME", "In place of -a: the letters before --map. The game is over their image",
                      "",     alphabet.suggestions};
  Flag foreign{0,
               "foreign",
               "WHAT",
               "For a letter outside the alphabet: error, drop (the letter), drop-tuple (its tuple) or skip "
               "(the word)",
               "error",
               listed(foreign_names)};
  Flag map = repeated({0, "map", "SPEC",
                       fmt::format("Recode letters first: {}, or classes such as AG=R,CT=Y. Repeat it for "
                                   "several alphabets in one pass",
                                   fmt::join(map_names(), ", ")),
                       "", map_names()});
  Flag window{0, "window", "N", "Cut each record into words of N letters, with ids ID:FROM-TO"};
  Flag tuple = repeated(
      {0, "tuple", "LIST", "Take each L letters in a row as one letter, once for each L, as in 1,2,3,4"});
  Flag input_format{0,      "input-format",
                    "F",    "auto, fasta, fastq, lines (one word a line), or text or bytes (one word a file)",
                    "auto", listed(input_format_names)};
  Flag tokens{
      0, "tokens", "",
      "Take each piece between white space as one letter. Between whole numbers, commas separate too"};
  Flag infile_list =
      repeated({'X', "infile-list", "FILE", "Also read the inputs that this file names, one a line"});
  Flag keep_case{0, "keep-case", "", "Do not fold FASTA and FASTQ to upper case"};

  Flag out_file{'o', "out-file", "FILE",
                "Write here, not to standard output. A name ending in .gz, .zst, .xz or .bz2 compresses"};
  Flag format{0, "format", "F", "tsv, csv or jsonl", "tsv", listed(table_format_names)};
  Flag words_out{0, "words-out", "FILE", "Write the reconstructed words as FASTA"};
  Flag trace{0, "trace", "FILE", "Write each query and its whole answer as JSON Lines"};
  Flag max_trace{0, "max-trace", "SIZE", "Refuse a trace larger than this", "1G"};
  Flag timing{0, "timing", "", "Add a column of seconds; without it, output is the same from run to run"};

  Flag threads{'j', "threads", "N", "Threads; by default, the cores that the process may use"};
  Flag max_memory{
      0, "max-memory", "SIZE",
      "Bound the memory of the words in flight, as 500M or 8G; by default, half of what is there"};
  Flag resume{0, "resume", "", "Go on from the finished work of an interrupted run with the same -o"};
  Flag shard{0, "shard", "I/N", "Do only part I of N, from 1; 'wordrec merge' joins the parts"};
  Flag quiet{'q', "quiet", "", "Print errors only: no progress bar, summary or warning"};
  Flag verbose{'v', "verbose", "",
               "End with the version, the command, the time of each stage and the peak memory"};

  Flag alphabet_sizes =
      required(repeated({'k', "alphabet-size", "LIST", "Alphabet sizes: up to 1048576, or 256 for optimum"}));
  Flag lengths = required(repeated({'n', "length", "LIST", "Lengths"}));

  FlagGroup input{
      "Input",
      {alphabet, input_alphabet, foreign, map, window, tuple, tokens, input_format, keep_case, infile_list}};
  FlagGroup rows{"Output", {out_file, format, words_out, trace, max_trace, timing}};
  FlagGroup long_runs{"Running", {threads, max_memory, resume, shard, quiet, verbose}};
  FlagGroup words{
      "Words",
      {required(repeated(
           {0, "family", "F", fmt::format("{}", fmt::join(family_names, ", ")), "", listed(family_names)})),
       alphabet_sizes,
       lengths,
       {0, "words", "M", "Words for each family, alphabet size and length", "1"},
       {0, "seed", "S", "A seed gives the same words on every machine", "1"},
       {0, "bias", "P", "biased: the chance of the first letter. markov: the chance that a letter repeats",
        "0.9"},
       {0, "period", "N", "periodic: the period", "7"}}};
};

std::vector<Command> corpus_commands(const Flags& flags) {
  const std::string corpus =
      "FASTA, FASTQ or one word a line, compressed or not; none or - is standard input";
  return {{"run",
           "Reconstruct each word of a corpus, and write one row for each word and strategy",
           "FILE",
           corpus,
           false,
           {{"Strategies", {flags.strategy, flags.max_work, flags.whole_answers}},
            flags.input,
            flags.rows,
            flags.long_runs},
           run_columns,
           run_command},
          {"count",
           "Count the occurrences of patterns as scattered subwords of each word",
           "FILE",
           corpus,
           false,
           {{"Patterns",
             {repeated({'p', "pattern", "U", "A pattern; repeat it for more"}),
              repeated({0, "pattern-file", "FILE", "Patterns, one a line or as FASTA"}),
              {0, "deck", "L", "All patterns of L letters"}}},
            flags.input,
            {"Output", {flags.out_file, flags.format, flags.timing}},
            flags.long_runs},
           "Columns: file, record, id, pattern, count, and if asked for, seconds, map and tuple. Counts are "
           "exact, "
           "of any size.",
           count_command},
          {"generate",
           "Write words of a family as FASTA",
           "",
           "",
           false,
           {flags.words,
            {"Output", {flags.out_file}},
            {"Running", {flags.threads, flags.max_memory, flags.resume, flags.quiet, flags.verbose}}},
           list_syntax,
           generate_command},
          {"sweep",
           "Play a grid of generated words, and write the rows of run",
           "",
           "",
           false,
           {{"Strategies", {flags.strategy, flags.max_work, flags.whole_answers}},
            flags.words,
            flags.rows,
            flags.long_runs},
           fmt::format("{}\n\n{}", list_syntax, run_columns),
           sweep_command}};
}

std::vector<Command> result_commands(const Flags& flags) {
  const std::string results = "Output of run or sweep, in any format; none or - is standard input";
  return {{"summary",
           "Give statistics for groups of rows",
           "RESULTS",
           results,
           false,
           {{"Groups",
             {repeated({0, "by", "A,B",
                        fmt::format("Keys, from {}. By default strategy, map and tuple (if the rows have "
                                    "them), alphabet_size and length",
                                    fmt::join(key_names, ", ")),
                        "", listed(key_names)}),
              {0,
               "bin",
               "WIDTH",
               "Bin the lengths: a width, log2 or log10. A bin shows as its least length",
               "1",
               {"log2", "log10"}}}},
            {"Input", {flags.infile_list}},
            {"Output", {flags.out_file, flags.format}},
            {"Running", {flags.threads, flags.quiet}}},
           summary_columns,
           summary_command},
          {"report",
           "Draw results as one self-contained HTML page",
           "RESULTS",
           results,
           false,
           {{"Groups",
             {{0,
               "by",
               "KEY",
               "With file, keep the words of each input file apart. Families always are",
               "",
               {"file"}}}},
            {"Input", {flags.infile_list}},
            {"Output",
             {flags.out_file, {0, "figures", "DIR", "Also write each plot into this folder as an SVG file"}}},
            {"Running", {flags.threads, flags.quiet}}},
           "",
           report_command},
          {"recover",
           "Find every word that has a deck, and write them as FASTA with ids ID/1, ID/2 and so on",
           "DECKS",
           "Output of count --deck, in any format; none or - is standard input",
           false,
           {{"Limits",
             {{0, "max-steps", "N", "Give up on a deck after this many steps",
               std::to_string(RecoverLimits{}.max_steps)},
              {0, "max-words", "N", "Give up on a deck that more words have",
               std::to_string(RecoverLimits{}.max_words)}}},
            {"Input", {flags.infile_list}},
            {"Output", {flags.out_file}},
            {"Running", {flags.threads, flags.quiet}}},
           "A deck that cannot be recovered gets an error and no word. The others are still written, and the "
           "exit status is 1.",
           recover_command},
          {"merge",
           "Join the parts made by --shard into the output of one unsharded run",
           "PART",
           "Every part once, in any order",
           true,
           {{"Input", {flags.infile_list}},
            {"Output", {flags.out_file}},
            {"Running", {flags.threads, flags.quiet}}},
           "",
           merge_command}};
}

std::vector<Command> game_commands(const Flags& flags) {
  const std::string protocol =
      "A query is a line MODEL<tab>QUERY, with MODEL count, subword, factor or factor-count.\n"
      "Its answer is a line with a decimal number.";
  return {
      {"solve",
       "Recover a word that only another program knows",
       "COMMAND",
       "After --: the oracle and its arguments, started without a shell",
       true,
       {{"Game",
         {required({'s', "strategy", "NAME", "The strategy to play", "", strategy_names()}),
          required({'a', "alphabet", "NAME", "dna, rna, iupac, protein, binary or letters:XYZ", "",
                    flags.alphabet.suggestions}),
          {0, "length", "N", "The word's length; the factor models need it"},
          flags.tokens}},
        {"Limits",
         {{0, "max-queries", "N", "Give up after this many queries"},
          {0, "timeout", "SECONDS", "Give up if an answer takes longer; 0 waits for ever", "60"},
          {0, "max-length", "N", "Give up if the answers imply a longer word", "10000000"}}},
        {"Output", {flags.out_file, flags.trace, flags.quiet}}},
       protocol,
       solve_command},
      {"oracle",
       "Answer queries from standard input about a word of a file",
       "FILE",
       "The file that holds the word",
       true,
       {{"Input",
         {{0, "record", "N", "Which record to hide, from 1", "1"},
          flags.input_format,
          flags.tokens,
          flags.keep_case}},
        {"Running", {flags.threads, flags.quiet}}},
       protocol,
       oracle_command},
      {"optimum",
       "Find how few queries the best strategy needs in the worst case, when it is told k and n",
       "",
       "",
       false,
       {{"Games",
         {required(repeated(
              {0, "model", "M", fmt::format("{}", fmt::join(model_names, ", ")), "", listed(model_names)})),
          flags.alphabet_sizes, flags.lengths}},
        {"Limits",
         {{0, "max-steps", "S", "For each row, settle for two bounds after this many steps",
           std::to_string(OptimumLimits{}.max_steps)},
          {0, "max-memory", "SIZE", "Refuse a size that may need more; by default, half of what is there"}}},
        {"Output",
         {flags.out_file,
          flags.format,
          {0, "tree", "FILE", "Write the decision tree of each row as JSON Lines"}}},
        {"Running", {flags.threads, flags.quiet}}},
       fmt::format("{}\n\nColumns: model, alphabet_size, length, at_least, at_most. Both bounds are proved, "
                   "and\nthey are equal unless the steps ran out.",
                   list_syntax),
       optimum_command},
      {"strategies",
       "List the strategies: name, model, bound and source",
       "",
       "",
       false,
       {{"Output", {flags.out_file, flags.format}}},
       "",
       strategies_command}};
}

std::vector<Command> strategy_commands(const Flags& flags) {
  Flag map = flags.map;
  map.kind = Flag::Kind::value;
  map.help = map.help.substr(0, map.help.find(". Repeat"));
  return {
      {"play",
       "Show one game as a table for people: step, phase, query and answer",
       "FILE",
       "The file that holds the word; none or - is standard input",
       false,
       {{"Game",
         {required({'s', "strategy", "NAME", "The strategy to play", "", strategy_names()}),
          {0, "max-work", "STEPS",
           "Refuse a game that would take more steps to spell out, of about a nanosecond each",
           flags.max_work.fallback}}},
        {"Input",
         {{0, "record", "N", "Which record to hide, or with --window which window, from 1", "1"},
          flags.alphabet,
          flags.input_alphabet,
          flags.foreign,
          map,
          flags.window,
          {0, "tuple", "L", "Take each L letters in a row as one letter"},
          flags.tokens,
          flags.input_format,
          flags.keep_case,
          flags.infile_list}},
        {"Output", {flags.out_file}},
        {"Running", {flags.threads, flags.max_memory, flags.quiet}}},
       "A run of a letter is written as a power, such as C^3. Long queries and answers lose their "
       "middles;\nrun --trace has them whole.",
       play_command},
      {"hunt",
       "Search for the words on which strategies ask the most queries, and write the rows of run for them",
       "",
       "",
       false,
       {{"Games",
         {required(
              repeated({'s', "strategy", "A,B", "The strategies to play, or all", "", strategy_names()})),
          flags.alphabet_sizes, flags.lengths, flags.max_work}},
        {"Search",
         {{0, "steps", "S", "The games to play for each row", std::to_string(HuntOptions{}.steps)},
          {0, "seed", "S", "A seed gives the same search on every machine", "1"}}},
        {"Output",
         {flags.out_file, flags.format, {0, "words-out", "FILE", "Write the costliest words as FASTA"}}},
        {"Running", {flags.threads, flags.max_memory, flags.quiet}}},
       fmt::format(
           "{}\n\nThe columns are those of run, and last `exhaustive`: true if the steps allowed every word.",
           list_syntax),
       hunt_command}};
}

}  // namespace

const std::vector<Command>& commands() {
  static const std::vector<Command> all = [] {
    const Flags flags;
    std::vector<Command> joined;
    for (const auto& make : {corpus_commands, result_commands, strategy_commands, game_commands}) {
      for (Command& command : make(flags)) joined.push_back(std::move(command));
    }
    return joined;
  }();
  return all;
}

}  // namespace wordrec::cli
