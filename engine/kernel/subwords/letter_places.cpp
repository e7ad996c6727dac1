#include "kernel/subwords/letter_places.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "kernel/numbers/product.hpp"
#include "kernel/subwords/band.hpp"
#include "kernel/subwords/subword_count.hpp"
#include "support/numbers/share.hpp"
#include "support/threads/scopes.hpp"
#include "wordrec/count.hpp"

namespace wordrec::kernel {
namespace {

/// That of count_sparsely for the rows from `begin` to before `end`.
CountCost cost_in_band(const Band& band, std::size_t begin, std::size_t end, std::size_t word_length) {
  double additions = 0;
  double bits_by_band = 0;
  for (std::size_t row = begin; row < end; ++row) {
    additions += static_cast<double>(band.places(row).size());
    bits_by_band += std::log2(band.places(row).size());
  }
  const double limbs = 1 + std::min(bits_by_band, log_binomial(word_length, end - begin)) / 64;
  return {additions * limbs / 2, 8 * limbs * static_cast<double>(end - begin)};
}

/// For a pattern that itself has too many letters for the kernels. Each letter of the word then extends few
/// rows: those of that letter that have its place in their band. @pre the pattern occurs.
mpz_class count_sparsely(WideView word, WideView pattern, std::size_t k, ProgressReporter reporter) {
  const LetterPlaces places(word, k);
  const Band band(places.guide(), pattern);
  const MemoryClaim claim =
      check_cost(cost_in_band(band, 0, pattern.size(), word.size()), word.size(), pattern.size());

  const LetterPlaces rows(pattern, k);
  Buffer<std::uint32_t> passed(k);
  Buffer<std::uint32_t> reached(k);
  PrefixCounts counts(pattern.size() + 1);
  counts[0] = 1;
  for (std::size_t at = 0; at < word.size(); ++at) {
    const std::span<const std::uint32_t> own = rows.of(word[at]);
    std::uint32_t& first = passed[word[at]];
    std::uint32_t& end = reached[word[at]];
    while (end < own.size() && band.places(own[end]).front() <= at) ++end;
    while (first < end && band.places(own[first]).back() < at) ++first;
    for (std::size_t i = end; i-- > first;) counts[own[i] + 1] += counts[own[i]];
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

const PlaceGuide& LetterPlaces::guide() const {
  if (!has_guide_.load(std::memory_order_acquire)) {
    const std::lock_guard lock(guide_mutex_);
    if (!guide_)
      guide_ = std::make_unique<PlaceGuide>(starts_.view().first(starts_.size() - 1), places_.view());
    has_guide_ = true;
  }
  return *guide_;
}

RawBuffer<std::uint32_t> LetterPlaces::places_of(WideView letters, std::uint32_t begin,
                                                 std::uint32_t end) const {
  if (letters.size() == 1) return RawBuffer<std::uint32_t>::copy_of(guide().between(letters[0], begin, end));
  stop_if_cancelled();
  const RawBuffer<std::uint32_t> first = places_of(letters.first(letters.size() / 2), begin, end);
  const RawBuffer<std::uint32_t> second = places_of(letters.subspan(letters.size() / 2), begin, end);
  RawBuffer<std::uint32_t> both(first.size() + second.size());
  std::merge(first.begin(), first.end(), second.begin(), second.end(), both.begin());
  return both;
}

/// A stretch of the word and a pattern, both in the ranks of the pattern's own letters.
struct LetterPlaces::Projection {
  [[nodiscard]] Word narrow_word() const { return {word.begin(), word.end()}; }
  [[nodiscard]] Word narrow_pattern() const { return {pattern.begin(), pattern.end()}; }

  RawBuffer<std::uint32_t> word;
  WideWord pattern;
  std::size_t letters;
};

LetterPlaces::Projection LetterPlaces::project(WideView pattern, const Band& band, std::size_t begin,
                                               std::size_t end) const {
  const WideView piece = pattern.subspan(begin, end - begin);
  WideWord letters(piece.begin(), piece.end());
  std::sort(letters.begin(), letters.end());
  letters.erase(std::unique(letters.begin(), letters.end()), letters.end());
  const auto rank_of = [&](std::uint32_t letter) {
    return static_cast<std::uint32_t>(std::lower_bound(letters.begin(), letters.end(), letter) -
                                      letters.begin());
  };
  Projection projection{places_of(letters, band.places(begin).front(), band.places(end - 1).back() + 1),
                        WideWord(piece.size()), letters.size()};
  for (std::uint32_t& place : projection.word) place = rank_of(word_[place]);
  std::ranges::transform(piece, projection.pattern.begin(), rank_of);
  return projection;
}

void LetterPlaces::check_pieces(WideView pattern, const Band& band) const {
  const auto is_pinned = [&](std::size_t at) { return band.is_pinned(at); };
  CountCost cost;
  for_each_loose_piece(pattern.size(), is_pinned, [&](std::size_t begin, std::size_t end) {
    cost.add(crude_cost(band.places(end - 1).back() + 1 - band.places(begin).front(), end - begin));
  });
  if (cost.is_allowed()) return;
  cost = {};
  for_each_loose_piece(pattern.size(), is_pinned, [&](std::size_t begin, std::size_t end) {
    const Projection piece = project(pattern, band, begin, end);
    cost.add(is_wide(piece.letters) ? cost_in_band(band, begin, end, piece.word.size())
                                    : cost_of_piece(piece.narrow_word(), piece.narrow_pattern()));
  });
  static_cast<void>(check_cost(cost, word_.size(), pattern.size()));
}

mpz_class LetterPlaces::count(WideView pattern, ProgressReporter reporter) const {
  Band band(guide(), pattern);
  if (!band.occurs()) return 0;
  Product product;
  bool is_checked = false;
  for_each_loose_piece(
      pattern.size(), [&](std::size_t at) { return band.is_pinned(at); },
      [&](std::size_t begin, std::size_t end) {
        if (const auto count = band.small_count(begin, end)) return product.include(*count);
        // Counts in machine words are quick, and most patterns have no others.
        if (!std::exchange(is_checked, true)) check_pieces(pattern, band);
        const ProgressReporter share = reporter.part(share_of(end - begin, pattern.size()));
        Projection piece = project(pattern, band, begin, end);
        if (is_wide(piece.letters))
          return product.include(count_sparsely(piece.word.view(), piece.pattern, piece.letters, share));
        const Word narrow = piece.narrow_word();
        piece.word = {};
        product.include(count_subword(narrow, piece.narrow_pattern(), share));
      });
  return product.finish();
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
