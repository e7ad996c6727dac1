#pragma once

// Where a hunt for costly words starts, and how it moves on.

#include "support/numbers/random.hpp"
#include "words/letters.hpp"

namespace wordrec {

/// A word of some family, or of stretches that each favour letters of their own. The first few numbers give
/// each family once.
[[nodiscard]] WideWord starting_word(std::size_t k, std::size_t n, std::uint64_t number, Random& random);

/// Makes a small change, or now and then a large one. @pre the word has two letters or more.
void mutate(WideWord& word, std::size_t k, Random& random);

}  // namespace wordrec
