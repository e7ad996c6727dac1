#pragma once

#include <optional>

#include "input/formats/sniff.hpp"
#include "input/formats/suspicion.hpp"

namespace wordrec {

/// Why a letter is not allowed, if it is not.
using LetterCheck = std::function<std::optional<std::string>(char32_t letter)>;

struct LetterRules {
  LetterCheck letter_check;      ///< May be empty.
  std::u32string expected = {};  ///< Letters that the user named, which are never suspicious.
  bool folds_case = false;
};

/// Reads the records of one format, and streams their letters, so that a record need not fit in memory.
class Parser {
 public:
  using CharTest = std::function<bool(char)>;

  /// `is_allowed` tells the ASCII characters that need no look wherever they stand, and LF if it can be
  /// passed over. `is_letter` tells those that are letters once find_letter() has looked at their line.
  Parser(Scanner& scanner, LetterRules rules, const CharTest& is_allowed, const CharTest& is_letter);
  Parser(const Parser&) = delete;
  Parser& operator=(const Parser&) = delete;
  virtual ~Parser() = default;

  /// Moves to the first byte of the next record. False at the end of the text.
  virtual bool find_record() = 0;
  /// Reads its header.
  void open_record() {
    letters_ = 0;
    open_ = true;
    read_header();
  }
  /// Appends up to `most` of its letters to `out` as UTF-8, and returns how many.
  virtual std::size_t read_letters(std::size_t most, Text& out);

  /// Whether the record has more letters.
  [[nodiscard]] bool is_open() const { return open_; }
  [[nodiscard]] std::uint64_t letters_read() const { return letters_; }
  /// Whether the record is of tokens, and is a list of numbers.
  [[nodiscard]] bool commas_separate() const { return commas_separate_; }
  /// In UTF-8.
  [[nodiscard]] std::string_view id() const { return id_; }

  [[nodiscard]] Findings& findings() { return findings_; }

 protected:
  virtual void read_header() = 0;
  /// Passes all that is not a letter. False at the end of the record.
  virtual bool find_letter() = 0;

  [[nodiscard]] Scanner& scanner() const { return scanner_; }
  /// Reads the line after the '>' or '@' here, and takes the id from it.
  void read_header_line();
  [[nodiscard]] std::string_view header() const { return view_of(header_); }
  void set_id(std::string id);
  /// Passes blank lines and comments, up to the `mark` of a header. False at the end of the text.
  bool find_header(char mark, std::string_view expected);
  /// Passes NUL bytes, with which some programs end a record.
  void pass_nuls();

  /// The start of the present line, or nothing if it has been given already. It lasts until the next call.
  [[nodiscard]] std::optional<std::string_view> unexamined_line();
  void suspect(std::optional<Oddity> kind, std::string_view text) {
    if (kind) findings_.note(*kind, scanner_.line(), text);
  }
  [[nodiscard]] std::u32string_view expected_letters() const { return rules_.expected; }
  /// Turns off the notes on letters, for a user who has said what the text is.
  void trust_letters() { trusts_letters_ = true; }

  /// Fails unless the rules allow this as letter number `place`.
  void check_letter(char32_t letter, std::uint64_t place) const;
  /// Takes the next code point, and returns its bytes, which last until the scanner moves on.
  std::string_view take_code_point(char32_t& letter);
  /// Judges by what was read of this line, and by a whole sample of what follows, however slowly it arrives.
  [[nodiscard]] bool is_in_binary_data(std::string_view line);
  /// For a read_letters of its own.
  void count_letters(std::size_t count, bool has_more) {
    letters_ += count;
    open_ = has_more;
  }

  void let_commas_separate(bool separate) { commas_separate_ = separate; }

  /// Names the line, and the record if one is open.
  [[noreturn]] void fail(std::string_view what) const { fail_at(scanner_.line(), what); }
  [[noreturn]] void fail_at(std::uint64_t line, std::string_view what) const;

 private:
  void copy_rare_letter(Text& out);

  Scanner& scanner_;
  LetterRules rules_;
  kernel::ByteSet unremarkable_, letters_in_line_;
  Findings findings_;
  std::string examined_;
  std::uint64_t examined_line_ = 0;
  bool trusts_letters_ = false;
  Text header_;
  std::string repaired_id_;
  std::string_view id_;
  std::uint64_t letters_ = 0;
  bool open_ = false, commas_separate_ = false;
};

[[nodiscard]] constexpr bool is_blank(int c) { return c == ' ' || c == '\t' || c == '\v' || c == '\f'; }
[[nodiscard]] constexpr bool is_visible(int c) { return c > ' ' && c <= '~'; }

/// Spaces outside ASCII, such as the no-break space.
[[nodiscard]] constexpr bool is_unicode_space(char32_t c) {
  return c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x2028 || c == 0x2029 || c == 0x202F ||
         c == 0x3000;
}

/// For a line copied from a GenBank or EMBL record, whose position numbers would pass for letters.
[[nodiscard]] bool is_numbered_line(std::string_view line);
inline constexpr std::string_view numbered_line_message =
    "this line is numbered, as in a GenBank or EMBL record, and digits are letters here; remove the numbers";

[[nodiscard]] std::unique_ptr<Parser> fasta_parser(Scanner& scanner, LetterRules rules);
[[nodiscard]] std::unique_ptr<Parser> fastq_parser(Scanner& scanner, LetterRules rules);
/// If the format was only guessed, lines that suggest another one are errors or warnings.
[[nodiscard]] std::unique_ptr<Parser> lines_parser(Scanner& scanner, LetterRules rules, bool guessed);
struct TokenOptions {
  InputFormat format;
  bool is_guessed, folds_case, keeps_commas;
};
/// For --tokens. Its letters go out with a blank after each.
[[nodiscard]] std::unique_ptr<Parser> token_parser(Scanner& scanner, const TokenOptions& options);
[[nodiscard]] std::string id_of_whole_file(const Origin& origin);
/// For `text` or `bytes`.
[[nodiscard]] std::unique_ptr<Parser> whole_file_parser(Scanner& scanner, const LetterRules& rules,
                                                        InputFormat format);

}  // namespace wordrec
