// count-log and count-lean, beyond what holds for every strategy.

#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "game/registry.hpp"
#include "helpers/words.hpp"
#include "oracles/spelled/word_oracle.hpp"
#include "strategies/count/moments/moment_search.hpp"
#include "strategies/count/moments/pair_limits.hpp"
#include "wordrec/corpus.hpp"
#include "wordrec/game.hpp"

namespace wordrec::test {
namespace {

Outcome checked_outcome(const char* name, const Word& word, std::size_t k) {
  Outcome outcome = play(find_strategy(name), word, k);
  EXPECT_TRUE(outcome.word == word) << name << " on " << shown(word);
  EXPECT_LE(outcome.queries, find_strategy(name).bound(word.size(), k));
  return outcome;
}

bool fell_back(const Outcome& outcome) { return outcome.phases.back().first == "fallback"; }

class Recorder final : public Oracle {
 public:
  explicit Recorder(WordView word) : truth_(word) {}
  mpz_class answer(Model model, WordView query) override {
    queries.emplace_back(query.begin(), query.end());
    return truth_.answer(model, query);
  }
  std::vector<Word> queries;

 private:
  WordOracle truth_;
};

/// As docs/theory/log-queries.md lists them, from the letter counts alone.
std::vector<Word> queries_of_the_theorem(const Word& word, Letter k) {
  std::vector<Word> queries;
  for (Letter letter = 0; letter < k; ++letter) queries.push_back({letter});
  const auto count = [&](Letter letter) {
    return static_cast<std::size_t>(std::count(word.begin(), word.end(), letter));
  };
  for (Letter first = 0; first < k; ++first) {
    for (Letter second = first + 1; second < k; ++second) {
      const auto [zero, one] =
          count(first) < count(second) ? std::pair(second, first) : std::pair(first, second);
      const std::size_t m = count(one);
      const std::size_t q = floor_log2(count(zero)) + 2;
      for (const bool is_right : {false, true}) {
        const std::size_t b = is_right ? m - m / 2 : m / 2;
        for (std::size_t a = 0; a < std::min(b, q); ++a) {
          queries.push_back(Word(a, one) + Word{zero} + Word(b <= q ? m - a : m - b + 1, one));
          if (is_right) std::reverse(queries.back().begin(), queries.back().end());
        }
      }
    }
  }
  return queries;
}

TEST(CountLog, AsksTheQueriesOfTheTheorem) {
  Random random(1);
  for (int trial = 0; trial < 80; ++trial) {
    const auto k = static_cast<Letter>(2 + random.below(3));
    const Word word =
        family_word(static_cast<Family>(trial % 8), k, random.below(trial < 64 ? 120 : 3000), random.next());
    Recorder oracle(word);
    ASSERT_EQ(solve(find_strategy("count-log"), oracle, k).word, word);
    ASSERT_EQ(oracle.queries, queries_of_the_theorem(word, k)) << shown(word);
  }
}

TEST(LogStrategies, FindAllZerosInOneBlockOrTwoAtEveryPlace) {
  Random random(2);
  for (const std::size_t zeros : {63, 64, 511, 512, 513}) {
    const std::size_t ones = zeros < 100 ? 63 : 440;
    for (std::size_t place = 0; place <= ones && !HasFailure(); ++place) {
      const std::size_t first = place % 2 == 0 ? zeros : random.below(zeros);
      const std::size_t between = std::min(ones - place, random.below(9));
      const Word word = Word(place, 1) + Word(first, 0) + Word(between, 1) + Word(zeros - first, 0) +
                        Word(ones - place - between, 1);
      EXPECT_EQ(checked_outcome("count-log", word, 2).queries, 2 + 2 * (floor_log2(zeros) + 2));
      checked_outcome("count-lean", word, 2);
    }
  }
}

TEST(LogStrategies, ReadLambda) {
  for_each_record(WORDREC_SOURCE_DIR "/data/lambda.fa.gz",
                  [](std::string_view /*id*/, WordView word, const Alphabet& /*alphabet*/) {
                    EXPECT_EQ(checked_outcome("count-log", {word.begin(), word.end()}, 4).queries, 184U);
                    EXPECT_LE(checked_outcome("count-lean", {word.begin(), word.end()}, 4).queries, 36U);
                  });
}

TEST(CountLean, NeedsAboutNineQueriesForRandomBinaryWords) {
  for (const std::size_t n : {1000, 10'000, 100'000}) {
    std::uint64_t sum = 0;
    for (std::size_t index = 0; index < 10; ++index)
      sum += checked_outcome("count-lean", family_word(Family::random, 2, n, index), 2).queries;
    EXPECT_LE(sum, 95U) << n;
  }
}

TEST(CountLean, HasAtMostTwiceTheBoundOfCountLog) {
  for (const std::size_t k : {1, 2, 4, 256}) {
    for (const std::size_t n : {0, 1, 5, 1 << 30})
      EXPECT_LE(find_strategy("count-lean").bound(n, k),
                2 * find_strategy("count-log").bound(n, k).value_or(0));
  }
}

TEST(CountLean, RecoversFromALostBetOnBothOracles) {
  std::size_t lost = 0;
  for (std::size_t index = 0; index < 20'000 && lost < 5; ++index) {
    const Word word = family_word(Family::markov, 4, 200, index);
    const Outcome outcome = checked_outcome("count-lean", word, 4);
    if (!fell_back(outcome)) continue;
    ++lost;
    WordOracle oracle(word);
    EXPECT_EQ(solve(find_strategy("count-lean"), oracle, 4).phases, outcome.phases);
  }
  EXPECT_EQ(lost, 5U);
}

/// Spoils the first answer to the moments of some sides, so that the bet fails only after it has asked them
/// all.
class MomentSpoiler final : public Oracle {
 public:
  MomentSpoiler(WordView word, bool spoils_both) : truth_(word), spoils_both_(spoils_both) {}

  mpz_class answer(Model model, WordView query) override {
    const bool is_moment = query.size() > 1 && std::ranges::count(query, 0) == 1;
    const bool is_spoiled = is_moment && (spoils_both_ || std::ranges::count(query.first(20), 0) == 1) &&
                            asked_.emplace(query.begin(), query.end()).second;
    ++queries;
    checks += query.size() > 1 && !is_moment ? 1 : 0;
    return truth_.answer(model, query) + (is_spoiled ? 1 : 0);
  }
  std::size_t queries = 0, checks = 0;

 private:
  WordOracle truth_;
  bool spoils_both_;
  std::set<Word> asked_;
};

// No word is known whose bet costs so much, so the oracle has to help.
TEST(CountLean, LeavesOutTheChecksOfItsFallbackWhenTheBetHasUsedItsHalfOfTheBound) {
  Random random(4);
  Word word = Word(600, 0) + Word(400, 1);
  for (std::size_t i = 1; i < word.size(); ++i) std::swap(word[i], word[random.below(i + 1)]);
  const std::size_t q = 11;
  for (const bool spoils_both : {false, true}) {
    MomentSpoiler oracle(word, spoils_both);
    Ledger ledger;
    QueryCounter counter(oracle, Model::count, 2, {}, ledger);
    EXPECT_TRUE(same_word(find_builtin("count-lean").play_plain(counter).view(), word));
    EXPECT_EQ(oracle.checks > 0, !spoils_both);
    EXPECT_EQ(oracle.queries == 2 + 4 * q, spoils_both);
    EXPECT_LE(oracle.queries, find_strategy("count-lean").bound(word.size(), 2));
  }
}

TEST(PairLimits, AreTheExtremesOfTheWordsWithTheseGaps) {
  Random random(3);
  for (int trial = 0; trial < 200; ++trial) {
    // Letter 2 is known. Sorting each of its gaps one way or the other gives the two extremes.
    const Word word = random_word(random, 3, trial % 10 == 0 ? 500 : 30) + digits("01");
    std::array<Buffer<std::uint32_t>, 2> gaps;
    for (std::uint32_t gap = 0; const Letter letter : word)
      letter == 2 ? void(++gap) : gaps[letter].push_back(gap);
    const strategy::LetterPair pair{0, 1, static_cast<std::uint32_t>(gaps[0].size()),
                                    static_cast<std::uint32_t>(gaps[1].size())};
    const strategy::PairLimits limits(pair, gaps[0].view(), gaps[1].view());
    std::vector<std::uint32_t> lower(pair.ones);
    for (std::size_t one = 0; one < pair.ones; ++one) lower[one] = limits.before_closed(Side::left, one);
    std::vector<std::uint32_t> upper = lower;
    limits.for_each_run(Side::right, 0, pair.ones, [&](const strategy::PairLimits::Run& run) {
      std::fill(lower.end() - run.end, lower.end() - run.first, pair.zeros - run.upper);
      std::fill(upper.end() - run.end, upper.end() - run.first, pair.zeros - run.lower);
    });
    std::size_t one = 0;
    for (auto at = word.begin(); at != word.end(); ++at) {
      if (*at != 1) continue;
      ASSERT_EQ(lower[one],
                std::count(word.begin(), std::find(std::reverse_iterator(at), word.rend(), 2).base(), 0));
      ASSERT_EQ(upper[one], std::count(word.begin(), std::find(at, word.end(), 2), 0));
      ++one;
    }
    std::vector<std::uint32_t> middle(pair.ones + 1);
    limits.fill_middle(middle);
    ASSERT_TRUE(limits.allows(middle));
    const std::size_t moved = random.below(pair.ones);
    ++middle[moved];
    if (middle[moved + 1]-- == 0) continue;
    ASSERT_EQ(limits.allows(middle), std::accumulate(middle.data(), &middle[moved + 1], 0U) <= upper[moved]);
  }
}

TEST(MomentSearch, FindsTheBlocksOfItsHeadersExample) {
  const Word word = digits("10000011100001111");
  const std::array moments{count_subword(word, digits("011111")), count_subword(word, digits("1011111"))};
  ASSERT_EQ(moments, (std::array<mpz_class, 2>{105, 105}));
  const strategy::PairLimits limits({0, 1, 9, 8});
  strategy::BlockModel model(9, 8);
  std::vector<std::uint32_t> guess(9);
  std::vector<std::uint32_t> found(4);
  EXPECT_TRUE(strategy::search_moments({limits, Side::left, 4, guess}, {moments}, 6 * log_unit, model, found,
                                       [](std::size_t /*blocks*/) {}));
  EXPECT_EQ(found, (std::vector<std::uint32_t>{0, 5, 0, 0}));
}

}  // namespace
}  // namespace wordrec::test
