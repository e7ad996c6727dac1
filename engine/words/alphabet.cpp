#include <fmt/format.h>

#include <algorithm>

#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "wordrec/error.hpp"
#include "wordrec/word.hpp"
#include "words/letters.hpp"

namespace wordrec {
namespace {

std::u32string distinct_letters(std::string_view text, std::size_t most) {
  std::u32string letters = utf8::decode(text);
  std::ranges::sort(letters);
  letters.erase(std::unique(letters.begin(), letters.end()), letters.end());
  if (letters.size() > most)
    throw LimitError(fmt::format("an alphabet has at most {} letters; use fewer", with_commas(most)));
  letters.shrink_to_fit();
  return letters;
}

template <class L>
std::vector<L> ranks_in(std::u32string_view letters, std::string_view text) {
  std::vector<L> word;
  word.reserve(text.size());
  for (const char32_t letter : utf8::decode(text)) {
    const auto place = static_cast<std::size_t>(std::ranges::lower_bound(letters, letter) - letters.begin());
    if (place == letters.size() || letters[place] != letter) {
      throw InputError(fmt::format("letter {} is {}, expected one of \"{}\"; widen the alphabet",
                                   word.size() + 1, utf8::describe(letter),
                                   utf8::printable(utf8::encode(letters))));
    }
    word.push_back(static_cast<L>(place));
  }
  return word;
}

std::string text_of_ranks(std::u32string_view letters, AnyView word) {
  check_letters(word, letters.size());
  std::string text;
  text.reserve(word.size());
  for (std::size_t at = 0; at < word.size(); ++at) utf8::append(text, letters[word[at]]);
  return text;
}

}  // namespace

Alphabet::Alphabet(std::string_view text) : letters_(distinct_letters(text, max_alphabet_size)) {}
Word Alphabet::encode(std::string_view text) const { return ranks_in<Letter>(letters_, text); }
std::string Alphabet::decode(WordView word) const { return text_of_ranks(letters_, word); }

WideAlphabet::WideAlphabet(std::string_view text)
    : letters_(distinct_letters(text, max_wide_alphabet_size)) {}
WideWord WideAlphabet::encode(std::string_view text) const { return ranks_in<WideLetter>(letters_, text); }
std::string WideAlphabet::decode(WideView word) const { return text_of_ranks(letters_, word); }

}  // namespace wordrec
