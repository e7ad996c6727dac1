#include "input/formats/parser.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

const kernel::ByteSet visible = byte_set(is_visible);

kernel::ByteSet accepted(const Parser::CharTest& test, const LetterCheck& letter_check) {
  return byte_set([&](char c) {
    return test(c) && (c == '\n' || !letter_check || !letter_check(static_cast<char32_t>(c)));
  });
}

/// The first word of a header that is UTF-8.
std::string first_word(std::string_view header) {
  std::u32string letters = utf8::decode(header);
  const auto begin = std::find_if_not(letters.begin(), letters.end(), is_unicode_space);
  return utf8::encode(std::u32string(begin, std::find_if(begin, letters.end(), is_unicode_space)));
}

}  // namespace

Parser::Parser(Scanner& scanner, LetterRules rules, const CharTest& is_allowed, const CharTest& is_letter)
    : scanner_(scanner),
      rules_(std::move(rules)),
      unremarkable_(accepted(is_allowed, rules_.letter_check)),
      letters_in_line_(accepted(is_letter, rules_.letter_check)) {}

std::size_t Parser::read_letters(std::size_t most, Text& out) {
  const std::uint64_t before = letters_;
  const std::uint64_t end = before + most;
  letters_ += scanner_.copy(unremarkable_, most, out);
  while (true) {
    open_ = find_letter();
    if (!open_) findings_.note_record(letters_);
    if (!open_ || letters_ == end) return letters_ - before;
    std::size_t copied = scanner_.copy(unremarkable_, end - letters_, out);
    if (copied == 0) copied = scanner_.copy(letters_in_line_, end - letters_, out);
    if (copied == 0) copy_rare_letter(out);
    letters_ += std::max<std::size_t>(copied, 1);
  }
}

bool Parser::is_in_binary_data(std::string_view line) {
  return looks_binary(line.substr(0, sample_bytes)) ||
         looks_binary(scanner_.ahead(sample_bytes).substr(0, sample_bytes));
}

std::string_view Parser::take_code_point(char32_t& letter) {
  const std::string_view text = scanner_.ahead(4);
  std::size_t size = 0;
  letter = utf8::next(text, size);
  if (letter == utf8::invalid) {
    const auto byte = static_cast<unsigned char>(text[0]);
    if (is_in_binary_data(scanner_.line_so_far())) fail(binary_message());
    fail(
        fmt::format("found byte 0x{:02X}, which is not UTF-8; convert the file, as with iconv -f LATIN1 -t "
                    "UTF-8, or take each byte as a letter with {}",
                    byte, option("input-format", "bytes")));
  }
  scanner_.take(size);
  return text.substr(0, size);
}

void Parser::check_letter(char32_t letter, std::uint64_t place) const {
  if (const auto complaint = rules_.letter_check ? rules_.letter_check(letter) : std::nullopt)
    fail(fmt::format("letter {}: {}", place, *complaint));
}

void Parser::copy_rare_letter(Text& out) {
  char32_t letter = 0;
  const std::string_view bytes = take_code_point(letter);
  check_letter(letter, letters_ + 1);
  if (is_typography(letter) && !trusts_letters_ && rules_.expected.find(letter) == std::u32string::npos)
    suspect(Oddity::typography, bytes);
  append(out, bytes);
}

void Parser::read_header_line() {
  scanner_.take(1);
  while (is_blank(scanner_.peek())) scanner_.take(1);
  header_.resize(0);
  const std::size_t simple = scanner_.copy(visible, Lookahead::history, header_);
  if (!scanner_.take_line_end()) scanner_.copy_line(header_);
  id_ = header().substr(0, simple);
  if (simple == header_.size() || is_blank(header_[simple])) return;
  repaired_id_ = first_word(utf8::repair(header().substr(0, header().find_first_of(" \t", simple))));
  id_ = repaired_id_;
}

void Parser::set_id(std::string id) {
  repaired_id_ = std::move(id);
  id_ = repaired_id_;
}

bool Parser::find_header(char mark, std::string_view expected) {
  while (true) {
    const int next = scanner_.peek();
    if (next == mark || next == Scanner::end_of_text) return next == mark;
    if (is_blank(next)) {
      scanner_.take(1);
    } else if (next == ';' || next == '#') {
      scanner_.skip_line();
    } else if (next == '\0') {
      pass_nuls();
    } else if (next == '-' && mark == '@' && scanner_.rest_of_line() == "--") {
      suspect(Oddity::grep_separator, "--");
      scanner_.skip_line();
    } else if (!scanner_.take_line_end()) {
      fail(fmt::format("found '{}', expected {}, or correct {}", utf8::printable(scanner_.rest_of_line(), 20),
                       expected, option("input-format")));
    }
  }
}

void Parser::pass_nuls() {
  std::size_t count = 0;
  for (; scanner_.peek() == '\0'; ++count) scanner_.take(1);
  if (count > 1) suspect(Oddity::nul_run, "");
}

std::optional<std::string_view> Parser::unexamined_line() {
  if (std::exchange(examined_line_, scanner_.line()) == scanner_.line()) return std::nullopt;
  examined_ = scanner_.line_so_far();
  examined_ += scanner_.rest_of_line();
  return examined_;
}

void Parser::fail_at(std::uint64_t line, std::string_view what) const {
  const std::string message =
      fmt::format("{}: {}{}", scanner_.origin().place(line),
                  open_ ? fmt::format("record '{}': ", utf8::printable(id_)) : "", what);
  scanner_.look_for_corruption();
  throw InputError(message);
}

bool is_numbered_line(std::string_view line) {
  if (line.find_first_of(decimal_digits) == std::string_view::npos) return false;
  std::vector<std::string_view> parts = tokens(line, blanks);
  const auto is_number = [](std::string_view part) { return consists_of(part, decimal_digits); };
  const auto numbers = std::count_if(parts.begin(), parts.end(), is_number);
  const auto at_ends = (is_number(parts.front()) ? 1 : 0) + (is_number(parts.back()) ? 1 : 0);
  std::erase_if(parts, is_number);
  return numbers > 0 && numbers == at_ends && !parts.empty() &&
         std::none_of(parts.begin(), parts.end(), [](std::string_view part) {
           return part.find_first_of(decimal_digits) != std::string_view::npos;
         });
}

}  // namespace wordrec
