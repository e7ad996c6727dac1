#include "io/parser.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "words/text.hpp"
#include "words/utf8.hpp"

namespace wordrec {
namespace {

const kernel::PlainBytes visible = plain_bytes(is_visible);

}  // namespace

Parser::Parser(Scanner& scanner, Objection objection, const std::function<bool(char)>& is_plain)
    : scanner_(scanner), objection_(std::move(objection)), plain_(plain_bytes([&](char c) {
        return is_plain(c) && (c == '\n' || !objection_ || !objection_(static_cast<char32_t>(c)));
      })) {}

std::size_t Parser::read_letters(std::size_t most, Text& out) {
  const std::uint64_t before = letters_;
  const std::uint64_t end = before + most;
  letters_ += scanner_.copy(plain_, most, out);
  while (true) {
    open_ = find_letter();
    if (!open_ || letters_ == end) return letters_ - before;
    const std::size_t copied = scanner_.copy(plain_, end - letters_, out);
    if (copied == 0) copy_rare_letter(out);
    letters_ += std::max<std::size_t>(copied, 1);
  }
}

void Parser::copy_rare_letter(Text& out) {
  const std::string_view text = scanner_.ahead(4);
  std::size_t size = 0;
  const char32_t letter = utf8::next(text, size);
  if (letter == utf8::invalid) {
    fail(fmt::format(
        "found byte 0x{:02X}, which is not UTF-8; convert the file, as with iconv -f LATIN1 -t UTF-8",
        static_cast<unsigned char>(text[0])));
  }
  if (const auto objection = objection_ ? objection_(letter) : std::nullopt)
    fail(fmt::format("letter {}: {}", letters_ + 1, *objection));
  append(out, text.substr(0, size));
  scanner_.take(size);
}

void Parser::read_header_line() {
  scanner_.take(1);
  while (is_blank(scanner_.peek())) scanner_.take(1);
  header_.resize(0);
  const std::size_t simple = scanner_.copy(visible, Lookahead::history, header_);
  if (!scanner_.take_line_end()) scanner_.copy_line(header_);
  id_ = header().substr(0, simple);
  if (simple == header_.size() || is_blank(header_[simple])) return;
  repaired_id_ = utf8::repair(header().substr(0, header().find_first_of(" \t", simple)));
  id_ = repaired_id_;
}

void Parser::set_id(std::uint64_t number) {
  repaired_id_ = std::to_string(number);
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
    } else if (!scanner_.take_line_end()) {
      fail(fmt::format("found '{}', expected {}, or correct --input-format",
                       utf8::printable(scanner_.rest_of_line(), 20), expected));
    }
  }
}

void Parser::fail(std::string_view what) const {
  const std::string message =
      fmt::format("{}: {}{}", scanner_.origin().place(scanner_.line()),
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
