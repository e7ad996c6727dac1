// subword-context, beyond what holds for every strategy.

#include <cmath>

#include "helpers/threads.hpp"
#include "helpers/words.hpp"
#include "oracles/spelled/word_oracle.hpp"
#include "oracles/subword/fast_subword.hpp"
#include "oracles/subword/plain_subword.hpp"
#include "strategies/subword/subword_context.hpp"
#include "wordrec/error.hpp"

namespace wordrec::test {
namespace {

using strategy::SubwordContext;
using strategy::context::GapModel;
using strategy::context::Scale;

/// As released; with merges; and with stretches even in the shortest words.
constexpr std::array<Scale, 3> scales{{{}, {.most_inserted = 2}, {.least_cut_items = 0}}};

/// Its guesses have nothing to do with the word. They are often sure of a no, or with `Bold` always sure.
template <bool Bold>
struct NoiseModel : GapModel {
  using GapModel::GapModel;

  void predict(strategy::context::Point& at, strategy::context::Prediction& made) {
    GapModel::predict(at, made);
    const auto chance = static_cast<std::uint32_t>(random.next() >> 34);
    made.chance = Bold ? (chance % 2 == 0 ? 1000 : (1U << 30) - 1000) : chance >> at.gap % 8;
  }

  Random random{1};
};

template <class Predictor>
Ledger fast_game(const Word& word, std::size_t k, Scale scale) {
  const Letters padded = Letters::copy_of(word);
  const HiddenWord hidden(padded.view(), k);
  Ledger ledger;
  GameState game(hidden, ledger);
  FastSubwordOracle oracle(game);
  EXPECT_TRUE(same_word(SubwordContext::solve<Predictor>(oracle, k, scale).view(), word)) << shown(word);
  game.ledger.check_all_counted();

  // The sharper bound of the proof, with the entropy.
  const auto n = static_cast<double>(word.size());
  const auto asked =
      static_cast<double>(ledger.total.queries - ledger.phases[static_cast<std::size_t>(Phase::letters)]);
  EXPECT_LE(asked,
            n * (hidden.entropy() + 1) + static_cast<double>(2 * (k - 1) * ceil_sqrt(word.size())) + 1e-6)
      << shown(word);
  EXPECT_LE(ledger.phases[static_cast<std::size_t>(Phase::letters)],
            strategy::letter_counts_bound(word.size(), k));
  return ledger;
}

/// Runs and copies of earlier pieces, with some noise.
Word word_with_copies(std::size_t k, std::size_t n, Random& random) {
  Word word;
  const std::size_t noise = 1 + random.below(80);
  while (word.size() < n) {
    const std::size_t back =
        word.empty() ? 0 : 1 + random.below(std::min<std::size_t>(word.size(), random.chance(0.5) ? 9 : n));
    for (std::size_t left = 1 + random.below(std::size_t{1} << random.below(10)); left > 0; --left) {
      const auto fresh = static_cast<Letter>(std::min(random.below(k), random.below(k)));
      word.push_back(back > 0 && random.below(noise) > 0 ? word[word.size() - back] : fresh);
    }
  }
  return word;
}

TEST(SubwordContext, IsExactAndKeepsItsBoundWhateverTheModelSays) {
  Random random(1);
  for (std::size_t trial = 0; trial < 600; ++trial) {
    const std::size_t k = 2 + random.below(trial % 5 == 0 ? 100 : 5);
    const std::size_t n = 1 + random.below(std::size_t{2} << random.below(13));
    const Word word = trial % 2 == 0 ? word_with_copies(k, n, random)
                                     : family_word(static_cast<Family>(random.below(8)), k, n);
    const Scale scale = scales[trial % scales.size()];
    fast_game<GapModel>(word, k, scale);
    fast_game<NoiseModel<false>>(word, k, scale);
    fast_game<NoiseModel<true>>(word, k, scale);
  }
}

TEST(SubwordContext, AsksTheSameWhenEachQueryIsSpelledOut) {
  Random random(2);
  for (std::size_t trial = 0; trial < 30; ++trial) {
    const std::size_t k = 2 + random.below(trial % 2 == 0 ? 50 : 4);
    const Word word = word_with_copies(k, random.below(3000), random);
    const Scale scale = scales[trial % scales.size()];
    WordOracle truth(word);
    Ledger ledger;
    QueryCounter counter(truth, Model::subword, k, {}, ledger);
    PlainSubwordOracle oracle(counter);
    EXPECT_TRUE(same_word(SubwordContext::solve(oracle, k, scale).view(), word));
    EXPECT_TRUE(ledger == fast_game<GapModel>(word, k, scale)) << trial;
  }
}

TEST(SubwordContext, AsksTheSameOnAnyNumberOfThreads) {
  Random random(3);
  for (const std::size_t k : {4U, 12U}) {
    const Word word = word_with_copies(k, 300'000, random);
    std::array<Ledger, 2> ledgers;
    on_threads(1, [&] { ledgers[0] = fast_game<GapModel>(word, k, {}); });
    on_threads(4, [&] { ledgers[1] = fast_game<GapModel>(word, k, {}); });
    EXPECT_TRUE(ledgers[0] == ledgers[1]);
  }
}

struct CountingModel : GapModel {
  using GapModel::GapModel;

  void predict(strategy::context::Point& at, strategy::context::Prediction& made) {
    ++predicted;
    GapModel::predict(at, made);
  }
  void learn(const strategy::context::Point& at, const strategy::context::Prediction& made, bool yes) {
    ++used;
    GapModel::learn(at, made, yes);
  }

  static inline std::size_t predicted = 0, used = 0;
};

TEST(SubwordContext, KeepsMostOfItsPlanAfterAWrongGuess) {
  Random random(4);
  std::vector<Word> vocabulary(500);
  for (Word& entry : vocabulary) {
    entry.resize(2 + random.below(6));
    std::ranges::generate(entry, [&] { return static_cast<Letter>(random.below(40)); });
  }
  Word text;
  while (text.size() < 30'000) {
    const Word& entry = vocabulary[random.below(vocabulary.size())];
    text.insert(text.end(), entry.begin(), entry.end());
  }
  fast_game<CountingModel>(text, 40, {});
  // Without mending, there would be 1.54 predictions for each that is used.
  EXPECT_LT(10 * CountingModel::predicted, 14 * CountingModel::used);
}

/// It has 40 of each letter, and says yes to all else.
struct AgreeableOracle final : Oracle {
  mpz_class answer(Model /*model*/, WordView query) override {
    return query.size() <= 40 || std::ranges::count(query, query[0]) < std::ssize(query) ? 1 : 0;
  }
};

TEST(SubwordContext, RefusesStretchesThatHoldMoreLettersThanTheWord) {
  AgreeableOracle liar;
  Ledger ledger;
  QueryCounter counter(liar, Model::subword, 2, {}, ledger);
  PlainSubwordOracle oracle(counter);
  EXPECT_THROW(static_cast<void>(SubwordContext::solve(oracle, 2, scales[2])), OracleError);
}

TEST(SubwordContext, FindsRepetitiveWordsByFewQueries) {
  for (const Family family : {Family::fibonacci, Family::thue_morse, Family::periodic})
    EXPECT_LE(fast_game<GapModel>(family_word(family, 2, 1'000'000), 2, {}).total.queries, 10'000U);
}

}  // namespace
}  // namespace wordrec::test
