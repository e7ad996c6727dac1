#include "words/letters.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "wordrec/error.hpp"

namespace wordrec {

AnyWord AnyWord::copy_of(AnyView word, bool is_wide) {
  const auto fill = [&](auto copy) {
    word.visit([&](auto letters) {
      std::ranges::transform(letters, copy.begin(),
                             [](auto letter) { return static_cast<LetterOf<decltype(copy)>>(letter); });
    });
    return AnyWord(std::move(copy));
  };
  return is_wide ? fill(WideLetters(word.size())) : fill(Letters(word.size()));
}

void AnyWord::append(WideLetter letter, std::size_t times) {
  const auto extend = [&](auto& word) {
    word.resize(word.size() + times);
    std::fill_n(word.end() - times, times, static_cast<LetterOf<decltype(word)>>(letter));
  };
  is_wide() ? extend(wide_) : extend(narrow_);
}

void refuse_letter(WideLetter letter, std::size_t alphabet_size) {
  throw UsageError(fmt::format("found letter {}, but the alphabet has only {}", letter, alphabet_size));
}

void check_letters(AnyView word, std::size_t alphabet_size) {
  word.visit([&](auto letters) {
    LetterOf<decltype(letters)> greatest = 0;
    for (const auto letter : letters) greatest = std::max(greatest, letter);
    if (!letters.empty()) check_letter(greatest, alphabet_size);
  });
}

}  // namespace wordrec
