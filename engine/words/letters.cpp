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

void append_letters(Text& out, WordView word, std::u32string_view alphabet) {
  if (alphabet.empty() || alphabet.back() < 0x80) {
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
    utf8::append(bytes, alphabet[letter]);
    append(out, bytes);
  }
}

}  // namespace wordrec
