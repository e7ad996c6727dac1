#pragma once

// Games and words as text for people.

#include "wordrec/oracle.hpp"

namespace wordrec {

/// How to write the letters of a word.
struct LetterTexts {
  std::vector<std::string> texts;  ///< In UTF-8, by rank.
  /// Tokens get blanks between them. So do all letters if one of them is not a single character.
  bool are_tokens = false;
};

/// One query of a game, as a QueryObserver sees it.
struct GameStep {
  std::string phase;
  WideWord query;
  mpz_class answer;
};

/// The table that `wordrec play` writes. @throws UsageError if a letter has no text.
[[nodiscard]] std::string transcript(const std::vector<GameStep>& steps, const LetterTexts& letters);

/// Says where two words first differ, and shows both around that place.
/// @throws UsageError if a letter of the hidden word has no text.
[[nodiscard]] std::string first_difference(WideView hidden, WideView returned, const LetterTexts& letters);

}  // namespace wordrec
