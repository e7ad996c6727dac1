#include "wordrec/hunt.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <set>

#include "helpers/words.hpp"
#include "wordrec/run.hpp"

namespace wordrec::test {
namespace {

/// Told the length, it asks for each letter whether the word goes on with a 0. It is wrong, or throws, on
/// words with 01101.
class Speller final : public Strategy {
 public:
  enum class Fault : std::uint8_t { none, wrong, throws };
  explicit Speller(Fault fault, std::string name = "speller") : fault_(fault), name_(std::move(name)) {}

  [[nodiscard]] std::string_view name() const override { return name_; }
  [[nodiscard]] Model model() const override { return Model::subword; }
  [[nodiscard]] bool is_told_length() const override { return true; }
  [[nodiscard]] std::optional<std::uint64_t> bound(std::size_t n, std::size_t /*k*/) const override {
    return n + 1;
  }
  [[nodiscard]] Word reconstruct(Queries& queries) const override {
    ++games;
    const std::size_t n = queries.length().value_or(0);
    std::size_t ones = 0;
    while (queries.ask(Word(ones + 1, 1)) > 0) ++ones;
    Word word;
    while (word.size() < n) {
      word.push_back(queries.ask(word + Word{0} + Word(ones, 1)) > 0 ? 0 : 1);
      ones -= word.back();
    }
    if (fault_ == Fault::none || answer_query(word, Model::factor, digits("01101")) == 0) return word;
    if (fault_ == Fault::throws) throw StrategyError("lost");
    return {};
  }

  mutable std::atomic<std::uint64_t> games = 0;

 private:
  Fault fault_;
  std::string name_;
};

TEST(Hunt, PlaysEveryWordJustIfTheStepsAllow) {
  for (const char* name : {"subword", "factor", "count-lean"}) {
    std::uint64_t most = 0;
    run(Sweep{{"all"}, {3}, {6}}, {{name}}, [&](const RunRow& row) { most = std::max(most, row.queries); });
    const Quarry quarry = hunt(find_strategy(name), 3, 6, {729});
    EXPECT_TRUE(quarry.exhaustive);
    EXPECT_EQ(quarry.outcome.queries, most);
    EXPECT_EQ(quarry.outcome.word, quarry.word);
    EXPECT_FALSE(hunt(find_strategy(name), 3, 6, {728}).exhaustive);
  }
  EXPECT_TRUE(hunt(find_strategy("count"), 1, 50, {1}).exhaustive);
  EXPECT_EQ(hunt(find_strategy("factor"), 300, 1, {5}).word.size(), 1U);
}

TEST(Hunt, KeepsToItsSteps) {
  for (const std::uint64_t steps : {1, 7, 9, 100, 1001}) {
    const Speller speller(Speller::Fault::none);
    const Quarry quarry = hunt(speller, 2, 40, {steps});
    EXPECT_EQ(speller.games, steps + 1) << "one more game gives the outcome";
    EXPECT_TRUE(steps < 1000 || quarry.word == WideWord(40, 1));
  }
}

TEST(Hunt, DependsOnTheSeedAndNotOnTheThreads) {
  const auto word = [](std::uint64_t seed, std::size_t threads) {
    return hunt(find_strategy("count-lean"), 3, 60, {1500, seed}, {.threads = threads}).word;
  };
  EXPECT_EQ(word(5, 1), word(5, 7));
  EXPECT_NE(word(5, 1), word(6, 1));
}

TEST(Hunt, FindsTheWordsOfEarlierReleases) {
  for (const std::size_t threads : {1, 3, 50}) {
    const auto found = [&](const char* name, std::size_t n, const HuntOptions& options) {
      const Quarry quarry = hunt(find_strategy(name), 3, n, options, {.threads = threads});
      return quarry.alphabet.decode(quarry.word);
    };
    EXPECT_EQ(found("subword-adaptive", 40, {1007}), "0000020000000021122202112022121212112120");
    EXPECT_EQ(found("count-lean", 30, {3001, 4}), "220212222120000220210100221001");
  }
}

TEST(Hunt, FindsWhereAStrategyIsWrongOrThrows) {
  const Quarry quarry = hunt(Speller(Speller::Fault::wrong), 2, 30, {500});
  EXPECT_NE(quarry.alphabet.decode(quarry.word).find("01101"), std::string::npos);
  EXPECT_NE(quarry.outcome.word, quarry.word);
  try {
    static_cast<void>(hunt(Speller(Speller::Fault::throws), 2, 5));
    ADD_FAILURE();
  } catch (const StrategyError& error) {
    EXPECT_STREQ(error.what(), "word '01101': lost");
  }
}

TEST(Hunt, ThrowsTheEarliestErrorOnAnyNumberOfThreads) {
  std::set<std::string> errors;
  for (const std::size_t threads : {1, 2, 7, 40}) {
    try {
      static_cast<void>(hunt(Speller(Speller::Fault::throws), 2, 9, {500}, {.threads = threads}));
      ADD_FAILURE();
    } catch (const StrategyError& error) {
      errors.insert(error.what());
    }
  }
  EXPECT_EQ(errors.size(), 1U);
}

TEST(Hunt, StopsAllThreadsAtAnErrorOfAnyKind) {
  struct FailsOnce final : Strategy {
    [[nodiscard]] std::string_view name() const override { return "fails-once"; }
    [[nodiscard]] Model model() const override { return Model::subword; }
    [[nodiscard]] Word reconstruct(Queries& /*queries*/) const override {
      if (games++ == 100) throw std::runtime_error("once");
      return {};
    }
    mutable std::atomic<std::uint64_t> games = 0;
  } const strategy;
  EXPECT_THROW(static_cast<void>(hunt(strategy, 2, 40, {40'000'000}, {.threads = 3})), std::runtime_error);
  EXPECT_LT(strategy.games, 5'000'000U);
}

TEST(OwnStrategies, PlayInRunLikeAnyOther) {
  const Speller wrong(Speller::Fault::wrong, "count");
  std::vector<std::string> seen;
  const Control control{.threads = 3,
                        .on_warning = [&](const std::string& message) { seen.push_back(message); }};
  const BatchReport report = run(
      Words::of({"0001", "01101"}), {{}, {&wrong}},
      [&](const RunRow& row) {
        seen.push_back(std::to_string(row.queries) + (row.verified ? " right" : " wrong"));
      },
      control);
  EXPECT_EQ(report.failures, 2U);
  const std::string broken_bound =
      "count asked 6 queries for '1', past its bound of 5; the columns `queries` and `bound` "
      "show any others";
  const std::string wrong_word =
      "count got '2' wrong: the words first differ at letter 1: the hidden one is [0]1101 (5 "
      "letters), and the returned one is [] (0 letters)";
  EXPECT_EQ(seen, (std::vector<std::string>{
                      "two strategies have the name 'count', so summaries will pool their rows; rename yours",
                      "6 right", "9 wrong", wrong_word, broken_bound}));
  const Speller throws(Speller::Fault::throws);
  try {
    run(Words::of({"0001", "01101"}), {{}, {&throws}}, [](const RunRow& /*row*/) {});
    ADD_FAILURE();
  } catch (const StrategyError& error) {
    EXPECT_TRUE(std::string_view(error.what()).ends_with("record '2': lost")) << error.what();
  }
}

}  // namespace
}  // namespace wordrec::test
