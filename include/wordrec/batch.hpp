#pragma once

// What the functions of run.hpp have in common: where their words come from, and how a caller follows them.

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "wordrec/error.hpp"

namespace wordrec {

/// Under `text` and `bytes` each input is one word, and each code point or byte is a letter, line ends too.
enum class InputFormat : std::uint8_t { automatic, fasta, fastq, lines, text, bytes };

/// What to do with a letter outside a fixed alphabet: stop, drop the letter, skip its word, or drop its
/// tuple, which keeps the later tuples in frame.
enum class Foreign : std::uint8_t { error, drop, skip, drop_tuple };

/// How text becomes words. The members take the values of the flags of the same names.
struct LetterOptions {
  /// "auto" (each word's own letters), "dna", "rna", "iupac", "protein", "binary" or "letters:XYZ".
  std::string alphabet = "auto";
  Foreign foreign = Foreign::error;
  /// Such as "ry" or "AG=R,CT=Y". Each word is played once under each.
  std::vector<std::string> maps = {};
  /// Cuts each record into words of this many letters.
  std::optional<std::size_t> window = std::nullopt;
  /// Each word is played once for each of these, with so many letters in a row as one letter. That comes
  /// last.
  std::vector<std::size_t> tuples = {};
  /// In place of `alphabet`: the letters before the map. A game is over their image under each map.
  std::string input_alphabet = "auto";
  /// Each piece between white space is one letter. "letters:" is then followed by tokens, and maps do not
  /// apply.
  bool tokens = false;
};

/// An input whose name is not its path, or that is no file.
struct Input {
  /// For the rows' `file`, and for messages.
  std::string name;
  /// If it is empty, the name is the path.
  std::string path = {};
  /// If it is set, it gives the next bytes, or none at the end, and no file is opened.
  std::function<std::string()> read = nullptr;

  [[nodiscard]] const std::string& location() const { return path.empty() ? name : path; }
};

/// Files of any InputFormat, compressed or not. "-" is standard input.
struct Files {
  std::vector<std::string> paths;
  LetterOptions letters = {};
  InputFormat format = InputFormat::automatic;
  /// FASTA and FASTQ are otherwise folded to upper case.
  bool keep_case = false;
  /// These come after the paths.
  std::vector<Input> inputs = {};
};

/// Letters that are no characters, such as the ids of a tokeniser, come as code points that stand in for them
/// and give their order. This has the token that is shown for each, in UTF-8 and without white space.
using LetterNames = std::map<char32_t, std::string>;

struct NamedWord {
  std::string id;          ///< If it is empty, the word's number from 1 stands in.
  std::string text;        ///< In UTF-8. Each code point is a letter, and case is kept.
  LetterNames names = {};  ///< For the letters that Words::names does not have.
};

/// Words in memory. They are drawn as needed, so there may be any number.
struct Words {
  /// Gives nothing at the end.
  std::function<std::optional<NamedWord>()> next;
  LetterOptions letters = {};
  std::string name = "words";  ///< For the rows' `file`, and for messages.
  LetterNames names = {};      ///< For the letters of a fixed alphabet.

  [[nodiscard]] static Words of(std::vector<std::string> texts, LetterOptions letters = {});
};

/// Generated words: `words` of them for each family, alphabet size and length.
struct Sweep {
  /// "random", "biased", "markov", "periodic", "long-blocks", "fibonacci", "thue-morse", "de-bruijn" or
  /// "all".
  std::vector<std::string> families;
  std::vector<std::size_t> alphabet_sizes, lengths;
  std::uint64_t words = 1;
  std::uint64_t seed = 1;
  double bias = 0.9;
  std::size_t period = 7;
};

using Corpus = std::variant<Files, Words, Sweep>;

/// The callbacks of one call, with those for words and rows, come from any of its threads, but never two at
/// once. Whatever one throws ends the call and reaches the caller.
struct Control {
  /// 0 means the cores that the process may use.
  std::size_t threads = 0;
  /// Bounds the words in flight, in bytes. 0 means half of what the process may use.
  std::uint64_t max_memory = 0;
  std::function<void(const std::string& message)> on_warning = nullptr;
  /// Called four times a second, and at the end. Both are in letters, and `expected` is 0 while unknown.
  std::function<void(double done, double expected)> on_progress = nullptr;
  /// A request ends the call with Cancelled, also from inside a long word or a wait for a pipe. Once a call
  /// has returned or thrown, none of its work goes on.
  std::stop_token stop = {};
  /// GMP ends the process if its memory runs out. With this, a word or a count that may need more than
  /// available_memory() is a LimitError instead.
  bool refuses_large_words = false;
  /// For the options that a warning names.
  OptionSpeller spell_option = nullptr;
};

/// Runs `work`, such as a call of play() or deck(), on the threads of `control`, and so that its `stop`
/// applies.
void controlled(const Control& control, const std::function<void()>& work);

/// How many more bytes this process can use now, by what is free on the machine and in its control groups,
/// and by its limits on addresses and data.
[[nodiscard]] std::uint64_t available_memory();

/// What a call has done.
struct BatchReport {
  std::uint64_t words = 0, letters = 0, rows = 0, queries = 0;
  std::uint64_t failures = 0;       ///< Rows not verified, or over their bound.
  std::uint64_t skipped = 0;        ///< Words with a foreign letter.
  std::uint64_t resumed_words = 0;  ///< Those of `words` that an earlier run had finished.
  /// Spent in the two stages that take one batch at a time.
  double reading_seconds = 0, writing_seconds = 0;
  /// How often each foreign letter was dropped, the commonest first. Past 4,096 distinct ones, "" stands for
  /// the rest.
  std::vector<std::pair<std::string, std::uint64_t>> dropped_letters = {};
  /// Under Foreign::drop_tuple, those that held such letters.
  std::uint64_t dropped_tuples = 0;
};

enum class TableFormat : std::uint8_t { tsv, csv, jsonl };

/// For a table that is TSV only by default: a warning, if its name suggests another format.
[[nodiscard]] std::optional<std::string> doubt_about_table_name(std::string_view out_file,
                                                                const OptionSpeller& spell = nullptr);

struct Shard {
  std::uint64_t index, count;  ///< From 1.
};

/// A table to write as the command line does. The members take the values of the flags of the same names.
struct TableFile {
  std::string out_file = "-";
  TableFormat format = TableFormat::tsv;
  bool resume = false;
  std::optional<Shard> shard = std::nullopt;
  /// Only for run().
  std::string words_out = {}, trace = {};
  std::uint64_t max_trace = std::uint64_t{1} << 30;
  /// Called before rows are written, as to clear a progress bar from the same terminal.
  std::function<void()> before_rows = nullptr;
};

}  // namespace wordrec
