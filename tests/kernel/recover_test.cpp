#include "wordrec/recover.hpp"

#include <gtest/gtest.h>

#include <map>

#include "helpers/threads.hpp"
#include "helpers/words.hpp"
#include "wordrec/count.hpp"
#include "wordrec/error.hpp"

namespace wordrec::test {
namespace {

std::string outcome_of(const std::vector<mpz_class>& counts, std::size_t k, std::size_t length,
                       const RecoverLimits& limits = {}) {
  try {
    return std::to_string(recover(counts, k, length, limits).size()) + " words";
  } catch (const Error& error) {
    return error.what();
  }
}

// OEIS A258585, A335890 and A335891.
TEST(Recover, GivesTheClassesOfAllWordsAndThePublishedNumbersOfDecks) {
  for (const auto& [k, length, n, published] : {std::array<std::size_t, 4>{2, 3, 7, 126},
                                                {2, 3, 8, 247},
                                                {2, 3, 9, 480},
                                                {2, 3, 10, 926},
                                                {2, 3, 11, 1764},
                                                {2, 3, 12, 3337},
                                                {2, 3, 13, 6208},
                                                {2, 4, 12, 4092},
                                                {2, 4, 13, 8176},
                                                {2, 5, 16, 65534},
                                                {3, 1, 4, 15}}) {
    std::map<std::vector<mpz_class>, std::vector<Word>> classes;
    for (std::size_t index = 0; index < count_all_words(k, n); ++index) {
      const Word word = family_word(Family::all, k, n, index);
      classes[deck(word, k, length)].push_back(word);
    }
    EXPECT_EQ(classes.size(), published);
    for (const auto& [counts, words] : classes) ASSERT_EQ(recover(counts, k, length), words);
  }
}

TEST(Recover, FindsThePairOf30Letters) {
  const std::vector<Word> pair{digits("011000001110000100011100000110"),
                               digits("100001110000010110000011100001")};
  EXPECT_EQ(recover(deck(pair[0], 2, 6), 2, 6), pair);
  EXPECT_EQ(recover(deck(pair[0], 2, 7), 2, 7), std::vector<Word>{pair[0]});
}

TEST(Recover, FindsLongWordsInEachWidthOfNumbers) {
  Random random(1);
  for (const auto& [word, length] : {std::pair<Word, std::size_t>{random_word(random, 2, 100), 10},
                                     {Word(900, 0) + digits("1011") + Word(900, 0), 9},
                                     {Word(30'000, 1) + digits("0") + Word(20'000, 1), 10}})
    EXPECT_EQ(recover(deck(word, 2, length), 2, length), std::vector<Word>{word});
  EXPECT_EQ(recover(deck(Word(7, 0), 1, 3), 1, 3), std::vector<Word>{Word(7, 0)});
}

TEST(Recover, MeetsItsLimitsAlikeOnAnyNumberOfThreads) {
  const std::vector<mpz_class> counts{9, 9};
  for (const int threads : {1, 5}) {
    on_threads(threads, [&] {
      const std::vector<Word> all = recover(counts, 2, 1, {1'000'000, 48'620});
      EXPECT_EQ(all.size(), 48'620U);
      EXPECT_TRUE(std::adjacent_find(all.begin(), all.end(), std::greater_equal<>()) == all.end());
      EXPECT_NE(outcome_of(counts, 2, 1, {1'000'000, 48'619}).find("--max-words"), std::string::npos);
      EXPECT_NE(outcome_of(counts, 2, 1, {50'000, 48'620}).find("--max-steps"), std::string::npos);
    });
  }
}

TEST(Recover, NamesWhatIsWrongWithADeck) {
  for (const auto& [counts, cause] : {std::pair<std::vector<mpz_class>, const char*>{{1, 2, 2}, "incomplete"},
                                      {{0, 0, 0, 0}, "all zero"},
                                      {{1, 2, 2, 2}, "fits no word"},
                                      {{1, 0, 0, 2}, "fits no word"},
                                      {{3, 0, 0, 3}, "fits no word"},
                                      {{2, -1, 4, 1}, "fits no word"},
                                      {{mpz_class(1) << 200, 0, 0, 0}, "longer than the limit"}})
    EXPECT_NE(outcome_of(counts, 2, 2).find(cause), std::string::npos) << outcome_of(counts, 2, 2);
}

}  // namespace
}  // namespace wordrec::test
