#pragma once

#include <gtest/gtest.h>

#include <string>

#include "kernel/simd/dispatch.hpp"
#include "support/numbers/random.hpp"
#include "words/families.hpp"

namespace wordrec::test {

inline Word as_word(const Letters& letters) { return {letters.begin(), letters.end()}; }
inline Word as_word(const AnyWord& word) { return as_vector<Letter>(word.view()); }

inline Letters family_letters(const WordKind& kind, std::uint64_t index = 0) {
  return Letters::copy_of(generate_word(kind, {}, index).view().narrow());
}

inline Word family_word(Family family, std::size_t k, std::size_t n, std::uint64_t index = 0) {
  return as_word(generate_word({family, k, n}, {}, index));
}

inline WideWord wide_word(Family family, std::size_t k, std::size_t n, std::uint64_t index = 0) {
  return as_vector<WideLetter>(generate_word({family, k, n}, {}, index).view());
}

inline mpz_class textbook_count(WideView word, WideView pattern) {
  std::vector<mpz_class> counts(pattern.size() + 1);
  counts[0] = 1;
  // As pointers, since the tests are not optimised.
  const WideLetter* const letters = pattern.data();
  for (const WideLetter letter : word) {
    for (std::size_t row = pattern.size(); row > 0; --row) {
      if (letters[row - 1] == letter) counts[row] += counts[row - 1];
    }
  }
  return counts.back();
}

inline Word random_word(Random& random, std::size_t k, std::size_t n) {
  return family_word(Family::random, k, n, random.next());
}

/// "0110" as {0, 1, 1, 0}, and back.
inline Word digits(std::string_view text) {
  Word word;
  for (const char digit : text) word.push_back(static_cast<Letter>(digit - '0'));
  return word;
}
inline std::string shown(WordView word) {
  std::string text;
  for (const Letter letter : word.first(std::min<std::size_t>(word.size(), 400)))
    text += static_cast<char>('0' + letter % 75);
  return text;
}

inline Word repeated(const Word& unit, std::size_t times) {
  Word word;
  for (std::size_t i = 0; i < times; ++i) word.insert(word.end(), unit.begin(), unit.end());
  return word;
}
inline Word operator+(Word first, const Word& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// Runs `check` under each instruction set that this processor has.
template <class Check>
void for_each_instruction_set(const Check& check) {
  const kernel::Kernels& before = kernel::active();
  for (const kernel::Kernels* kernels : kernel::supported()) {
    SCOPED_TRACE(kernels->name);
    kernel::activate(*kernels);
    check();
  }
  kernel::activate(before);
}

}  // namespace wordrec::test
