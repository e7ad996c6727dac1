#include <fmt/format.h>

#include "io/parser.hpp"
#include "words/text.hpp"
#include "words/utf8.hpp"

namespace wordrec {
namespace {

/// What word processors and web pages leave between letters.
bool is_wide_blank(char32_t c) {
  return c == 0xA0 || c == 0xAD || (c >= 0x2000 && c <= 0x200F) || c == 0x2028 || c == 0x2029 ||
         c == 0x202F || c == 0x2060 || c == 0x3000;
}

class FastaParser final : public Parser {
 public:
  FastaParser(Scanner& scanner, Objection objection)
      : Parser(scanner, std::move(objection), [](char c) {
          return c == '\n' || (is_visible(c) && c != '>' && c != ';' && c != '#' && c != '@');
        }) {}

  bool find_record() override { return find_header('>', "a FASTA header ('>'); add one"); }

 private:
  void read_header() override { read_header_line(); }

  bool find_letter() override {
    while (true) {
      const int next = scanner().peek();
      if (next == Scanner::end_of_text || (next == '>' && scanner().at_line_start())) return false;
      if (!scanner().take_line_end() && !pass_other_than_letter(next)) return true;
    }
  }

  bool pass_other_than_letter(int next) {
    if (next == '>')
      fail(
          "found '>' inside a sequence line, as when files are joined without a final newline; start the "
          "header on a line of its own");
    if (next == ';' || next == '#') return pass_comment();
    if (next == '@' && scanner().at_line_start() &&
        starts_like_fastq(scanner().ahead(4096).substr(0, 4096))) {
      fail("a FASTQ record starts inside this FASTA file; give the two formats as separate files");
    }
    if (is_visible(next)) return false;
    std::size_t size = 0;
    const char32_t letter = utf8::next(scanner().ahead(4), size);
    if (is_blank(next) || is_wide_blank(letter)) {
      refuse_numbered_line();
      scanner().take(size);
      return true;
    }
    if (utf8::is_control(letter)) {
      fail(fmt::format("found the control character {} in a sequence; the file is damaged, or is not text",
                       utf8::describe(letter)));
    }
    return false;
  }

  bool pass_comment() {
    const std::string_view before = scanner().line_so_far();
    if (consists_of(before, blanks)) {
      scanner().skip_line();
      return true;
    }
    if (is_blank(before.back()))
      fail(
          "this may be a comment or letters; put a comment on a line of its own, or remove the blank before "
          "it");
    return false;
  }

  void refuse_numbered_line() {
    if (std::exchange(checked_line_, scanner().line()) == scanner().line()) return;
    std::string line(scanner().line_so_far());
    line += scanner().rest_of_line();
    if (is_numbered_line(line)) fail(numbered_line_message);
  }

  std::uint64_t checked_line_ = 0;
};

}  // namespace

std::unique_ptr<Parser> fasta_parser(Scanner& scanner, Objection objection) {
  return std::make_unique<FastaParser>(scanner, std::move(objection));
}

}  // namespace wordrec
