#include <fmt/format.h>

#include <algorithm>

#include "support/text/utf8.hpp"
#include "wordrec/error.hpp"
#include "wordrec/word.hpp"
#include "words/letters.hpp"

namespace wordrec {

Alphabet::Alphabet(std::string_view text) {
  for (const char32_t letter : utf8::decode(text)) {
    const auto place = std::lower_bound(letters_.begin(), letters_.end(), letter);
    if (place != letters_.end() && *place == letter) continue;
    if (letters_.size() == max_alphabet_size) {
      throw LimitError(fmt::format("an alphabet has at most {} letters; use fewer", max_alphabet_size));
    }
    letters_.insert(place, letter);
  }
}

Word Alphabet::encode(std::string_view text) const {
  Word word;
  word.reserve(text.size());
  for (const char32_t letter : utf8::decode(text)) {
    const auto place = std::lower_bound(letters_.begin(), letters_.end(), letter);
    if (place == letters_.end() || *place != letter) {
      throw InputError(fmt::format("letter {} is {}, expected one of \"{}\"; widen the alphabet",
                                   word.size() + 1, utf8::describe(letter),
                                   utf8::printable(utf8::encode(letters_))));
    }
    word.push_back(static_cast<Letter>(place - letters_.begin()));
  }
  return word;
}

std::string Alphabet::decode(WordView word) const {
  std::string text;
  text.reserve(word.size());
  for (const Letter letter : word) {
    check_letter(letter, size());
    utf8::append(text, letters_[letter]);
  }
  return text;
}

}  // namespace wordrec
