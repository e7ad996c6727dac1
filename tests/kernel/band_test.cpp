// Counts within the band and piece by piece, and the parts that they are made of.

#include "kernel/subwords/band.hpp"

#include "helpers/words.hpp"
#include "kernel/numbers/divisibility.hpp"
#include "kernel/subwords/letter_places.hpp"
#include "wordrec/count.hpp"

namespace wordrec::test {
namespace {

/// Stretches of the word, with gaps between them that now and then hold a stray letter.
WideWord anchored_pattern(const WideWord& word, std::size_t anchor, std::size_t hole, Random& random) {
  WideWord pattern;
  for (std::size_t at = random.below(hole); at < word.size(); at += random.below(2 * hole)) {
    if (random.chance(0.2)) pattern.push_back(word[random.below(word.size())]);
    for (std::size_t left = anchor; left > 0 && at < word.size(); --left) pattern.push_back(word[at++]);
  }
  return pattern;
}

TEST(Band, CountsAgreeWithTheRecurrence) {
  Random random(1);
  std::array<int, 3> seen{};  // Counts of no limb, of one, and of more.
  for (std::size_t trial = 0; trial < 400; ++trial) {
    const std::size_t k = std::array{2, 5, 40, 256, 700}[trial % 5];
    const WideWord word = random.chance(0.5)
                              ? wide_word(Family::random, k, 1 + random.below(5000), trial)
                              : wide_word(static_cast<Family>(random.below(8)), k, 1500, trial);
    const WideWord pattern = anchored_pattern(word, 1 + random.below(25), 20 + random.below(300), random);
    const mpz_class expected = textbook_count(word, pattern);
    ASSERT_EQ(kernel::LetterPlaces(word, k).count(pattern), expected) << trial;
    if (!is_wide(k)) {
      ASSERT_EQ(count_subword(as_vector<Letter>(word), as_vector<Letter>(pattern)), expected) << trial;
    }
    ++seen[std::min<std::size_t>(2, mpz_size(expected.get_mpz_t()))];
  }
  EXPECT_GT(std::ranges::min(seen), 20);
}

TEST(Band, CountsALoosePieceOfMoreLettersThanFitAByte) {
  WideWord word;
  WideWord pattern;
  for (WideLetter letter = 0; letter < 900; ++letter) {
    word.insert(word.end(), 3, letter % 300);
    pattern.insert(pattern.end(), 1 + letter % 2, letter % 300);
  }
  word.insert(word.end(), pattern.begin(), pattern.begin() + 600);
  const mpz_class count = count_wide_subword(word, pattern);
  EXPECT_EQ(count, textbook_count(word, pattern));
  EXPECT_GT(mpz_size(count.get_mpz_t()), 20U);
}

// Whole, either count would be refused as too much work.
TEST(Band, SplitsAHugeCountAtItsPinnedLetters) {
  constexpr std::size_t pieces = 200'000;
  const Word word = repeated(digits("0000012"), pieces);
  const Word pattern = repeated(digits("0012"), pieces);
  mpz_class expected;
  mpz_ui_pow_ui(expected.get_mpz_t(), 10, pieces);
  EXPECT_TRUE(count_subword(word, pattern) == expected);
  EXPECT_TRUE(count_wide_subword(as_vector<WideLetter>(word), as_vector<WideLetter>(pattern)) == expected);
}

TEST(Band, TheGuideFindsWhatASearchFinds) {
  Random random(2);
  for (std::size_t family = 0; family < 8; ++family) {
    const WideWord word = wide_word(static_cast<Family>(family), 6, 900, family);
    const kernel::LetterPlaces places(word, 7);
    for (WideLetter letter = 0; letter < 7; ++letter) {
      const std::span<const std::uint32_t> own = places.of(letter);
      for (std::uint32_t place = 0; place <= word.size(); ++place) {
        const auto rank = static_cast<std::size_t>(std::ranges::lower_bound(own, place) - own.begin());
        ASSERT_EQ(places.guide().first_from(letter, place), own.data() + rank);
        ASSERT_EQ(places.guide().first_from(letter, place, own.data() + random.below(rank + 1)),
                  own.data() + rank);
      }
    }
  }
}

TEST(Divisibility, AgreesWithGmpOnBothSidesOfTheTree) {
  Random random(3);
  for (const std::size_t factors : {0, 1, 3, 100, 130, 200, 700, 3000}) {
    std::vector<std::uint64_t> candidates{1, 2, UINT64_MAX, std::uint64_t{1} << 63};
    mpz_class number = 1;
    for (std::size_t i = 0; i < factors; ++i) {
      candidates.push_back(1 + (random.next() >> (1 + random.below(62))));
      number *= candidates.back();
      candidates.push_back(candidates.back() + 1);
      candidates.push_back(1 + random.below(100'000));
    }
    std::vector<std::uint64_t> expected = candidates;
    for (std::uint64_t& one : expected) one = mpz_divisible_ui_p(number.get_mpz_t(), one) != 0 ? one : 0;
    kernel::strike_non_divisors(number, candidates);
    EXPECT_EQ(candidates, expected) << factors;
  }
}

}  // namespace
}  // namespace wordrec::test
