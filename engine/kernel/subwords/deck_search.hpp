#pragma once

#include "wordrec/recover.hpp"

namespace wordrec::kernel {

/// Entry l is the deck of l letters, in lexicographic order.
using Decks = std::vector<std::vector<mpz_class>>;

/// @throws LimitError if so many steps are too many.
void check_steps(std::uint64_t steps, const RecoverLimits& limits);

/// The words of n letters with these decks, in order. If w = a s, then C(s, a u) = C(w, a u) - C(s, u), and
/// the other counts stay. So it tries each first letter, and turns back at a negative count.
/// @pre no count is negative, and each deck adds up to binom(n, l). @throws LimitError
[[nodiscard]] std::vector<Word> search_words(const Decks& decks, std::size_t n, const RecoverLimits& limits);

/// wordrec::recover for patterns in UTF-8, in which each `width` code points are one letter.
[[nodiscard]] std::vector<std::string> recover_spelled(
    std::span<const std::pair<std::string, mpz_class>> deck, std::size_t width, const RecoverLimits& limits);

}  // namespace wordrec::kernel
