#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace wordrec::utf8 {

inline constexpr char32_t invalid = 0xFFFFFFFF;

char32_t next_past_ascii(std::string_view text, std::size_t& at) noexcept;
/// The code point at `at`, which moves past it; or `invalid`, and `at` moves one byte. Overlong forms and
/// surrogates are invalid. @pre at < text.size()
inline char32_t next(std::string_view text, std::size_t& at) noexcept {
  assert(at < text.size());
  return static_cast<unsigned char>(text[at]) < 0x80 ? static_cast<char32_t>(text[at++])
                                                     : next_past_ascii(text, at);
}

[[nodiscard]] inline bool are_eight_ascii(const char* bytes) noexcept {
  std::uint64_t eight = 0;
  std::memcpy(&eight, bytes, sizeof eight);
  return (eight & 0x8080808080808080) == 0;
}

void append(std::string& text, char32_t code_point);
[[nodiscard]] bool is_valid(std::string_view text) noexcept;
/// @throws InputError on invalid UTF-8.
[[nodiscard]] std::u32string decode(std::string_view text);
[[nodiscard]] std::string encode(std::u32string_view code_points);
/// The text itself if it is UTF-8, else its reading as Latin-1, in which every byte has a meaning.
[[nodiscard]] std::string repair(std::string_view text);

[[nodiscard]] constexpr bool is_control(char32_t c) noexcept { return c < 0x20 || (c >= 0x7F && c < 0xA0); }
[[nodiscard]] constexpr char32_t fold_case(char32_t c) noexcept { return c >= 'a' && c <= 'z' ? c - 32 : c; }

/// A letter for a message: 'N', or U+0007 where it would not show.
[[nodiscard]] std::string describe(char32_t code_point);
/// The same for a letter that may be a token.
[[nodiscard]] std::string describe(std::string_view letter);
/// Users' text for a message: valid UTF-8, without control characters, cut short if it is long.
[[nodiscard]] std::string printable(std::string_view text, std::size_t most_letters = 80);

}  // namespace wordrec::utf8
