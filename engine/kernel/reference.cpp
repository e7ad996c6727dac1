#include "kernel/reference.hpp"

#include <array>
#include <cstring>
#include <vector>

namespace wordrec::reference {

mpz_class count_subword(WordView word, WordView pattern) {
  std::array<std::vector<std::size_t>, max_alphabet_size> places;
  for (std::size_t j = pattern.size(); j > 0; --j) places[pattern[j - 1]].push_back(j);
  std::vector<mpz_class> counts(pattern.size() + 1);
  counts[0] = 1;
  for (const Letter letter : word) {
    for (const std::size_t j : places[letter]) counts[j] += counts[j - 1];
  }
  return counts.back();
}

bool has_subword(WordView word, WordView pattern) {
  std::size_t matched = 0;
  for (std::size_t at = 0; at < word.size() && matched < pattern.size(); ++at) {
    matched += word[at] == pattern[matched] ? 1 : 0;
  }
  return matched == pattern.size();
}

bool has_factor(WordView word, WordView pattern) {
  if (pattern.empty()) return true;
  return pattern.size() <= word.size() &&
         memmem(word.data(), word.size(), pattern.data(), pattern.size()) != nullptr;
}

std::size_t count_factor(WordView word, WordView pattern) {
  if (pattern.empty()) return word.size() + 1;
  if (pattern.size() > word.size()) return 0;
  std::vector<std::size_t> border(pattern.size() + 1);
  const auto step = [&](std::size_t matched, Letter letter) {
    while (matched > 0 && (matched == pattern.size() || pattern[matched] != letter))
      matched = border[matched];
    return pattern[matched] == letter ? matched + 1 : 0;
  };
  for (std::size_t i = 1; i < pattern.size(); ++i) border[i + 1] = step(border[i], pattern[i]);
  std::size_t count = 0;
  std::size_t matched = 0;
  for (const Letter letter : word) {
    matched = step(matched, letter);
    count += matched == pattern.size() ? 1 : 0;
  }
  return count;
}

}  // namespace wordrec::reference
