#include "kernel/subwords/letter_places.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "kernel/subwords/subword_count.hpp"
#include "support/threads/scopes.hpp"
#include "wordrec/count.hpp"

namespace wordrec::kernel {
namespace {

/// For a pattern that itself has too many letters for the kernels. Each letter of the word then extends few
/// rows.
mpz_class count_sparsely(WideView word, WideView pattern, std::size_t k, ProgressReporter reporter) {
  std::vector<std::vector<std::size_t>> rows_of(k);
  for (std::size_t row = pattern.size(); row > 0; --row) rows_of[pattern[row - 1]].push_back(row);
  double additions = 0;
  for (const std::uint32_t letter : word) additions += static_cast<double>(rows_of[letter].size());
  const double limbs = 1 + log_binomial(word.size(), pattern.size()) / 64;
  const MemoryClaim claim = check_cost(additions * limbs / 2, 8 * limbs * static_cast<double>(pattern.size()),
                                       word.size(), pattern.size());

  PrefixCounts counts(pattern.size() + 1);
  counts[0] = 1;
  for (std::size_t at = 0; at < word.size(); ++at) {
    for (const std::size_t row : rows_of[word[at]]) counts[row] += counts[row - 1];
    if (at % 64 == 63) reporter.advance(share_of(64, word.size()));
  }
  return counts.back();
}

}  // namespace

LetterPlaces::LetterPlaces(AnyView word, std::size_t k) : word_(word), starts_(k + 2), places_(word.size()) {
  // Each start is two entries late at first, and one entry late while it serves as the cursor of its letter.
  word.visit([&](auto letters) {
    for (const auto letter : letters) ++starts_[letter + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    std::uint32_t* const cursors = starts_.data() + 1;
    std::uint32_t* const places = places_.data();
    for (std::uint32_t place = 0; place < letters.size(); ++place) places[cursors[letters[place]]++] = place;
  });
}

RawBuffer<std::uint32_t> LetterPlaces::places_of(WideView letters) const {
  if (letters.size() == 1) return RawBuffer<std::uint32_t>::copy_of(of(letters[0]));
  stop_if_cancelled();
  const RawBuffer<std::uint32_t> first = places_of(letters.first(letters.size() / 2));
  const RawBuffer<std::uint32_t> second = places_of(letters.subspan(letters.size() / 2));
  RawBuffer<std::uint32_t> both(first.size() + second.size());
  std::merge(first.begin(), first.end(), second.begin(), second.end(), both.begin());
  return both;
}

mpz_class LetterPlaces::count(WideView pattern, ProgressReporter reporter) const {
  if (pattern.empty()) return 1;
  std::vector<std::uint32_t> letters(pattern.begin(), pattern.end());
  std::sort(letters.begin(), letters.end());
  letters.erase(std::unique(letters.begin(), letters.end()), letters.end());
  const auto rank_of = [&](std::uint32_t letter) {
    return static_cast<std::uint32_t>(std::lower_bound(letters.begin(), letters.end(), letter) -
                                      letters.begin());
  };

  RawBuffer<std::uint32_t> projection = places_of(letters);
  if (projection.size() < pattern.size()) return 0;
  for (std::uint32_t& place : projection) place = rank_of(word_[place]);
  std::vector<std::uint32_t> ranks(pattern.size());
  std::transform(pattern.begin(), pattern.end(), ranks.begin(), rank_of);
  if (letters.size() > max_alphabet_size)
    return count_sparsely(projection.view(), ranks, letters.size(), reporter);
  const Word narrow(projection.begin(), projection.end());
  projection = {};
  return count_subword(narrow, Word(ranks.begin(), ranks.end()), reporter);
}

}  // namespace wordrec::kernel

mpz_class wordrec::count_wide_subword(WideView word, WideView pattern) {
  const CallScope call;
  if (word.size() > max_word_length)
    throw LimitError(fmt::format("a word has at most {} letters; cut it into windows", max_word_length));
  std::size_t k = 0;
  for (const WideView letters : {word, pattern}) {
    check_letters(letters, max_wide_alphabet_size);
    if (!letters.empty()) k = std::max<std::size_t>(k, std::ranges::max(letters) + 1);
  }
  return kernel::LetterPlaces(word, k).count(pattern);
}
