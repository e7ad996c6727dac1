#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <vector>

#include "wordrec/word.hpp"

namespace wordrec {

/// C(word, pattern): the number of occurrences of `pattern` as a scattered subword of `word`.
/// The empty pattern occurs once.
/// @throws LimitError at once if the count would take more than about 10^13 machine additions or 4 GiB.
/// @par Threads  Spreads a long word over the current oneTBB arena. Calls may run concurrently.
/// @par Example  C(abbab, ab) = 4.
[[nodiscard]] mpz_class count_subword(WordView word, WordView pattern);
/// The same for letters below 2^20. @throws UsageError for any other.
[[nodiscard]] mpz_class count_wide_subword(WideView word, WideView pattern);

/// The counts of all k^L patterns of L letters, in lexicographic order.
/// @throws LimitError at once past 2^22 patterns or about 10^13 machine additions; UsageError if a letter
///         of `word` is not below `alphabet_size`.
/// @par Threads  As count_subword.
/// @par Example  The deck of abbab for L = 2 is {1, 4, 2, 3}, for aa, ab, ba and bb.
[[nodiscard]] std::vector<mpz_class> deck(WordView word, std::size_t alphabet_size,
                                          std::size_t pattern_length);

}  // namespace wordrec
