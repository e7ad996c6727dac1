#include "words/shuffler.hpp"

#include <cmath>
#include <map>

#include "helpers/words.hpp"

namespace wordrec::test {
namespace {

/// The definition: what all shuffles of a word have in common with it.
template <class L>
auto class_of(const std::vector<L>& word, std::size_t keeps) {
  std::map<std::vector<L>, int> factors;
  for (std::size_t at = 0; at + keeps <= word.size(); ++at) ++factors[{&word[at], &word[at] + keeps}];
  const std::size_t ends = std::min(keeps - 1, word.size());
  return std::tuple(factors, std::vector(word.begin(), word.begin() + ends),
                    std::vector(word.end() - ends, word.end()));
}

TEST(Shuffler, DrawsEveryWordOfASmallClassEquallyOften) {
  for (const auto& [text, k, keeps] : {std::tuple("001122", 3, 1),
                                       {"00102110", 3, 2},
                                       {"01202210", 3, 2},
                                       {"0010111001010", 2, 3},
                                       {"00010011000100", 2, 4}}) {
    const Word word = digits(text);
    const auto wanted = class_of(word, keeps);
    std::map<Word, double> drawn;
    Word other = word;
    std::ranges::sort(other);
    do {
      if (class_of(other, keeps) == wanted) drawn[other] = 0;
    } while (std::next_permutation(other.begin(), other.end()));
    const std::size_t size = drawn.size();
    ASSERT_GT(size, 2U) << text;

    constexpr double each = 500;
    const Shuffler shuffler(word, k, keeps, 1);
    for (std::uint64_t number = 1; number <= 500 * size; ++number) ++drawn[as_word(shuffler.shuffle(number))];
    ASSERT_EQ(drawn.size(), size) << text;
    double chi_square = 0;
    for (const auto& [shuffle, times] : drawn) chi_square += (times - each) * (times - each) / each;
    const auto freedom = static_cast<double>(size - 1);
    EXPECT_LT(chi_square, freedom + 5 * std::sqrt(2 * freedom)) << text;
  }
}

TEST(Shuffler, KeepsTheFactorsAndTheEndsOfAnyWord) {
  for (const Family family : {Family::random, Family::markov, Family::periodic, Family::fibonacci}) {
    for (const std::size_t k : {1, 2, 4, 300}) {
      for (const std::size_t n : {0, 1, 2, 3, 9, 400}) {
        const AnyWord word = generate_word({family, k, n}, {}, 0);
        for (const std::size_t keeps : {1, 2, 3, 4, 6, 9, 14, 500}) {
          const AnyWord shuffle = Shuffler(word.view(), k, keeps, n).shuffle(1);
          ASSERT_TRUE(class_of(as_vector<WideLetter>(shuffle.view()), keeps) ==
                      class_of(as_vector<WideLetter>(word.view()), keeps))
              << "k=" << k << " n=" << n << " keeps=" << keeps;
        }
      }
    }
  }
}

TEST(Shuffler, DoesNotDependOnLettersThatTheWordLacks) {
  const Word word = family_word(Family::random, 3, 200);
  WideWord spread(word.begin(), word.end());
  for (WideLetter& letter : spread) letter *= 1000;
  for (const std::size_t keeps : {1, 2, 5}) {
    WideWord expected = as_vector<WideLetter>(Shuffler(word, 3, keeps, 7).shuffle(2).view());
    for (WideLetter& letter : expected) letter *= 1000;
    EXPECT_EQ(as_vector<WideLetter>(Shuffler(spread, 5000, keeps, 7).shuffle(2).view()), expected);
  }
}

TEST(Shuffler, GivesTheseWordsInEveryRelease) {
  const Word word = digits("333330201201003020231020112233");
  const auto shuffle = [&](std::size_t keeps, std::uint64_t seed, std::uint64_t number) {
    return shown(as_word(Shuffler(word, 4, keeps, seed).shuffle(number)));
  };
  EXPECT_EQ(shuffle(1, 1, 1), "320213313230133100022302302010");
  EXPECT_EQ(shuffle(1, 1, 2), "012030330233030032211022233101");
  EXPECT_EQ(shuffle(1, 2, 1), "013331323321203202010331000220");
  EXPECT_EQ(shuffle(2, 1, 1), "330012010202331011220203302333");
  EXPECT_EQ(shuffle(3, 1, 1), "333020102020112012231003023333");
}

}  // namespace
}  // namespace wordrec::test
