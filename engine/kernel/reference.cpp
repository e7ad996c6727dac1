#include "kernel/reference.hpp"

#include <algorithm>
#include <array>
#include <cassert>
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

bool has_subword(AnyView word, AnyView pattern) {
  return word.visit([&]<class L>(std::span<const L> letters) {
    const std::span<const L> wanted = pattern.as<L>();
    std::size_t matched = 0;
    for (std::size_t at = 0; at < letters.size() && matched < wanted.size(); ++at)
      matched += letters[at] == wanted[matched] ? 1 : 0;
    return matched == wanted.size();
  });
}

bool has_factor(AnyView word, AnyView pattern) {
  if (pattern.empty()) return true;
  if (word.is_wide()) return count_factor(word, pattern) > 0;
  return pattern.size() <= word.size() &&
         memmem(word.narrow().data(), word.size(), pattern.narrow().data(), pattern.size()) != nullptr;
}

std::size_t count_factor(AnyView word, AnyView pattern) {
  if (pattern.empty()) return word.size() + 1;
  std::size_t count = 0;
  for_each_factor(word, pattern, [&](std::size_t /*place*/) { return ++count > 0; });
  return count;
}

void for_each_factor(AnyView word, AnyView pattern, const std::function<bool(std::size_t)>& visit) {
  assert(!pattern.empty());
  if (pattern.size() > word.size()) return;
  std::vector<std::size_t> border(pattern.size() + 1);
  const auto step = [&](std::size_t matched, WideLetter letter) {
    while (matched > 0 && (matched == pattern.size() || pattern[matched] != letter))
      matched = border[matched];
    return pattern[matched] == letter ? matched + 1 : 0;
  };
  for (std::size_t i = 1; i < pattern.size(); ++i) border[i + 1] = step(border[i], pattern[i]);
  std::size_t matched = 0;
  for (std::size_t at = 0; at < word.size(); ++at) {
    matched = step(matched, word[at]);
    if (matched == pattern.size() && !visit(at + 1 - matched)) return;
  }
}

bool round_moments(std::uint64_t t, std::span<const mpz_class> moments, std::uint64_t most,
                   std::span<std::uint32_t> digits) {
  // The p_a times 4^q are the coefficients of (4^q - (1 - 3v)^q) / (1 + v).
  const std::size_t q = moments.size();
  const mpz_class scale = mpz_class(1) << (2 * q);
  std::vector<mpz_class> p{scale - 1};
  mpz_class term = 1;
  for (std::size_t a = 1; a < q; ++a) {
    term = term * -3 * (q + 1 - a) / a;
    p.emplace_back(-term - p.back());
  }
  std::vector<mpz_class> rest(moments.begin(), moments.end());
  mpz_class weight;
  mpz_bin_uiui(weight.get_mpz_t(), t + digits.size() - 1, t);
  for (std::size_t i = 0, j = digits.size() - 1; i < digits.size(); ++i, --j) {
    mpz_class sum = scale * weight / 2;
    for (std::size_t a = 0; a < q; ++a) sum += p[a] * rest[a];
    const mpz_class digit = sum / (scale * weight);
    if (sum < 0 || digit > most) return false;
    most -= digit.get_ui();
    digits[i] = static_cast<std::uint32_t>(digit.get_ui());
    rest[0] -= digit * weight;
    for (std::size_t a = 1; a < q; ++a) rest[a] -= rest[a - 1];
    weight = weight * j / (t + j);
  }
  return std::all_of(rest.begin(), rest.end(), [](const mpz_class& moment) { return moment == 0; });
}

}  // namespace wordrec::reference
