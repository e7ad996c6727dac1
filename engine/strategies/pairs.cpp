#include "strategies/pairs.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "kernel/simd/dispatch.hpp"

namespace wordrec::strategy {

PairMerger::PairMerger(std::span<const std::uint32_t> counts, bool shows_gaps)
    : present_(counts.size()), first_gap_(counts.size()) {
  std::size_t k = 0;
  for (WideLetter letter = 0; letter < counts.size(); ++letter) {
    present_[k] = {counts[letter], letter};
    k += counts[letter] > 0 ? 1 : 0;
  }
  present_.resize(k);

  commonest_first_ = Buffer<Entry>::copy_of(present_.view());
  constexpr std::size_t most_compared_letters = 32;
  if (k > most_compared_letters) {
    std::ranges::sort(commonest_first_, [](Entry a, Entry b) {
      return std::pair(b.count, a.letter) < std::pair(a.count, b.letter);
    });
  } else {
    for (std::size_t own = 0; own < k; ++own) {
      // The rank is the number of commoner letters, and of equally common earlier ones. Unlike a sort, this
      // has no branch to mispredict.
      std::size_t rank = 0;
      for (std::size_t other = 0; other < k; ++other)
        rank += present_[other].count + (other < own ? 1 : 0) > present_[own].count ? 1 : 0;
      commonest_first_[rank] = present_[own];
    }
  }

  std::size_t gaps = 0;
  for (std::size_t rank = 1; rank < k; ++rank)
    first_gap_[commonest_first_[rank].letter] = std::exchange(gaps, gaps + commonest_first_[rank].count + 1);
  // With more letters, too many gaps would be long.
  constexpr std::size_t least_small_gaps = 1 << 20, most_letters_with_small_gaps = 32;
  if (!shows_gaps && gaps >= least_small_gaps && counts.size() <= most_letters_with_small_gaps) {
    small_gaps_.resize(counts.size());
  } else {
    gaps_ = Buffer<std::uint32_t>(gaps);
  }
}

void PairMerger::add(const LetterPair& pair, std::span<const std::uint32_t> blocks) {
  const std::uint64_t zeros =
      small_gaps_.empty()
          ? kernel::active().add_blocks(gaps_.data() + first_gap_[pair.one], blocks.data(), blocks.size())
          : small_gaps_[pair.one].add(blocks);
  if (zeros != pair.zeros)
    impossible_answers("the blocks of a pair of letters do not add up to their counts");
}

Buffer<std::uint32_t> PairMerger::places(Entry entry) const {
  Buffer<std::uint32_t> places(entry.count);
  std::partial_sum(gaps(entry).begin(), gaps(entry).end() - 1, places.begin());
  return places;
}

AnyWord PairMerger::word() {
  if (!is_wide(first_gap_.size())) return narrow_word();
  return projection(present_.size());
}

WideLetters PairMerger::projection(std::size_t letters) const {
  const Buffer<Placed> placed = letters == 0 ? Buffer<Placed>() : place_letters(0, letters);
  WideLetters word(placed.size());
  std::ranges::transform(placed, word.begin(), &Placed::letter);
  return word;
}

/// It takes k n steps, but in vector lanes.
Letters PairMerger::narrow_word() {
  if (commonest_first_.empty()) return {};
  Letters word = Letters::filled(commonest_first_[0].count, static_cast<Letter>(commonest_first_[0].letter));
  for (const auto [count, letter] : commonest_first_.view().subspan(1)) {
    Letters longer = Letters::filled(word.size() + count, 0);
    if (small_gaps_.empty()) {
      Letter* place = longer.data();
      for (const std::uint32_t gap : gaps_.view().subspan(first_gap_[letter], count)) {
        place += gap;
        *place++ = 1;
      }
    } else {
      std::exchange(small_gaps_[letter], {}).mark(longer.data());
    }
    kernel::active().interleave(longer.data(), longer.size(), word.data(),
                                Letters::filled(count, static_cast<Letter>(letter)).data());
    word = std::move(longer);
  }
  return word;
}

Buffer<PairMerger::Placed> PairMerger::place_letters(std::size_t first, std::size_t end) const {
  if (end - first == 1) {
    const Entry entry = commonest_first_[first];
    Buffer<Placed> placed(entry.count);
    for (std::uint32_t i = 0, commoner = 0; i < entry.count; ++i) {
      commoner += first > 0 ? gaps(entry)[i] : 0;
      placed[i] = {commoner + i, entry.letter};
    }
    return placed;
  }
  const Buffer<Placed> commoner = place_letters(first, (first + end) / 2);
  const Buffer<Placed> rarer = place_letters((first + end) / 2, end);
  // The rarer letters have their places already, and each moves the later ones of the others by one.
  Buffer<Placed> both(commoner.size() + rarer.size());
  std::uint32_t passed = 0;
  Placed* to = both.data();
  for (const auto [place, letter] : commoner) {
    while (passed < rarer.size() && rarer[passed].place <= place + passed) *to++ = rarer[passed++];
    *to++ = {place + passed, letter};
  }
  std::copy(rarer.begin() + passed, rarer.end(), to);
  return both;
}

}  // namespace wordrec::strategy
