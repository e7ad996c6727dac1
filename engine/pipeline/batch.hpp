#pragma once

// What flows through the pipeline: batches of words from a source, and what a job makes of them.

#include <array>
#include <functional>
#include <memory>

#include "input/encoder.hpp"

#include "shards/shard.hpp"
#include "support/threads/progress_reporter.hpp"
#include "words/molecules.hpp"

namespace wordrec {

/// A batch is closed once it has this many letters: about a millisecond of work.
inline constexpr std::size_t batch_letters = 64 << 10;
inline constexpr std::size_t batch_words = 2048;

/// Over a large alphabet, a game takes so many times the bytes for a letter of its word, and so many for one
/// of its alphabet.
inline constexpr std::size_t wide_memory_factor = 3, bytes_per_alphabet_letter = 128;

struct Totals {
  std::uint64_t words = 0, letters = 0, rows = 0, queries = 0;
  std::uint64_t failures = 0;   ///< Rows not verified, or over their bound.
  std::uint64_t skipped = 0;    ///< Words with a foreign letter.
  std::uint64_t unmapped = 0;   ///< Words with a letter in no class of their map.
  std::uint64_t not_fasta = 0;  ///< Words written out that FASTA cannot carry.
  std::uint64_t trace_bytes = 0;
  std::uint64_t shifted_rows = 0;  ///< Of a shard: rows numbered from the middle of a file.
  std::uint64_t emptied = 0;       ///< Words that lost all their letters as foreign.
  std::uint64_t out_of_frame = 0;  ///< Words whose tuples a dropped letter has shifted.
  std::uint64_t dropped_tuples = 0;
  std::uint64_t mistaken_maps = 0;  ///< Words of DNA or RNA under a map for proteins.
  std::uint64_t with_strays = 0;    ///< Words with StrayLetters.
  std::optional<StrayLetters> first_strays;
  LetterTally dropped;
  std::string first_broken_bound;  ///< As a message.
  /// The rows that are not verified, with a message for each of the first few.
  struct WrongWords {
    static constexpr std::size_t most_shown = 5;

    /// Counts one more. True if it needs a message.
    bool note() { return ++count <= most_shown; }

    std::uint64_t count = 0;
    std::vector<std::string> first;
  } wrong_words;
};

inline constexpr std::array<std::pair<const char*, std::uint64_t Totals::*>, 15> total_fields{{
    {"words", &Totals::words},
    {"letters", &Totals::letters},
    {"rows", &Totals::rows},
    {"queries", &Totals::queries},
    {"failures", &Totals::failures},
    {"skipped", &Totals::skipped},
    {"unmapped", &Totals::unmapped},
    {"not_fasta", &Totals::not_fasta},
    {"trace_bytes", &Totals::trace_bytes},
    {"shifted_rows", &Totals::shifted_rows},
    {"emptied", &Totals::emptied},
    {"out_of_frame", &Totals::out_of_frame},
    {"dropped_tuples", &Totals::dropped_tuples},
    {"mistaken_maps", &Totals::mistaken_maps},
    {"with_strays", &Totals::with_strays},
}};
/// Every checkpoint has so many of the first. The others count as 0 where they are missing.
inline constexpr std::size_t required_total_fields = 10;

/// One word under one map and one length of tuples.
struct Item : SpelledWord {
  std::string_view file;
  std::uint64_t record;
  std::string_view id;
  const Coding& coding;
  /// Whether tuples were asked for, if only of one letter. Their length is the width of the alphabet.
  bool has_tuples = false;
};

class Batch {
 public:
  using Visitor = std::function<void(const Item&)>;

  virtual ~Batch() = default;
  /// Visits each item in order, and counts the words that it skips. An error gets the place of its word.
  /// After a `last` visit the words may be gone.
  virtual void visit(const Visitor& visitor, Totals& totals, bool last) = 0;
  /// Whether an item of at most n letters, over at most k, is worth a look.
  using Filter = std::function<bool(std::size_t n, std::size_t k)>;
  /// Visits such items ahead of their time, where a long word has several. So a job can refuse the last at
  /// once.
  virtual void preview(const Filter& /*filter*/, const Visitor& /*visitor*/) {}
  /// What a job takes for this batch, if it takes `bytes_per_letter` over at most `few_letters`.
  [[nodiscard]] virtual std::uint64_t memory(std::size_t bytes_per_letter, std::size_t few_letters) const = 0;

  std::size_t words = 0, letters = 0;
  std::size_t items_per_word = 1;
  bool is_shifted = false;
  /// The memory allows the job to work on so many copies of a long word at a time.
  std::size_t lanes = 1;
  /// Up to so many tuples of a fixed alphabet are all letters, whether they occur or not.
  std::size_t most_listed_tuples = max_wide_alphabet_size;
  /// Whether the size of a word's own alphabet matters to the job, so that StrayLetters do.
  bool counts_strays = false;
  std::span<const Coding> codings;  ///< Of its words, if they come from text.
};

class WordSource {
 public:
  virtual ~WordSource() = default;

  /// The next words, at least one. Nothing at the end.
  [[nodiscard]] virtual std::unique_ptr<Batch> next(std::size_t most_words) = 0;
  /// Passes over so many words, and returns how many there were.
  std::uint64_t skip(std::uint64_t words);
  /// The share of the source given out so far, if that can be known.
  [[nodiscard]] virtual std::optional<double> share_given() const = 0;

  [[nodiscard]] virtual std::vector<std::string> files() const = 0;
  /// The options that decide the words.
  [[nodiscard]] virtual std::string settings() const = 0;
  /// Tells versions of the files apart; see identify_file.
  [[nodiscard]] virtual std::uint64_t identify(std::uint64_t whole_up_to) const = 0;
  /// From now on, digest() is a hash of the words given out, however they were cut into batches.
  virtual void keep_digest() {}
  [[nodiscard]] virtual std::uint64_t digest() const { return 0; }

  /// Visits one word of each kind that passes the filter, if that can be done before they are given out.
  virtual void preview(const Batch::Filter& /*filter*/, const Batch::Visitor& /*visitor*/) const {}

  /// Gives out only one shard. With `may_shift`, its first file may be numbered from where reading began.
  virtual void restrict_to(Shard shard, bool may_shift) = 0;
  /// Where the shard began and ended. Only after the last batch.
  [[nodiscard]] virtual ShardSpan span() const { return {}; }
};

/// What a job made of a batch.
struct BatchResult {
  Text rows, words;               ///< For files.
  std::function<void()> deliver;  ///< Or this hands typed rows to the caller.
  Totals totals;
};

struct Job {
  /// Runs for many batches at once. If it throws, the result holds the whole rows before the fault.
  std::function<void(Batch&, BatchResult&, ProgressReporter)> process;
  std::size_t bytes_per_letter = 0;
  /// Fewer where each word makes many rows.
  std::size_t words_per_batch = batch_words;
  /// If it is set: why the job's options make no sense for words of this coding, if that is so.
  std::function<std::optional<std::string>(const Coding&)> doubt_about = nullptr;
  /// If they are set, `check` throws for an item that `process` would refuse, and `may_refuse` is false for
  /// sizes that are sure to pass.
  Batch::Filter may_refuse = nullptr;
  Batch::Visitor check = nullptr;
  /// Larger alphabets take more than `bytes_per_letter`.
  std::size_t few_letters = max_alphabet_size;
  /// Comes on top, or less for a short word.
  std::size_t most_table_bytes = 0;
  /// It works on so many copies of each word, such as shuffles, and each takes the memory of a word.
  std::uint64_t copies = 1;
};

/// The last stage of the pipeline. It gets one result at a time, in order.
class Sink {
 public:
  virtual ~Sink() = default;

  /// `digest` is that of the source after this batch, and `share` how much of it had been given out. It may
  /// take the texts out of the result.
  virtual void take(Batch& batch, BatchResult& result, std::uint64_t digest, std::optional<double> share) = 0;
  /// The rows before an error.
  virtual void take_last_rows(const BatchResult& result) = 0;
  virtual void finish() {}
  /// After finish(): the serial time of the writes that take() left to other threads.
  [[nodiscard]] virtual double seconds_in_files() const { return 0; }
  /// After an error.
  virtual void abandon(bool /*input_is_good*/) {}

  /// With those of an earlier run, if this one goes on from it.
  [[nodiscard]] virtual const Totals& totals() const = 0;
};

/// The message, with the marks of its options.
[[nodiscard]] std::string out_of_memory();

/// For a batch to call in a catch block: throws the error again with the place of its word.
[[noreturn]] void rethrow_at(const std::string& place);

/// Adds what a batch has yielded.
void add_to_totals(Totals& totals, const Batch& batch, const BatchResult& result);

/// The share of a batch's reporter for one item. Short words report nothing, as the batch soon does.
[[nodiscard]] ProgressReporter reporter_for(const Item& item, const Batch& batch, ProgressReporter reporter);

}  // namespace wordrec
