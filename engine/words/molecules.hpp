#pragma once

// Whether a word looks like DNA or protein. That decides warnings only, and never a row.

#include <optional>

#include "words/spelling.hpp"

namespace wordrec {

/// A few letters such as N or X in a sequence. Each makes the word's own alphabet larger, and so its games
/// costlier.
struct StrayLetters {
  std::string_view alphabet;  ///< The name of the one that the other letters belong to.
  char32_t commonest;
  bool has_maps = false;  ///< Then the alphabet must be named as it is before them.
};

/// @pre the word is over its own letters, and not of tuples.
[[nodiscard]] std::optional<StrayLetters> stray_letters_of(const SpelledWord& word);

/// Whether these letters, in either case, are only those of DNA or RNA, or N.
[[nodiscard]] bool are_nucleotides(std::u32string_view letters);

}  // namespace wordrec
