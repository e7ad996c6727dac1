#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "words/letters.hpp"

namespace wordrec {

enum class Family : std::uint8_t {
  random,
  biased,
  markov,
  periodic,
  long_blocks,
  fibonacci,
  thue_morse,
  de_bruijn,
  all
};
inline constexpr std::array<std::string_view, 9> family_names{
    "random", "biased", "markov", "periodic", "long-blocks", "fibonacci", "thue-morse", "de-bruijn", "all"};

struct FamilyOptions {
  std::uint64_t seed = 1;
  /// biased: the chance of the first letter. markov: the chance that a letter repeats.
  double bias = 0.9;
  std::size_t period = 7;
};

/// The words of one family, alphabet size and length.
struct WordKind {
  Family family;
  std::size_t k, n;
};

/// Word `index` of its kind, from 0. It depends on nothing but the arguments.
[[nodiscard]] AnyWord generate_word(const WordKind& kind, const FamilyOptions& options, std::uint64_t index);

/// k^n. @throws LimitError past 2^32.
[[nodiscard]] std::uint64_t count_all_words(std::size_t k, std::size_t n);

/// The k letters of generated words, in code-point order. FASTA carries each unchanged.
[[nodiscard]] std::u32string_view generated_letters(std::size_t k);

}  // namespace wordrec
