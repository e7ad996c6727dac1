#include "strategies/pairs.hpp"

#include "kernel/simd/dispatch.hpp"

namespace wordrec::strategy {

PairMerger::PairMerger(std::span<const std::uint32_t> counts)
    : commonest_first_(counts.size()), first_gap_(counts.size()) {
  const std::size_t k = counts.size();
  std::size_t present = 0;
  for (std::size_t letter = 0; letter < k; ++letter) {
    // The rank is the number of commoner letters, and of equally common earlier ones. Unlike a sort, this
    // has no branch to mispredict.
    std::size_t rank = 0;
    for (std::size_t other = 0; other < k; ++other)
      rank += counts[other] + (other < letter ? 1 : 0) > counts[letter] ? 1 : 0;
    commonest_first_[rank] = {counts[letter], static_cast<Letter>(letter)};
    present += counts[letter] > 0 ? 1 : 0;
  }
  commonest_first_.resize(present);

  std::size_t gaps = 0;
  for (std::size_t rank = 1; rank < present; ++rank) {
    first_gap_[commonest_first_[rank].letter] = std::exchange(gaps, gaps + commonest_first_[rank].count + 1);
  }
  gaps_ = Buffer<std::uint32_t>::filled(gaps, 0);

  pairs_.resize(present * (present - 1) / 2);
  LetterPair* pair = pairs_.data();
  for (std::size_t first = 0; first < k; ++first) {
    for (std::size_t second = first + 1; second < k && counts[first] > 0; ++second) {
      if (counts[second] == 0) continue;
      const auto [zero, one] =
          counts[first] < counts[second] ? std::pair(second, first) : std::pair(first, second);
      *pair++ = {static_cast<Letter>(zero), static_cast<Letter>(one), counts[zero], counts[one]};
    }
  }
}

void PairMerger::add(const LetterPair& pair, std::span<const std::uint32_t> blocks) {
  if (kernel::active().add_blocks(gaps_.data() + first_gap_[pair.one], blocks.data(), blocks.size()) !=
      pair.zeros) {
    impossible_answers("the blocks of a pair of letters do not add up to their counts");
  }
}

Letters PairMerger::word() const {
  if (commonest_first_.empty()) return {};
  Letters word = Letters::filled(commonest_first_[0].count, commonest_first_[0].letter);
  for (const auto [count, letter] : commonest_first_.view().subspan(1)) {
    Letters longer = Letters::filled(word.size() + count, 0);
    Letter* place = longer.data();
    for (const std::uint32_t gap : gaps_.view().subspan(first_gap_[letter], count)) {
      place += gap;
      *place++ = 1;
    }
    kernel::active().interleave(longer.data(), longer.size(), word.data(),
                                Letters::filled(count, letter).data());
    word = std::move(longer);
  }
  return word;
}

}  // namespace wordrec::strategy
