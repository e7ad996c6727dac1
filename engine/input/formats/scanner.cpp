#include "input/formats/scanner.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace wordrec {
namespace {

const kernel::ByteSet within_line = byte_set([](char c) { return c != '\n' && c != '\r'; });

constexpr std::size_t most_line_bytes = std::size_t{1} << 31;

std::uint64_t lines_before(const std::string& path, std::uint64_t offset) {
  Scanner scanner(raw_source(File::open_input(path)), {path});
  while (scanner.offset() < offset && scanner.peek() != Scanner::end_of_text) scanner.skip_line();
  return scanner.line() - 1;
}

}  // namespace

kernel::ByteSet byte_set(const std::function<bool(char)>& is_allowed) {
  kernel::ByteSet allowed{};
  for (unsigned c = 0; c < 128; ++c) {
    if (is_allowed(static_cast<char>(c))) allowed.rows[c % 16] |= static_cast<std::uint8_t>(1U << (c / 16));
  }
  return allowed;
}

std::string Origin::place(std::uint64_t line) const {
  return fmt::format("{}:{}", shown_name(name), line + (start == 0 ? 0 : lines_before(path, start)));
}

bool Scanner::take_rare_line_end() {
  const std::string_view text = input_.ahead(byte_order_mark.size());
  if (text.starts_with('\r')) {
    input_.take(text.starts_with("\r\n") ? 2 : 1);
    ++line_;
  } else if (text.starts_with(byte_order_mark)) {
    input_.take(byte_order_mark.size());
  } else if (text == "\x1A") {  // The end-of-file mark of DOS.
    input_.take(1);
  } else {
    return false;
  }
  line_start_ = input_.offset();
  return true;
}

void Scanner::copy_line(Text& out) {
  const std::size_t start = out.size();
  while (true) {
    copy(within_line, most_line_bytes, out);
    if (take_line_end() || peek() == end_of_text) return;
    if (out.size() - start >= most_line_bytes) {
      throw InputError(
          fmt::format("{}: this line has over 2 GiB; check the file's line ends", origin_.place(line_)));
    }
    out.push_back(static_cast<char>(peek()));
    input_.take(1);
  }
}

void Scanner::copy_long_line(Text& out, bool marks_end_it) {
  for (const std::size_t start = out.size();; input_.take(1)) {
    copy(within_line, SIZE_MAX, out);
    const bool is_letter =
        !marks_end_it && out.size() > start && ahead(byte_order_mark.size()).starts_with(byte_order_mark);
    if (!is_letter && (take_line_end() || peek() == end_of_text)) return;
    out.push_back(static_cast<char>(peek()));
  }
}

void Scanner::skip_line() {
  constexpr std::size_t step = 1 << 16;
  while (!take_line_end() && peek() != end_of_text) {
    skipped_.resize(0);
    if (copy(within_line, step, skipped_) == 0) input_.take(1);
  }
}

std::string_view Scanner::line_so_far() const {
  std::string_view text = input_.behind();
  text.remove_prefix(text.size() -
                     std::min({text.size(), Lookahead::history, input_.offset() - line_start_}));
  return text.substr(text.rfind('\n') + 1);
}

std::string_view Scanner::rest_of_line() {
  const std::string_view text = input_.ahead(Lookahead::history).substr(0, Lookahead::history);
  return text.substr(0, std::min(text.find_first_of("\r\n"), text.find(byte_order_mark)));
}

void Scanner::look_for_corruption() {
  constexpr std::uint64_t most_bytes = 64 << 20;
  for (const std::uint64_t end = offset() + most_bytes;
       !input_.is_verbatim() && offset() < end && peek() != end_of_text;) {
    input_.take(input_.ahead().size());
  }
}

}  // namespace wordrec
