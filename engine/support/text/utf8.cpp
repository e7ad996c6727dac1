#include "support/text/utf8.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdint>

#include "wordrec/error.hpp"

namespace wordrec::utf8 {

char32_t next_past_ascii(std::string_view text, std::size_t& at) noexcept {
  const auto lead = static_cast<unsigned char>(text[at++]);
  if (lead < 0xC2 || lead > 0xF4) return invalid;
  const std::size_t more = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
  if (text.size() - at < more) return invalid;
  char32_t code_point = lead & (0x3FU >> more);
  for (std::size_t i = 0; i < more; ++i) {
    const auto byte = static_cast<unsigned char>(text[at + i]);
    if ((byte & 0xC0) != 0x80) return invalid;
    code_point = code_point << 6 | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 4> least{0, 0x80, 0x800, 0x10000};
  if (code_point < least[more] || code_point > 0x10FFFF || (code_point >> 11) == 0x1B) return invalid;
  at += more;
  return code_point;
}

void append(std::string& text, char32_t code_point) {
  if (code_point < 0x80) {
    text += static_cast<char>(code_point);
    return;
  }
  const int more = code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80U >> more) | (code_point >> (6 * more)));
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((code_point >> (6 * i)) & 0x3F));
}

bool is_valid(std::string_view text) noexcept {
  for (std::size_t at = 0; at < text.size();) {
    if (next(text, at) == invalid) return false;
  }
  return true;
}

std::u32string decode(std::string_view text) {
  std::u32string code_points;
  for (std::size_t at = 0; at < text.size();) {
    code_points += next(text, at);
    if (code_points.back() == invalid) {
      throw InputError(
          fmt::format("byte {} of '{}' is not UTF-8; convert the text to UTF-8", at, printable(text)));
    }
  }
  return code_points;
}

std::string encode(std::u32string_view code_points) {
  std::string text;
  for (const char32_t code_point : code_points) append(text, code_point);
  return text;
}

std::string repair(std::string_view text) {
  if (is_valid(text)) return std::string(text);
  std::string repaired;
  for (const char byte : text) append(repaired, static_cast<unsigned char>(byte));
  return repaired;
}

std::string describe(char32_t code_point) {
  const auto number = static_cast<std::uint32_t>(code_point);
  if (is_control(code_point)) return fmt::format("U+{:04X}", number);
  const std::string letter = encode({&code_point, 1});
  return code_point < 0x80 ? fmt::format("'{}'", letter) : fmt::format("'{}' (U+{:04X})", letter, number);
}

std::string describe(std::string_view letter) {
  const std::u32string code_points = decode(repair(letter));
  return code_points.size() == 1 ? describe(code_points[0]) : fmt::format("'{}'", printable(letter, 40));
}

std::string printable(std::string_view text, std::size_t most_letters) {
  std::string shown;
  std::size_t at = 0;
  for (std::size_t letters = 0; at < text.size() && letters < most_letters; ++letters) {
    char32_t code_point = next(text, at);
    if (code_point == invalid) code_point = static_cast<unsigned char>(text[at - 1]);
    if (is_control(code_point)) {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned>(code_point));
    } else {
      append(shown, code_point);
    }
  }
  return at < text.size() ? shown + "..." : shown;
}

}  // namespace wordrec::utf8
