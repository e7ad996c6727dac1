#pragma once

#include <gmpxx.h>

#include <optional>
#include <vector>

#include "support/memory/memory_claim.hpp"
#include "support/threads/progress_reporter.hpp"
#include "wordrec/word.hpp"

namespace wordrec::kernel {

/// Counts that would take more additions of machine words than this (an hour or so) are refused.
inline constexpr double most_additions = 1e13;
inline constexpr double most_count_bytes = 4.0 * (1 << 30);
inline constexpr std::size_t most_deck_patterns = std::size_t{1} << 22;

/// What a count is estimated to take.
struct CountCost {
  /// Adds that of a piece which is counted after the others.
  void add(CountCost piece) { *this = {additions + piece.additions, std::max(bytes, piece.bytes)}; }
  [[nodiscard]] bool is_allowed() const { return additions <= most_additions && bytes <= most_count_bytes; }

  double additions = 0, bytes = 0;
};
/// From the lengths alone. No count takes more.
[[nodiscard]] CountCost crude_cost(std::size_t word_length, std::size_t pattern_length);
/// For a piece between pinned letters (band.hpp), with the stretch of the word that its embeddings cover.
[[nodiscard]] CountCost cost_of_piece(WordView word, WordView pattern);

/// @throws LimitError if the estimates for a count are past those limits, or past the free memory.
MemoryClaim check_cost(CountCost cost, std::size_t word_length, std::size_t pattern_length);
/// At least log2 binom(n, k). @pre k <= n
[[nodiscard]] double log_binomial(std::size_t n, std::size_t k);

/// wordrec::count_subword with progress. It picks one of the ways below by the pattern's shape.
[[nodiscard]] mpz_class count_subword(WordView word, WordView pattern, ProgressReporter reporter = {});
/// wordrec::deck with progress.
[[nodiscard]] std::vector<mpz_class> deck(WordView word, std::size_t k, std::size_t length,
                                          ProgressReporter reporter = {});
/// k^length. @throws LimitError past most_deck_patterns.
std::size_t deck_size(std::size_t k, std::size_t length);

/// The pattern first^leading middle^inner last^trailing.
struct ThreeRuns {
  Letter first, middle, last;
  std::size_t leading, inner, trailing;

  /// Whether it has the shape 1^a 0 1^t, or its mirror, for a small a.
  [[nodiscard]] bool is_moment() const {
    const std::size_t shorter = std::min(leading, trailing);
    return inner == 1 && leading + trailing > 0 && (shorter == 0 || (first == last && shorter <= 32));
  }
};
/// By closed sums over the outer runs. @pre inner >= 1, and the outer letters differ from the middle one.
[[nodiscard]] mpz_class count_three_runs(WordView word, const ThreeRuns& runs);

/// Entry j counts the first j letters of `pattern` in `word`, for j from 0 to its length.
using PrefixCounts = std::vector<mpz_class>;

/// Row i holds the prefix counts of pattern[i..], for i below `rows`, from Parikh matrices of chunks.
/// @pre 1 <= pattern.size() <= longest_short_pattern
[[nodiscard]] std::vector<PrefixCounts> count_by_matrices(WordView word, WordView pattern, std::size_t rows,
                                                          ProgressReporter reporter);

/// Prefix counts by the recurrence on limb-sliced rows. `deadlines`, unless empty, gives for each letter of
/// the pattern the last place where it can still lead to a whole occurrence. An entry that misses its
/// deadline comes out too small, which is harmless, as nothing can complete it.
[[nodiscard]] PrefixCounts count_by_recurrence(WordView word, WordView pattern,
                                               std::span<const std::size_t> deadlines,
                                               ProgressReporter reporter);

/// The same without deadlines, for a long word and a pattern of up to some hundred letters.
[[nodiscard]] PrefixCounts count_by_rows(WordView word, WordView pattern, ProgressReporter reporter);

/// The whole count by the same recurrence, with little to set up; nothing if the pattern is too long for
/// that.
[[nodiscard]] std::optional<mpz_class> count_in_one_pass(WordView word, WordView pattern);

/// One of `count` nearly equal pieces.
[[nodiscard]] inline WordView piece_of(WordView word, std::size_t index, std::size_t count) {
  const std::size_t begin = word.size() * index / count;
  return word.subspan(begin, word.size() * (index + 1) / count - begin);
}

/// The longest word, up to `most`, in which no pattern of up to `length` letters occurs 2^bits times.
[[nodiscard]] std::size_t longest_safe_chunk(std::size_t length, std::size_t most, std::size_t bits = 64);

}  // namespace wordrec::kernel
