// The second and third steps of factor-bet, which short and random words never reach.

#include "game/registry.hpp"
#include "helpers/words.hpp"
#include "oracles/spelled/word_oracle.hpp"

namespace wordrec::test {
namespace {

/// A word of g^3 letters with a long run of zeros, and `runs` of the g runs of ones that step 2 asks for.
/// The rest are runs of ones from `shortest` to `longest`.
Word betting_word(std::size_t g, std::size_t runs, std::size_t shortest, std::size_t longest,
                  Random& random) {
  std::vector<Word> pieces{Word(4 * g, 0)};
  for (std::size_t i = 0; i < runs; ++i) pieces.push_back(Word(2 * g + i, 1) + Word{0});
  std::size_t n = 1;
  for (const Word& piece : pieces) n += piece.size();
  while (n + longest < g * g * g) {
    pieces.push_back(Word(shortest + random.below(longest - shortest + 1), 1) + Word{0});
    n += pieces.back().size();
  }
  pieces[0].resize(4 * g + g * g * g - n);
  Word word{0};
  for (; !pieces.empty(); pieces.pop_back()) {
    std::swap(pieces[random.below(pieces.size())], pieces.back());
    word.insert(word.end(), pieces.back().begin(), pieces.back().end());
  }
  return word;
}

/// The queries beyond n.
std::int64_t checked_excess(const Word& word) {
  const Strategy& bet = find_strategy("factor-bet");
  const Outcome fast = play(bet, word, 2);
  WordOracle oracle(word);
  const Outcome plain = solve(bet, oracle, 2, {word.size(), word.size(), std::nullopt});
  EXPECT_TRUE(fast.word == word && plain.word == word) << shown(word);
  EXPECT_EQ(std::tie(fast.phases, fast.query_letters), std::tie(plain.phases, plain.query_letters));
  EXPECT_LE(fast.queries, bet.bound(word.size(), 2)) << shown(word);
  return static_cast<std::int64_t>(fast.queries) - std::ssize(word);
}

TEST(FactorBet, WalksWithTheFirstRunThatIsMissing) {
  Random random(1);
  for (std::size_t g = 5; g <= 12; ++g) {
    for (std::size_t runs = 0; runs < g; ++runs) {
      // So many queries to find it, and its length and one more to end the walk, less the zeros to start
      // from.
      const auto expected = static_cast<std::int64_t>(1 + (runs + 1) + (2 * g + runs + 3) - 4 * g);
      EXPECT_LE(checked_excess(betting_word(g, runs, 0, g, random)), expected) << g << ' ' << runs;
    }
  }
}

TEST(FactorBet, WinsEnoughBetsToPayForAllThatItLoses) {
  Random random(2);
  for (std::size_t g = 5; g <= 14; ++g) {
    const auto side = static_cast<std::int64_t>(g);
    for (int trial = 0; trial < 8; ++trial) {
      // Each other run loses a bet.
      const std::int64_t losing = checked_excess(betting_word(g, g, g, g, random));
      EXPECT_LE(2 * losing, 12 + 2 * static_cast<std::int64_t>(ceil_log2(g * g * g)) - 3 * side);
      // None is long enough for one.
      EXPECT_LT(checked_excess(betting_word(g, g, 0, g - 1, random)), 20 - side * (side - 2));
      static_cast<void>(checked_excess(betting_word(g, g, 0, 4 * g, random)));
    }
  }
}

}  // namespace
}  // namespace wordrec::test
