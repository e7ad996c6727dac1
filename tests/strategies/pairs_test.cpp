#include "strategies/pairs.hpp"

#include <numeric>

#include "helpers/words.hpp"
#include "oracles/fast/hidden_word.hpp"

namespace wordrec::test {
namespace {

using strategy::LetterPair;
using strategy::PairMerger;

Word merged(const HiddenWord& hidden, bool shows_gaps) {
  std::vector<std::uint32_t> counts(hidden.alphabet_size());
  for (WideLetter letter = 0; letter < counts.size(); ++letter)
    counts[letter] = static_cast<std::uint32_t>(hidden.count(letter));
  PairMerger merger(counts, shows_gaps);
  merger.for_each_pair(0, merger.pair_count(), [&](const LetterPair& pair) {
    const RawBuffer<std::uint32_t> sums = hidden.block_sums(pair.zero, pair.one);
    std::vector<std::uint32_t> blocks(sums.size());
    std::adjacent_difference(sums.begin(), sums.end(), blocks.begin());
    merger.add(pair, std::span(blocks).subspan(1));
  });
  return as_word(merger.word());
}

TEST(PairMerger, GivesTheSameWordFromSmallGaps) {
  Random random(4);
  for (const std::size_t k : {2, 5}) {
    // Runs of about 256 make gaps that pass a byte at once, or only as a sum. The ends have long gaps too.
    Letters word = Letters::filled(70'000, 0);
    while (word.size() < 2'600'000) {
      const std::size_t run = random.chance(0.002) ? 100 + random.below(500) : 1;
      word.append(Word(run, static_cast<Letter>(random.below(k))));
    }
    word.append(Word(512, 0));
    const HiddenWord hidden(word.view(), k);
    EXPECT_TRUE(merged(hidden, false) == Word(word.begin(), word.end()));
    EXPECT_TRUE(merged(hidden, true) == Word(word.begin(), word.end()));
  }
}

TEST(PairMerger, RefusesSmallGapsThatOnlyWrapRoundToTheCount) {
  constexpr std::uint32_t count = 1 << 20;
  PairMerger merger(std::array{count, count}, false);
  std::vector<std::uint32_t> blocks(count + 1, 1);
  blocks[0] = 0;
  blocks[1] += 1U << 31;
  blocks[2] += 1U << 31;
  EXPECT_THROW(merger.add({0, 1, count, count}, blocks), OracleError);
}

}  // namespace
}  // namespace wordrec::test
