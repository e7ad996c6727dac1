// The numbers of queries: exact for the paper's strategies, and within the documented figures for ours.

#include <fstream>

#include "helpers/words.hpp"
#include "oracles/spelled/word_oracle.hpp"
#include "support/text/text.hpp"
#include "wordrec/error.hpp"
#include "wordrec/game.hpp"

namespace wordrec::test {
namespace {

Outcome played_outcome(const char* name, const Word& word, std::size_t k) {
  Outcome outcome = play(find_strategy(name), word, k);
  EXPECT_TRUE(outcome.word == word) << name;
  return outcome;
}

double queries_of(const char* name, const Word& word, std::size_t k) {
  return static_cast<double>(played_outcome(name, word, k).queries);
}

std::uint64_t in_phase(const Outcome& outcome, std::string_view phase) {
  for (const auto& [name, queries] : outcome.phases) {
    if (name == phase) return queries;
  }
  return 0;
}

// The table comes from an independent implementation of the same conventions.
TEST(PaperStrategies, ReproduceTheTableOfQueryCounts) {
  std::ifstream table(WORDREC_SOURCE_DIR "/tests/strategies/query-counts.tsv");
  std::string header;
  std::getline(table, header);
  const std::vector<std::string_view> names = split(header, '\t');
  std::size_t rows = 0;
  for (std::string line; std::getline(table, line); ++rows) {
    const std::vector<std::string_view> fields = split(line, '\t');
    const Alphabet alphabet(fields.front());
    for (std::size_t column = 1; column <= 4; ++column) {
      EXPECT_EQ(
          played_outcome(std::string(names[column]).c_str(), alphabet.encode(fields.back()), alphabet.size())
              .queries,
          parse_number(fields[column]))
          << names[column] << " on " << line.substr(0, 80);
    }
  }
  EXPECT_EQ(rows, 29U);
}

TEST(PaperStrategies, HaveThePapersBounds) {
  EXPECT_EQ(find_strategy("count").bound(16, 3), 3 * (7 * 8 + 4));
  EXPECT_EQ(find_strategy("count").bound(1, 2), 4);
  EXPECT_EQ(find_strategy("count").bound(1000, 1), 1);
  EXPECT_EQ(find_strategy("count-average").bound(16, 3), std::nullopt);
  EXPECT_EQ(find_strategy("subword").bound(15, 5), 15 * 3 + 5 * (2 + 4));
  EXPECT_EQ(find_strategy("subword").bound(1000, 1), 20);
  EXPECT_EQ(find_strategy("factor").bound(17, 4), 3 * 19 + 3 + 3);
  EXPECT_EQ(find_strategy("factor").bound(0, 4), 0);
  EXPECT_EQ(find_strategy("subword").bound(0, 0), 0);
}

TEST(PaperStrategies, CountFindsLongBlocksAndCountAverageFallsBack) {
  Random random(1);
  for (int trial = 0; trial < 10; ++trial) {
    const Word ordinary = random_word(random, 2, 3000);
    // Compilers order the draws of one expression differently. The word matters here: a long block that
    // happens to open a group is read rightly, with no fallback.
    const Word block(1000 + random.below(900), 0);
    const Word with_block = random_word(random, 2, 500) + block + ordinary;
    EXPECT_EQ(in_phase(played_outcome("count", ordinary, 2), "long_blocks") % 2,
              1U);  // A tree of halvings, and no block.
    EXPECT_EQ(in_phase(played_outcome("count", with_block, 2), "long_blocks") % 2, 0U);
    EXPECT_EQ(in_phase(played_outcome("count-average", ordinary, 2), "fallback"), 0U);
    EXPECT_EQ(in_phase(played_outcome("count-average", with_block, 2), "fallback") + 2,
              played_outcome("count", with_block, 2).queries);
  }
}

TEST(PaperStrategies, FactorTakesBothBranches) {
  Random random(2);
  for (int trial = 0; trial < 50; ++trial) {
    // The threshold is 4 sqrt(n) = 160. Below it the search has 8 or 9 queries, and from it on 11 or 12.
    const std::size_t run = 140 + random.below(40);
    const std::size_t before = random.below(1400);
    const Word word = random_word(random, 3, before) + Word{1} + Word(run, 0) + Word{1} +
                      random_word(random, 3, 1598 - run - before);
    const Outcome outcome = played_outcome("factor", word, 3);
    EXPECT_EQ(in_phase(outcome, "longest_run") > 10, run >= 160);
    EXPECT_LE(outcome.queries, find_strategy("factor").bound(1600, 3));
  }
}

TEST(OurStrategies, CountAdaptiveNeedsAConstantNumberOnRandomWords) {
  for (const std::size_t n : {1000, 10'000, 100'000}) {
    double sum = 0;
    for (std::size_t index = 0; index < 12; ++index)
      sum += queries_of("count-adaptive", family_word(Family::random, 2, n, index), 2);
    EXPECT_LE(sum / 12, 14) << n;
  }
}

TEST(OurStrategies, CountAdaptiveFallsBackOnWordsFarFromRandom) {
  EXPECT_GT(
      in_phase(played_outcome("count-adaptive", family_word(Family::long_blocks, 2, 20'000), 2), "fallback"),
      0U);
}

TEST(OurStrategies, SubwordAdaptiveComesCloseToTheEntropy) {
  constexpr std::size_t n = 100'000;
  EXPECT_LE(queries_of("subword-adaptive", family_word(Family::random, 3, n), 3), 1.025 * n * 1.58496);
  EXPECT_LE(
      queries_of("subword-adaptive", as_word(generate_word({Family::biased, 2, n}, {1, 0.95, 1}, 0)), 2),
      1.05 * n * 0.28640);
}

TEST(OurStrategies, FactorAdaptiveGallopsAlongRepeats) {
  EXPECT_LE(queries_of("factor-adaptive", family_word(Family::fibonacci, 2, 100'000), 2), 5000);
}

TEST(Baselines, AskWhatTheirSourcesSay) {
  const Word word = family_word(Family::biased, 2, 500);
  EXPECT_EQ(queries_of("count-fleischmann", word, 2), 2 + std::count(word.begin(), word.end(), 1));
  double excess = 0;
  for (std::size_t index = 0; index < 1024; ++index)
    excess += queries_of("factor-iwama", family_word(Family::all, 2, 10, index), 2) - 10;
  EXPECT_NEAR(excess / 1024, 3.88, 0.005);
  EXPECT_THROW(static_cast<void>(play(find_strategy("factor-iwama"), word, 3)), LimitError);
}

/// Answers truly, and checks that each query is of the form a^i b^j.
class TwoRunsOnly final : public Oracle {
 public:
  explicit TwoRunsOnly(WordView word) : truth_(word) {}
  mpz_class answer(Model model, WordView query) override {
    Word runs(query.begin(), query.end());
    EXPECT_LE(std::unique(runs.begin(), runs.end()) - runs.begin(), 2) << shown(query);
    return truth_.answer(model, query);
  }

 private:
  WordOracle truth_;
};

TEST(Baselines, LothaireAsksOnlyTwoRuns) {
  const Word word = family_word(Family::random, 4, 200);
  TwoRunsOnly oracle(word);
  EXPECT_EQ(solve(find_strategy("subword-lothaire"), oracle, 4).word, word);
}

TEST(Game, ChecksItsArguments) {
  const Word word = Alphabet("ACGT").encode("GATTACA");
  WordOracle oracle(word);
  EXPECT_EQ(played_outcome("count", word, 4).queries, 27U);
  EXPECT_THROW(static_cast<void>(find_strategy("guess")), UsageError);
  EXPECT_THROW(static_cast<void>(play(find_strategy("count"), word, 3)), UsageError);
  EXPECT_THROW(static_cast<void>(play(find_strategy("count"), word, 257)), LimitError);
  EXPECT_THROW(static_cast<void>(solve(find_strategy("factor"), oracle, 4)), UsageError);
  EXPECT_THROW(static_cast<void>(solve(find_strategy("count"), oracle, 4, {std::nullopt, 100, 26})),
               LimitError);
  EXPECT_THROW(static_cast<void>(solve(find_strategy("count"), oracle, 4, {std::nullopt, 6, std::nullopt})),
               OracleError);
  EXPECT_EQ(solve(find_strategy("count"), oracle, 4, {std::nullopt, 7, 27}).word, word);
}

}  // namespace
}  // namespace wordrec::test
