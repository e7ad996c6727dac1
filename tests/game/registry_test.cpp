#include "game/registry.hpp"

#include <gtest/gtest.h>

#include <set>

#include "helpers/words.hpp"
#include "wordrec/error.hpp"

namespace wordrec::test {
namespace {

using Names = std::vector<std::string>;

Names chosen_names(const Names& names, std::optional<std::size_t> most_letters, int release = INT_MAX) {
  Names chosen;
  for (const Strategy* strategy : choose_strategies(names, most_letters, release))
    chosen.emplace_back(strategy->name());
  return chosen;
}

TEST(Registry, FindsEachStrategyByItsOwnName) {
  std::set<std::string_view> names;
  for (const Strategy* strategy : strategies()) {
    EXPECT_TRUE(names.insert(strategy->name()).second);
    EXPECT_EQ(&find_strategy(strategy->name()), strategy);
    const StrategyDescription description = describe_strategy(strategy->name());
    EXPECT_EQ(description.bound == "NA", !strategy->bound(10, 2)) << strategy->name();
    EXPECT_FALSE(description.source.empty());
  }
  EXPECT_EQ(names.size(), 19U);
}

TEST(Registry, ListsTheNamesForOneThatIsUnknown) {
  try {
    static_cast<void>(find_strategy("Count\n"));
    FAIL();
  } catch (const UsageError& error) {
    EXPECT_TRUE(
        std::string_view(error.what()).starts_with("unknown strategy 'Count\\x0a', expected one of count, "));
    EXPECT_TRUE(std::string_view(error.what()).ends_with(", subword-context"));
  }
}

TEST(Registry, ChoosesEachStrategyOnceAndInTheOrderGiven) {
  EXPECT_EQ(chosen_names({"factor", "count", "factor"}, 4), (Names{"factor", "count"}));
  const Names all = chosen_names({"count-lean", "all"}, 2);
  ASSERT_EQ(all.size(), strategies().size());
  EXPECT_EQ(Names(all.begin(), all.begin() + 2), (Names{"count-lean", "count"}));
}

TEST(Registry, LeavesOutOfAllWhatTheAlphabetOrTheReleaseLacks) {
  const auto lacks = [](const Names& chosen) {
    Names missing = chosen_names({"all"}, 2);
    std::erase_if(missing, [&](const std::string& name) { return std::ranges::count(chosen, name) > 0; });
    return missing;
  };
  const Names binary{"factor-iwama", "factor-bet"};
  EXPECT_EQ(lacks(chosen_names({"all"}, 3)), binary);
  EXPECT_EQ(lacks(chosen_names({"all"}, std::nullopt)), binary);
  EXPECT_EQ(lacks(chosen_names({"all"}, 2, 1)),
            (Names{"count-log", "count-lean", "count-merge", "factor-bet", "subword-context"}));
  EXPECT_EQ(lacks(chosen_names({"all"}, 2, 2)), (Names{"count-merge", "factor-bet", "subword-context"}));
  EXPECT_EQ(lacks(chosen_names({"all"}, 2, 3)), Names{"subword-context"});
  // By its name, such a strategy is refused at once if the alphabet is known, and else with the word.
  EXPECT_THROW(chosen_names(binary, 3), LimitError);
  EXPECT_EQ(chosen_names(binary, std::nullopt), binary);
}

TEST(Registry, AsksNothingOverNoLetters) {
  for (const Strategy* strategy : strategies()) {
    EXPECT_EQ(play(*strategy, {}, 0).queries, 0U) << strategy->name();
    EXPECT_EQ(strategy->bound(0, 0).value_or(0), 0U) << strategy->name();
  }
}

TEST(Registry, LetsABuiltInStrategyRunInsideAnother) {
  class Borrower final : public Strategy {
   public:
    explicit Borrower(const Strategy& inner) : inner_(inner) {}
    [[nodiscard]] std::string_view name() const override { return "borrower"; }
    [[nodiscard]] Model model() const override { return inner_.model(); }
    [[nodiscard]] Word reconstruct(Queries& queries) const override { return inner_.reconstruct(queries); }

   private:
    const Strategy& inner_;
  };
  const Word word = family_word(Family::random, 2, 200);
  for (const Strategy* strategy : strategies()) {
    const Outcome borrowed = play(Borrower(*strategy), word, 2);
    const Outcome own = play(*strategy, word, 2);
    EXPECT_EQ(borrowed.word, word) << strategy->name();
    EXPECT_EQ(std::pair(borrowed.queries, borrowed.query_letters), std::pair(own.queries, own.query_letters))
        << strategy->name();
  }
}

}  // namespace
}  // namespace wordrec::test
