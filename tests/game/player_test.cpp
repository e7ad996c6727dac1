#include "game/player.hpp"

#include <gtest/gtest.h>

#include "helpers/words.hpp"
#include "wordrec/error.hpp"

namespace wordrec::test {
namespace {

TEST(Player, ReportsProgressFromInsideOneWord) {
  const Letters word = family_letters({Family::random, 4, 1'500'000}, 0);
  const WordView shorter = word.view().first(100'000);
  for (const char* name : {"count", "subword", "factor", "count-log", "count-lean"}) {
    const PlayPlan plan{{&find_strategy(name)}};
    std::atomic<double> done = 0;
    Player(plan).play(std::string_view(name).starts_with("count-") ? shorter : word.view(), 4, {&done, 1});
    EXPECT_NEAR(done, 1, 0.35) << name;
  }
}

/// Asks one query, and names a word that was fixed beforehand.
class Stubborn final : public Strategy {
 public:
  Stubborn(Word word, std::uint64_t most) : word_(std::move(word)), most_(most) {}
  [[nodiscard]] std::string_view name() const override { return "stubborn"; }
  [[nodiscard]] Model model() const override { return Model::count; }
  [[nodiscard]] std::optional<std::uint64_t> bound(std::size_t /*n*/, std::size_t /*k*/) const override {
    return most_;
  }
  [[nodiscard]] Word reconstruct(Queries& queries) const override {
    static_cast<void>(queries.ask(word_));
    return word_;
  }

 private:
  Word word_;
  std::uint64_t most_;
};

TEST(Player, PlaysEachWordAsIfItWereTheFirst) {
  PlayPlan plan{choose_strategies(std::vector<std::string>{"all"}, 5)};
  plan.keeps_word = true;
  Player player(plan);
  // The length and the alphabet change together and apart, and one word is long enough for threads.
  for (const auto& [k, n] : std::vector<std::pair<std::size_t, std::size_t>>{
           {4, 60}, {5, 60}, {5, 0}, {3, long_word}, {3, 9}, {3, 9}}) {
    const Letters word = family_letters({Family::random, k, n}, n);
    player.play(word.view(), k, {});
    EXPECT_TRUE(same_word(player.word_of(0), word.view()));
    EXPECT_EQ(std::pair(player.facts().alphabet_size, player.facts().length), std::pair(k, n));
    ASSERT_EQ(player.games().size(), plan.strategies.size());
    for (std::size_t index = 0; index < plan.strategies.size(); ++index) {
      const Strategy& strategy = *plan.strategies[index];
      const GameResult& game = player.games()[index];
      EXPECT_EQ(game.strategy, &strategy);
      EXPECT_EQ(game.ledger.total.queries, play(strategy, word.view(), k).queries) << strategy.name();
      EXPECT_EQ(game.bound, strategy.bound(n, k)) << strategy.name();
      EXPECT_FALSE(game.is_failure()) << strategy.name();
      EXPECT_EQ(game.seconds, 0);
    }
  }
}

TEST(Player, GivesTheFactsOfTheWordAndTheTimeOnRequest) {
  const PlayPlan plan{{&find_strategy("count")}, true};
  Player player(plan);
  player.play(Letters::copy_of(digits("0012")).view(), 3, {});
  EXPECT_EQ(player.facts().entropy, 1.5);
  EXPECT_EQ(player.facts().info_bound, 7U);  // 3^4 lies between 2^6 and 2^7.
  EXPECT_GT(player.games()[0].seconds, 0);
}

TEST(Player, TellsAWrongWordFromABrokenBound) {
  const Stubborn right(digits("01"), 1);
  const Stubborn wrong(digits("10"), 1);
  const Stubborn boastful(digits("01"), 0);
  const PlayPlan plan{{&wrong, &right, &boastful}, false, true};
  Player player(plan);
  player.play(Letters::copy_of(digits("01")).view(), 2, {});
  std::vector<std::pair<bool, bool>> verdicts;
  for (const GameResult& game : player.games()) verdicts.emplace_back(game.verified, game.is_failure());
  EXPECT_EQ(verdicts, (std::vector<std::pair<bool, bool>>{{false, true}, {true, false}, {true, true}}));
  EXPECT_TRUE(same_word(player.word_of(0), digits("10")));
}

TEST(Player, RefusesWhatAStrategyCannotTake) {
  const PlayPlan binary{{&find_strategy("factor-iwama")}};
  EXPECT_THROW(Player(binary).play(Letters::copy_of(digits("012")).view(), 3, {}), LimitError);
  const PlayPlan hurried{{&find_strategy("count")}, false, false, 1};
  EXPECT_NO_THROW(Player(hurried).play(generate_word({Family::random, 256, 1000}, {}, 0).view(), 256, {}));
  EXPECT_THROW(Player(hurried).play(generate_word({Family::random, 257, 1000}, {}, 0).view(), 257, {}),
               LimitError);
}

}  // namespace
}  // namespace wordrec::test
