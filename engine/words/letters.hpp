#pragma once

#include "support/memory/buffer.hpp"
#include "wordrec/word.hpp"

namespace wordrec {

/// A word that the vector kernels can take, since it has slack after it.
using Letters = Buffer<Letter>;

[[nodiscard]] inline bool same_word(WordView first, WordView second) noexcept {
  return first.size() == second.size() &&
         (first.empty() || std::memcmp(first.data(), second.data(), first.size()) == 0);
}

/// @throws UsageError
[[noreturn]] void refuse_letter(Letter letter, std::size_t alphabet_size);

/// @throws UsageError unless the letter, or each letter of the word, is below `alphabet_size`.
inline void check_letter(Letter letter, std::size_t alphabet_size) {
  if (rarely(letter >= alphabet_size)) refuse_letter(letter, alphabet_size);
}
void check_letters(WordView word, std::size_t alphabet_size);

/// Appends the word in UTF-8.
void append_letters(Text& out, WordView word, std::u32string_view alphabet);

}  // namespace wordrec
