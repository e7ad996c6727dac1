#pragma once

#include <map>

#include "results/rows/results.hpp"
#include "support/numbers/integer_math.hpp"

namespace wordrec {

/// Sixteen bins to an octave. A bin shows as its least length.
[[nodiscard]] std::uint64_t fine_bin(std::uint64_t length);

/// The words of one strategy that took the most queries per letter, beside others of like length. Short words
/// take more queries per letter than long ones, so without that the list would only show the shortest.
class CostliestWords {
 public:
  static constexpr std::size_t kept = 5;

  struct Word {
    std::string file, id;
    std::uint64_t record, length, alphabet_size, queries;
    /// The queries per letter of all words that are up to a fifth or so longer or shorter, if there are a
    /// few.
    std::optional<double> usual = std::nullopt;

    [[nodiscard]] double per_letter() const {
      return static_cast<double>(queries) / static_cast<double>(length);
    }
  };

  /// Generated words are only like those of their own alphabet size.
  void add(const Result& result, const Setting& setting);
  void add(const CostliestWords& other);
  /// By how far they exceed what is usual. Those without enough like words come last.
  [[nodiscard]] std::vector<Word> ranked() const;

 private:
  struct Bin {
    std::uint64_t words = 0;
    Uint128 queries = 0, letters = 0;
    std::vector<Word> costliest;
  };

  static void keep_if_costly(std::vector<Word>& words, const Word& word);

  /// By the alphabet size or 0, and the length.
  std::map<std::pair<std::uint64_t, std::uint64_t>, Bin> bins_;
};

}  // namespace wordrec
