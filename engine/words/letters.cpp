#include "words/letters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/text/utf8.hpp"
#include "wordrec/error.hpp"

namespace wordrec {

void refuse_letter(Letter letter, std::size_t alphabet_size) {
  throw UsageError(fmt::format("found letter {}, but the alphabet has only {}", letter, alphabet_size));
}

void check_letters(WordView word, std::size_t alphabet_size) {
  Letter greatest = 0;
  for (const Letter letter : word) greatest = std::max(greatest, letter);
  if (!word.empty()) check_letter(greatest, alphabet_size);
}

std::optional<std::uint32_t> Spelling::find(std::u32string_view written) const {
  std::size_t low = 0;
  for (std::size_t high = size(); low < high;) {
    const std::size_t middle = (low + high) / 2;
    (*this)[middle] < written ? low = middle + 1 : high = middle;
  }
  return low < size() && (*this)[low] == written ? std::optional(static_cast<std::uint32_t>(low))
                                                 : std::nullopt;
}

void append_letters(Text& out, WordView word, Spelling spelling) {
  const std::u32string_view alphabet = spelling.code_points;
  if (spelling.width == 1 && (alphabet.empty() || alphabet.back() < 0x80)) {
    std::array<char, max_alphabet_size> table;
    for (std::size_t letter = 0; letter < alphabet.size(); ++letter)
      table[letter] = static_cast<char>(alphabet[letter]);
    out.resize(out.size() + word.size());
    char* at = out.end() - word.size();
    for (const Letter letter : word) *at++ = table[letter];
    return;
  }
  std::string bytes;
  for (const Letter letter : word) {
    bytes.clear();
    for (const char32_t code_point : spelling[letter]) utf8::append(bytes, code_point);
    append(out, bytes);
  }
}

}  // namespace wordrec
