// What holds for every strategy in the catalog.

#include "game/registry.hpp"
#include "helpers/threads.hpp"
#include "helpers/words.hpp"
#include "oracles/spelled/word_oracle.hpp"
#include "wordrec/error.hpp"

namespace wordrec::test {
namespace {

class EveryStrategy : public testing::TestWithParam<const BuiltinStrategy*> {
 protected:
  static const BuiltinStrategy& strategy() { return *GetParam(); }
  static bool takes(std::size_t k) { return k <= strategy().info().most_letters; }

  static Outcome recovered(const Word& word, std::size_t k) {
    Outcome outcome = play(strategy(), word, k);
    EXPECT_TRUE(outcome.word == word) << "k=" << k << " n=" << word.size() << " w=" << shown(word);
    EXPECT_LE(outcome.queries, strategy().bound(word.size(), k).value_or(UINT64_MAX))
        << "k=" << k << " w=" << shown(word);
    return outcome;
  }

  static void expect_same_game(const Outcome& first, const Outcome& second) {
    EXPECT_EQ(first.word, second.word);
    EXPECT_EQ(first.queries, second.queries) << shown(first.word);
    EXPECT_EQ(first.query_letters, second.query_letters) << shown(first.word);
    EXPECT_EQ(first.longest_query, second.longest_query) << shown(first.word);
    EXPECT_EQ(first.phases, second.phases) << shown(first.word);
  }

  static void expect_plain_oracle_agrees(const Word& word, std::size_t k, WordOracle::Counter counter) {
    WordOracle oracle(word, counter);
    const Outcome plain = solve(strategy(), oracle, k, {word.size(), word.size(), std::nullopt});
    for_each_instruction_set([&] { expect_same_game(recovered(word, k), plain); });
  }
};

TEST_P(EveryStrategy, RecoversAllShortWordsWithinItsBound) {
  recovered({}, 0);
  for (const auto& [k, longest] :
       {std::pair<std::size_t, std::size_t>{1, 40}, {2, 14}, {3, 8}, {4, 6}, {5, 5}}) {
    for (std::size_t n = 0; takes(k) && n <= longest; ++n) {
      for (std::size_t index = 0; index < count_all_words(k, n) && !HasFailure(); ++index)
        recovered(family_word(Family::all, k, n, index), k);
    }
  }
}

TEST_P(EveryStrategy, RecoversWordsOfEveryFamily) {
  Random random(1);
  for (std::size_t family = 0; family < 8; ++family) {
    for (const std::size_t k : {2, 3, 4, 7, 33, 256}) {
      for (const std::size_t most : {40, 700, 9000}) {
        if (takes(k))
          recovered(family_word(static_cast<Family>(family), k, random.below(k > 100 ? most / 4 : most),
                                random.next()),
                    k);
      }
    }
  }
}

TEST_P(EveryStrategy, RecoversWordsBuiltToDefeatIt) {
  Random random(2);
  const Word noise = random_word(random, 2, 3000);
  Word mutated_copies;
  Word growing_runs;
  Word drifting;
  for (std::size_t i = 0; i < 120; ++i) {
    // Each copy invites a gallop, and then breaks off.
    Word copy(noise.begin(), noise.begin() + 50);
    copy[30 + random.below(20)] ^= 1;
    mutated_copies = mutated_copies + copy;
    growing_runs = growing_runs + Word(i, 0) + Word{1};
    drifting =
        drifting + as_word(generate_word({Family::biased, 2, 100}, {1, i % 20 < 10 ? 0.03 : 0.97, 1}, i));
  }
  const Word tandem = repeated(digits("01"), 1500);
  const Word run(3000, 0);
  // The last two start uneven and then turn even, or the reverse, against a merge that asks about groups.
  for (const Word& word :
       {mutated_copies, growing_runs, drifting, tandem + Word{1} + tandem, run + noise, noise + run,
        noise + run + noise, run + Word{1} + run, repeated(Word(400, 0) + Word{1}, 20), Word(3000, 1) + run,
        tandem + run + run + run, run + run + run + tandem}) {
    recovered(word, 2);
    Word flipped = word;
    for (Letter& letter : flipped) letter = takes(3) ? 2 - letter : 1 - letter;
    recovered(flipped, takes(3) ? 3 : 2);
  }
}

TEST_P(EveryStrategy, AsksThePlainOracleTheSameQueries) {
  Random random(3);
  for (std::size_t index = 0; index < 128; ++index)
    expect_plain_oracle_agrees(family_word(Family::all, 2, 7, index), 2, reference::count_subword);
  for (std::size_t family = 0; family < 8; ++family) {
    for (const std::size_t k : {1, 2, 3, 4, 9, 40}) {
      if (takes(k))
        expect_plain_oracle_agrees(
            family_word(static_cast<Family>(family), k, random.below(130), random.next()), k,
            reference::count_subword);
    }
    // Long enough for wide groups.
    expect_plain_oracle_agrees(family_word(static_cast<Family>(family), 2, 1400, random.next()), 2,
                               count_subword);
  }
}

TEST_P(EveryStrategy, PlaysTheSameOnAnyNumberOfThreads) {
  const std::size_t k = takes(5) ? 5 : 2;
  const Word word = family_word(Family::random, k, 2 * long_word);
  const auto on = [&](int threads) { return on_threads(threads, [&] { return recovered(word, k); }); };
  expect_same_game(on(1), on(6));
}

/// Tells the truth but for one answer.
class Liar final : public Oracle {
 public:
  Liar(WordView word, std::uint64_t when, Random random) : truth_(word), when_(when), random_(random) {}

  mpz_class answer(Model model, WordView query) override {
    mpz_class answer = truth_.answer(model, query);
    if (asked_++ == when_)
      answer = model == Model::subword || model == Model::factor ? mpz_class(1 - answer)
                                                                 : answer + 1 + random_.below(3);
    log.emplace_back(Word(query.begin(), query.end()), answer);
    return answer;
  }

  std::vector<std::pair<Word, mpz_class>> log;

 private:
  WordOracle truth_;
  std::uint64_t when_, asked_ = 0;
  Random random_;
};

TEST_P(EveryStrategy, NeverReturnsAWordThatContradictsTheAnswers) {
  Random random(4);
  const std::size_t k = takes(3) ? 3 : 2;
  int refusals = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const Word word = random_word(random, k, 5 + random.below(40));
    Liar liar(word, random.below(recovered(word, k).queries), Random(trial));
    try {
      const Word found = solve(strategy(), liar, k, {word.size(), 1000, std::nullopt}).word;
      for (const auto& [query, answer] : liar.log)
        ASSERT_EQ(WordOracle(found).answer(strategy().model(), query), answer) << shown(word);
    } catch (const OracleError&) {
      ++refusals;
    }
  }
  EXPECT_GT(refusals, 0);
}

/// Answers about one word, but now and then with anything at all.
class Babbler final : public Oracle {
 public:
  Babbler(WordView word, Random random) : truth_(word), random_(random) {}

  mpz_class answer(Model model, WordView query) override {
    mpz_class answer = truth_.answer(model, query);
    if (random_.chance(rate_)) {
      const mpz_class other = nonsense(model, answer);
      has_lied = has_lied || other != answer;
      answer = other;
    }
    log.emplace_back(Word(query.begin(), query.end()), answer);
    return answer;
  }

  std::vector<std::pair<Word, mpz_class>> log;
  bool has_lied = false;

 private:
  mpz_class nonsense(Model model, const mpz_class& answer) {
    if (model == Model::subword || model == Model::factor) return random_.below(2);
    const std::array<mpz_class, 5> others{0, random_.below(300), answer / 2, answer + answer / 1000,
                                          (answer + 1) << random_.below(200)};
    return others[random_.below(others.size())];
  }

  WordOracle truth_;
  Random random_;
  double rate_ = std::array{0.01, 0.1, 0.5, 1.0}[random_.below(4)];
};

TEST_P(EveryStrategy, MeetsNonsenseWithAClearError) {
  Random random(5);
  int refusals = 0;
  int lied_to = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const std::size_t k = 2 + random.below(takes(5) ? 4 : 1);
    const Word word = family_word(static_cast<Family>(random.below(8)), k,
                                  random.below(trial % 10 == 0 ? 1500 : 60), random.next());
    Babbler oracle(word, Random(trial));
    // Without a length, any answers to `subword` fit some word.
    const bool with_length = is_told_length(strategy().model()) || random.chance(0.5);
    try {
      const Word found = solve(strategy(), oracle, k,
                               {with_length ? std::optional(word.size()) : std::nullopt, 2000, std::nullopt})
                             .word;
      for (const auto& [query, answer] : oracle.log)
        ASSERT_EQ(WordOracle(found).answer(strategy().model(), query), answer) << shown(word);
    } catch (const OracleError& error) {
      const std::string message = error.what();
      ASSERT_TRUE(oracle.has_lied) << message;
      ASSERT_TRUE(message.starts_with("the oracle's answers are impossible: ") ||
                  message.find("has more than 2000 letters") != std::string::npos)
          << message;
      ASSERT_NE(message.find("; check the oracle"), std::string::npos) << message;
      ++refusals;
    }
    lied_to += oracle.has_lied ? 1 : 0;
  }
  // Most lies about counts are impossible. A wrong yes or no often fits some other word.
  EXPECT_GT(lied_to, 150);
  EXPECT_GT(refusals, strategy().model() == Model::count ? lied_to * 3 / 4 : lied_to / 4);
}

INSTANTIATE_TEST_SUITE_P(Catalog, EveryStrategy, testing::ValuesIn(builtin_strategies()),
                         [](const auto& instance) {
                           std::string name(instance.param->name());
                           std::replace(name.begin(), name.end(), '-', '_');
                           return name;
                         });

}  // namespace
}  // namespace wordrec::test
