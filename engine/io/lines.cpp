#include <fmt/format.h>

#include "io/parser.hpp"
#include "words/text.hpp"
#include "words/utf8.hpp"

namespace wordrec {
namespace {

constexpr std::string_view insist = "or pass --input-format lines to take whole lines as words";

class LinesParser final : public Parser {
 public:
  LinesParser(Scanner& scanner, Objection objection, bool guessed, Warn warn)
      : Parser(scanner, std::move(objection), [](char c) { return is_visible(c); }),
        guessed_(guessed),
        warn_(std::move(warn)) {}

  bool find_record() override {
    while (scanner().take_line_end() || pass_blank_line()) {
    }
    return scanner().peek() != Scanner::end_of_text;
  }

 private:
  bool pass_blank_line() {
    if (!is_blank(scanner().peek())) return false;
    const std::string_view line = scanner().rest_of_line();
    if (!consists_of(line, blanks) || line.size() == Lookahead::history) return false;
    scanner().take(line.size());
    return true;
  }

  void read_header() override {
    set_id(scanner().line());
    has_blank_ = false;
    if (!guessed_) return;
    const int first = scanner().peek();
    if (first == '>')
      fail(fmt::format("found a FASTA header after lines that have none; put a header above those, {}",
                       insist));
    if (first == ';' || first == '#')
      warn_once(warned_of_comment_, "this line is read as a word, not as a comment");
  }

  bool find_letter() override {
    const int next = scanner().peek();
    if (scanner().take_line_end() || next == Scanner::end_of_text) return false;
    if (!guessed_ || is_visible(next) || next >= 0x80) return true;
    if (next == '\t')
      fail(fmt::format("found a tab, so this looks like a table (TSV); cut out the column of words, {}",
                       insist));
    if (next != ' ') {
      fail(fmt::format(
          "found the control character {}, so this looks like a binary file; convert it to FASTA, {}",
          utf8::describe(static_cast<char32_t>(next)), insist));
    }
    if (!std::exchange(has_blank_, true)) {
      std::string line(scanner().line_so_far());
      line += scanner().rest_of_line();
      if (is_numbered_line(line) && consists_of(line, "0123456789 ACGTUNacgtun"))
        fail(fmt::format("{}, {}", numbered_line_message, insist));
      warn_once(warned_of_blank_, "the blanks in this line are read as letters");
    }
    return true;
  }

  void warn_once(bool& warned, std::string_view what) {
    if (std::exchange(warned, true) || !warn_) return;
    warn_(fmt::format("{}: {}, since the file has one word a line; --input-format lines confirms this",
                      scanner().origin().place(scanner().line()), what));
  }

  bool guessed_;
  Warn warn_;
  bool has_blank_ = false, warned_of_comment_ = false, warned_of_blank_ = false;
};

}  // namespace

std::unique_ptr<Parser> lines_parser(Scanner& scanner, Objection objection, bool guessed, Warn warn) {
  return std::make_unique<LinesParser>(scanner, std::move(objection), guessed, std::move(warn));
}

}  // namespace wordrec
