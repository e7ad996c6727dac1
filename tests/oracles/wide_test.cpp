// Games over more letters than have planes, and over more than fit a byte.

#include <gtest/gtest.h>

#include "helpers/threads.hpp"
#include "helpers/words.hpp"
#include "kernel/simd/dispatch.hpp"
#include "kernel/subwords/place_merges.hpp"
#include "oracles/factor/occurrences.hpp"
#include "oracles/spelled/word_oracle.hpp"
#include "oracles/subword/fast_subword.hpp"
#include "oracles/subword/plain_subword.hpp"
#include "wordrec/error.hpp"
#include "wordrec/game.hpp"

namespace wordrec::test {
namespace {

/// Answers by the definitions, and keeps the queries.
class WideRecorder final : public WideOracle {
 public:
  explicit WideRecorder(WideWord word) : word_(std::move(word)) {}

  mpz_class answer_wide(Model model, WideView query) override {
    if (query.size() > 1) longer_queries.emplace_back(query.begin(), query.end());
    return model == Model::count ? textbook_count(word_, query) : answer_wide_query(word_, model, query);
  }

  std::vector<WideWord> longer_queries;

 private:
  WideWord word_;
};

void expect_same_game(const WideOutcome& first, const WideOutcome& second, std::string_view name) {
  EXPECT_TRUE(first.word == second.word) << name;
  EXPECT_EQ(std::tie(first.queries, first.longest_query, first.phases),
            std::tie(second.queries, second.longest_query, second.phases))
      << name;
  EXPECT_EQ(first.query_letters, second.query_letters) << name;
}

std::vector<const Strategy*> strategies_of_any_alphabet() {
  std::vector<const Strategy*> all = strategies();
  for (const char* binary : {"factor-iwama", "factor-bet"}) std::erase(all, &find_strategy(binary));
  return all;
}

class AlphabetSize : public testing::TestWithParam<std::size_t> {};

TEST_P(AlphabetSize, GivesTheGamesOfThePlainOracle) {
  const std::size_t k = GetParam();
  // A factor strategy spells out k / 2 queries for each letter.
  const bool is_huge = k > 1000;
  for (const Family family : {Family::random, Family::markov, Family::periodic}) {
    if (is_huge && family != Family::periodic) continue;
    WideWord word = wide_word(family, k, is_huge ? 10 : 60);
    word[3] = word[5] = static_cast<WideLetter>(k - 1);
    word[4] = 0;
    for (const Strategy* strategy : strategies_of_any_alphabet()) {
      const WideOutcome fast = play_wide(*strategy, word, k);
      WideRecorder oracle(word);
      EXPECT_EQ(fast.word, word) << strategy->name();
      EXPECT_LE(fast.queries, strategy->bound(word.size(), k).value_or(UINT64_MAX)) << strategy->name();
      expect_same_game(fast, solve_wide(*strategy, oracle, k, {word.size(), word.size(), std::nullopt}),
                       strategy->name());
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Wide, AlphabetSize, testing::Values(32, 33, 255, 256, 257, 65'535, 65'536, 65'537));

TEST(Wide, LongWordsAreFoundAlikeOnAnyNumberOfThreads) {
  for (const auto& [family, k] :
       {std::pair(Family::biased, 300), std::pair(Family::random, 40), std::pair(Family::de_bruijn, 257)}) {
    const WideWord word = wide_word(family, k, 21'000);
    for (const Strategy* strategy : strategies_of_any_alphabet()) {
      if (strategy->name() == "count-adaptive" || strategy->name() == "count-log")
        continue;  // They take seconds.
      const WideOutcome alone = on_threads(1, [&, size = k] { return play_wide(*strategy, word, size); });
      EXPECT_TRUE(alone.word == word) << strategy->name();
      expect_same_game(alone, on_threads(5, [&, size = k] { return play_wide(*strategy, word, size); }),
                       strategy->name());
    }
  }
}

TEST(Wide, RenamingTheLettersInOrderChangesNoQueryOfAPair) {
  // The letters that do not occur cost one query each, and no other.
  const WideWord narrow = wide_word(Family::markov, 6, 400);
  const WideWord names{0, 255, 256, 65'535, 65'536, 70'000};
  const auto renamed = [&](WideWord word) {
    for (WideLetter& letter : word) letter = names[letter];
    return word;
  };
  for (const Strategy* strategy : strategies()) {
    if (strategy->model() != Model::count && strategy->name() != "subword-lothaire") continue;
    WideRecorder first(narrow);
    WideRecorder second(renamed(narrow));
    const std::uint64_t queries = solve_wide(*strategy, first, 6).queries;
    EXPECT_EQ(solve_wide(*strategy, second, 70'001).queries, queries + 70'001 - 6);
    for (WideWord& query : first.longer_queries) query = renamed(query);
    EXPECT_TRUE(first.longer_queries == second.longer_queries) << strategy->name();
  }
}

TEST(Wide, RepeatsReachTheSuffixArray) {
  const WideWord word = wide_word(Family::periodic, 300, 3000);
  for (const char* name : {"factor", "factor-count"}) {
    const std::uint64_t before = suffix_arrays_built;
    const WideOutcome fast = play_wide(find_strategy(name), word, 300);
    EXPECT_GT(suffix_arrays_built, before);
    EXPECT_TRUE(fast.word == word);
  }
  WideWord small = word;
  for (WideLetter& letter : small) letter = letter % 3 * 128;
  small.resize(1500);
  WideRecorder oracle(small);
  expect_same_game(play_wide(find_strategy("factor-count"), small, 300),
                   solve_wide(find_strategy("factor-count"), oracle, 300, {1500, 1500, std::nullopt}),
                   "factor-count");
}

TEST(Wide, TheTotalLengthOfTheQueriesPassesSixtyFourBits) {
  // Each letter but the first costs k - 1 queries, one longer than the word so far.
  const std::size_t k = max_wide_alphabet_size;
  const std::size_t n = 7'000'000;
  WideWord word(n, k - 1);
  word[0] = 0;
  const WideOutcome outcome = play_wide(find_strategy("factor"), word, k);
  EXPECT_GT(outcome.query_letters, mpz_class(k - 1) * n * (n + 1) / 2);
  EXPECT_LT(outcome.query_letters, mpz_class(k - 1) * (n + 4) * (n + 4) / 2);
  EXPECT_FALSE(outcome.query_letters.fits_ulong_p());
}

TEST(Wide, MergesOfFalseAndOverlappingWordsAreAnsweredAsSpelled) {
  Random words(3);
  for (int trial = 0; trial < 400; ++trial) {
    const std::size_t k = trial % 2 == 0 ? 40 : 300;
    const WideWord letters = wide_word(Family::random, 5, 1 + words.below(25), trial);
    const AnyWord word = AnyWord::copy_of(letters, is_wide(k));
    const auto play = [&](auto& oracle) {
      Random random(trial);
      std::vector<bool> answers;
      const auto run = [&] {
        const auto letter = static_cast<WideLetter>(random.below(6));
        return oracle.run(letter, std::ranges::count(letters, letter) + (random.chance(0.1) ? 1 : 0));
      };
      Projection merged = run();
      for (int round = 0; round < 3; ++round) {
        const Projection other = run();
        auto merge = oracle.merge(merged, other);
        while (merge.remaining(Side::left) > 0 && merge.remaining(Side::right) > 0 && !random.chance(0.02)) {
          answers.push_back(merge.ask(Side::left, 1));
          merge.take(answers.back() != random.chance(0.02) ? Side::left : Side::right);
        }
        merged = merge.finish();
      }
      return answers;
    };
    const HiddenWord hidden(word.view(), k);
    Ledger ledger;
    GameState game(hidden, ledger);
    FastSubwordOracle fast(game);
    WordOracle truth(word.view());
    QueryCounter counter(truth, Model::subword, k, {}, ledger);
    PlainSubwordOracle plain(counter);
    ASSERT_EQ(play(fast), play(plain)) << trial;
  }
}

TEST(Wide, PlacesAreRankedAsBySearching) {
  Random random(4);
  for (const kernel::Kernels* kernels : kernel::supported()) {
    const kernel::Kernels& before = kernel::active();
    kernel::activate(*kernels);
    for (int trial = 0; trial < 2000; ++trial) {
      const double share = trial % 3 == 0 ? 0.5 : trial % 3 == 1 ? 0.1 : 0.005;
      std::array<Buffer<std::uint32_t>, 2> places{Buffer<std::uint32_t>(0), Buffer<std::uint32_t>(0)};
      for (std::size_t place = 0, end = random.below(trial % 3 == 2 ? 900 : 90); place < end; ++place)
        places[random.chance(share) ? 1 : 0].push_back(
            static_cast<std::uint32_t>(max_word_length - end + place));
      Buffer<std::uint32_t> ranks(places[1].size());
      kernel::zeros_before_places(places[0].view(), places[1].view(), ranks.data());
      for (std::size_t i = 0; i < ranks.size(); ++i)
        ASSERT_EQ(ranks[i], std::ranges::lower_bound(places[0], places[1][i]) - places[0].begin());
    }
    kernel::activate(before);
  }
}

/// Inserts each letter into each gap while it can.
struct WideGapFiller final : WideStrategy {
  [[nodiscard]] std::string_view name() const override { return "gaps"; }
  [[nodiscard]] Model model() const override { return Model::subword; }
  [[nodiscard]] WideWord reconstruct_wide(Queries& queries) const override {
    WideWord word;
    for (WideLetter letter = 0; letter < queries.alphabet_size(); ++letter) {
      for (std::size_t gap = 0; gap <= word.size(); ++gap) {
        const auto added = word.insert(word.begin() + static_cast<std::ptrdiff_t>(gap), letter);
        if (queries.ask_wide(word) == 0) word.erase(added);
      }
    }
    return word;
  }
};

TEST(Wide, TheLibraryTakesAnyAlphabetAndKeepsItsOldLimits) {
  const WideWord word{299, 3, 299, 0};
  EXPECT_EQ(play_wide(WideGapFiller(), word, 300).word, word);
  EXPECT_EQ(play(WideGapFiller(), digits("2020"), 3).word, digits("2020"));
  EXPECT_EQ(count_wide_subword(word, WideWord{299, 0}), 2);
  EXPECT_EQ(WideAlphabet("b食a").decode(WideAlphabet("b食a").encode("食ab")), "食ab");
  EXPECT_THROW(static_cast<void>(play(find_strategy("subword"), digits("01"), 257)), LimitError);
  EXPECT_THROW(static_cast<void>(play_wide(find_strategy("subword"), word, max_wide_alphabet_size + 1)),
               LimitError);
  EXPECT_THROW(static_cast<void>(play_wide(find_strategy("subword"), word, 299)), UsageError);
  EXPECT_THROW(static_cast<void>(play_wide(find_strategy("count"), word, 300, {.max_work = 10})), LimitError);
  EXPECT_EQ(play_wide(find_strategy("count"), WideWord{1, 0}, 256, {.max_work = 1}).word.size(), 2U);
}

}  // namespace
}  // namespace wordrec::test
