#pragma once

#include <optional>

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
};

/// A word as read: a record, or a window of one.
struct RawWord {
  std::uint64_t record;      ///< From 1, counted from where reading began.
  std::uint64_t line;        ///< Of the record's start, likewise.
  std::uint64_t begin, end;  ///< The bytes of the decoded file that it took up.
  std::size_t letters;
};

/// Reads the words of one input, in any format.
class Reader {
 public:
  /// `source` is decoded already. @throws InputError, here and below.
  Reader(std::unique_ptr<ByteSource> source, const std::string& path, ReadOptions options);
  Reader(const std::string& path, const ReadOptions& options)
      : Reader(open_decoded(path, options.warn), path, options) {}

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
  void make_parser();
  void warn_of_findings(bool at_end_of_file);
  [[nodiscard]] std::string place() const;

  ReadOptions options_;
  std::unique_ptr<Scanner> scanner_;
  InputFormat format_;
  std::unique_ptr<Parser> parser_;
  std::uint64_t record_ = 0, record_line_ = 0;
};

/// The offset of the last record of an uncompressed file that starts in first..last, or else `first`.
[[nodiscard]] std::uint64_t find_record_start(const std::string& path, InputFormat format,
                                              std::uint64_t first, std::uint64_t last);

}  // namespace wordrec
