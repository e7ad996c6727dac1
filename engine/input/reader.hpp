#pragma once

#include <optional>

#include "input/bytes/read_ahead.hpp"
#include "input/formats/parser.hpp"
#include "wordrec/word.hpp"

namespace wordrec {

struct ReadOptions {
  InputFormat format = InputFormat::automatic;
  /// Cuts each record into words of this many letters.
  std::optional<std::size_t> window;
  /// Gives the rules for the letters of a format, if there are any.
  std::function<LetterRules(InputFormat)> rules;
  Warn warn;
  std::size_t longest_word = max_word_length;
  bool tokens = false;
  /// For patterns of tokens. Whether their commas separate depends on the word that they are counted in.
  bool keeps_commas = false;
};

/// A word as read: a record, or a window of one.
struct RawWord {
  std::uint64_t record;      ///< From 1, counted from where reading began.
  std::uint64_t line;        ///< Of the record's start, likewise.
  std::uint64_t begin, end;  ///< The bytes of the decoded file that it took up.
  std::size_t letters;
  bool commas_separate = false;  ///< Its record is a list of numbers.
};

/// Whole records of a chunk, which another thread has parsed speculatively. It had to guess where the first
/// one starts, so they count only if the reader of the file comes to a record at just that byte.
struct ParsedRecords : ReadAhead::ParsedStretch {
  std::uint64_t records = 0, lines = 0;
  std::uint64_t shortest = UINT64_MAX, longest = 0;
  Findings findings;
};

/// Reads the words of one input, in any format.
class Reader {
 public:
  /// With `chunk_bytes`, other threads load a regular file, if it is worth that. See parse_ahead().
  /// @throws InputError, here and below.
  Reader(Input input, ReadOptions options, std::size_t chunk_bytes = 0);
  /// For the text of a chunk, from the start of a record. It gives no warnings.
  Reader(std::string_view text, InputFormat format, ReadOptions options);

  /// Has `parse` called on any thread for each chunk of FASTA or FASTQ. It should use parse_records().
  void parse_ahead(ReadAhead::ChunkParser parse);
  /// If the next records have been parsed and end by byte `limit`, moves past them and returns them.
  /// Their numbers of records and lines count from 1 there, and `base` is set to what must be added to them.
  [[nodiscard]] std::unique_ptr<ReadAhead::ParsedStretch> take_parsed(std::uint64_t limit, RawWord& base);
  /// Reads the records of `text` that surely lie whole in it, for `parsed`. `keep` is told when the words
  /// that were read since its last call are such records. `read` must call next() once, and say whether that
  /// gave a word.
  static void parse_records(std::string_view text, InputFormat format, const ReadOptions& options,
                            ParsedRecords& parsed, const std::function<bool(Reader&)>& read,
                            const std::function<void()>& keep);

  /// Jumps to the last record that starts at or before byte `offset`, if the file allows. Only before next().
  void jump_towards(std::uint64_t offset);

  /// Appends the next word's letters, in UTF-8, and its id. Nothing at the end. @throws LimitError too.
  std::optional<RawWord> next(Text& letters, Text& ids);

  [[nodiscard]] InputFormat format() const { return format_; }
  [[nodiscard]] const Origin& origin() const { return scanner_->origin(); }
  [[nodiscard]] const ByteSource& source() const { return scanner_->source(); }
  /// How far reading has got in the decoded text, and in the file as it is stored.
  [[nodiscard]] std::uint64_t offset() const { return scanner_->offset(); }
  [[nodiscard]] std::uint64_t used() const { return source().used(); }

 private:
  [[nodiscard]] std::unique_ptr<Scanner> open(std::uint64_t start);
  void make_parser();
  void warn_of_findings(bool at_end_of_file);
  [[nodiscard]] std::string place() const;

  Input input_;
  ReadOptions options_;
  std::size_t chunk_bytes_ = 0;
  ReadAhead* ahead_ = nullptr;  ///< The scanner's source, if it is one.
  std::unique_ptr<Scanner> scanner_;
  InputFormat format_;
  std::unique_ptr<Parser> parser_;
  std::uint64_t record_ = 0, record_line_ = 0;
};

/// The remedies for a record that is too long.
[[nodiscard]] std::string shorter_words();

/// The offset of the last record of an uncompressed file that starts in first..last, or else `first`.
[[nodiscard]] std::uint64_t find_record_start(const std::string& path, InputFormat format,
                                              std::uint64_t first, std::uint64_t last);

/// Where the first record that starts in a chunk seems to do so, or else the chunk's size.
[[nodiscard]] std::size_t guess_record_start(std::string_view text, InputFormat format);

}  // namespace wordrec
