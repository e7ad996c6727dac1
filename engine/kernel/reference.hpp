#pragma once

// The definitions themselves, as plain twins of the fast paths. They share no code with them.

#include <gmpxx.h>
#include <functional>

#include "words/letters.hpp"

namespace wordrec::reference {

/// The textbook recurrence on GMP integers, with a list of the pattern's places for each letter.
[[nodiscard]] mpz_class count_subword(WordView word, WordView pattern);
/// These take two words of one width.
[[nodiscard]] bool has_subword(AnyView word, AnyView pattern);
/// Calls visit(place) for each occurrence of a factor, until it returns false, by Knuth, Morris and Pratt.
/// @pre the pattern is not empty.
void for_each_factor(AnyView word, AnyView pattern, const std::function<bool(std::size_t)>& visit);
[[nodiscard]] bool has_factor(AnyView word, AnyView pattern);
/// Occurrences may overlap, and the empty factor occurs |word| + 1 times. Knuth-Morris-Pratt.
[[nodiscard]] std::size_t count_factor(AnyView word, AnyView pattern);

/// The twin of kernel::round_moments, on exact numbers and one digit at a time. Quadratic.
[[nodiscard]] bool round_moments(std::uint64_t t, std::span<const mpz_class> moments, std::uint64_t most,
                                 std::span<std::uint32_t> digits);

}  // namespace wordrec::reference
