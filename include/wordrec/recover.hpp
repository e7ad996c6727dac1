#pragma once

// Kalashnik's problem: from the counts of all patterns of one length, back to the words that have them.

#include <gmpxx.h>

#include "wordrec/batch.hpp"
#include "wordrec/word.hpp"

namespace wordrec {

/// A search that passes either limit ends with a LimitError, and gives no word.
struct RecoverLimits {
  /// A step tries one letter after a prefix, and costs about k^(L-1) subtractions.
  std::uint64_t max_steps = 10'000'000;
  std::uint64_t max_words = 10'000;
};

/// Every word with this deck, in lexicographic order. `deck` is as from wordrec::deck().
/// @throws InputError if the deck is incomplete, fits no word, or is all zero and so hides the length.
/// @par Threads  Spreads a long search over the current oneTBB arena. The outcome does not depend on that.
/// @par Example  The deck {1, 2, 2, 1}, for k = L = 2, gives 0110 and 1001.
[[nodiscard]] std::vector<Word> recover(std::span<const mpz_class> deck, std::size_t alphabet_size,
                                        std::size_t pattern_length, const RecoverLimits& limits = {});

/// The same for patterns in UTF-8, in any order. The alphabet is that of their letters.
[[nodiscard]] std::vector<std::string> recover(std::span<const std::pair<std::string, mpz_class>> deck,
                                               const RecoverLimits& limits = {});

/// What became of one deck of a table.
struct RecoveredDeck {
  std::string id, map;
  std::vector<std::string> words;
  /// If it is not empty, there are no words, and this says where and why.
  std::string problem;
  /// If the deck is one of tuples. The words spell them out.
  std::optional<std::uint64_t> tuple = std::nullopt;
};

/// Recovers each deck of a table that `wordrec count --deck` wrote, many at a time, and hands them over in
/// order once the table has ended. Its rows may have been sorted.
/// @throws InputError if the table is damaged or of another kind; Cancelled.
void recover_table(const std::string& path, const RecoverLimits& limits,
                   const std::function<void(const RecoveredDeck&)>& on_deck, const Control& control = {});

}  // namespace wordrec
