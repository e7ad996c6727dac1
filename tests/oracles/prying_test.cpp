// Strategies that try to learn of the word without paying. Each must see the same on any word.

#include <gtest/gtest.h>

#include <set>
#include <thread>

#include "helpers/threads.hpp"
#include "helpers/words.hpp"
#include "kernel/blocks/frames.hpp"
#include "oracles/count/asked_moments.hpp"
#include "oracles/count/fast_count.hpp"
#include "oracles/count/plain_count.hpp"
#include "oracles/factor/fast_factor.hpp"
#include "oracles/spelled/word_oracle.hpp"
#include "oracles/subword/fast_subword.hpp"
#include "oracles/subword/plain_subword.hpp"

namespace wordrec::test {
namespace {

using Sights = std::vector<std::string>;

std::string outcome_of(const std::function<void()>& attempt) {
  try {
    attempt();
  } catch (const std::exception& error) {
    return error.what();
  }
  return "done";
}

/// Words of other lengths and counts, or with the same counts in another order.
std::vector<Word> varied_words() {
  return {digits("0"), digits("0110"), digits("1112"), family_word(Family::random, 3, 3 * long_word)};
}
std::vector<Word> shuffled_words() {
  return {Word(300, 0) + Word(200, 1), repeated(digits("01010"), 100), Word(200, 1) + Word(300, 0)};
}

template <class Fast, class Pry>
Sights seen_on_fast(const Word& word, const Pry& pry) {
  const Letters padded = Letters::copy_of(word);
  const HiddenWord hidden(padded.view(), 3);
  Ledger ledger;
  GameState game(hidden, ledger);
  Fast oracle(game);
  return pry(oracle);
}

template <class Fast, class Plain = void, class Pry>
Sights expect_to_learn_nothing(const std::vector<Word>& words, const Pry& pry) {
  Sights first = seen_on_fast<Fast>(words[0], pry);
  for (const Word& word : words) {
    EXPECT_EQ(seen_on_fast<Fast>(word, pry), first) << shown(word);
    if constexpr (!std::is_void_v<Plain>) {
      WordOracle truth(word);
      Ledger ledger;
      QueryCounter counter(truth, Plain::model, 3, {word.size(), word.size(), std::nullopt}, ledger);
      Plain oracle(counter);
      EXPECT_EQ(pry(oracle), first) << shown(word);
    }
  }
  return first;
}

TEST(Prying, IntoRecycledMemory) {
  const Sights sights =
      expect_to_learn_nothing<FastCountOracle, PlainCountOracle>(shuffled_words(), [](auto& oracle) {
        const std::size_t ones = oracle.ask_letter(1);
        static_cast<void>(oracle.ask_letter(0));
        static_cast<void>(oracle.pair(0, 1));
        // These get the blocks that the pair has just released.
        const std::array<Buffer<std::uint32_t>, 2> loot{Buffer<std::uint32_t>(ones + 2),
                                                        Buffer<std::uint32_t>(ones + 2)};
        std::set<std::string> values;
        for (const auto& buffer : loot) {
          for (const std::uint32_t value : buffer) values.insert(std::to_string(value));
        }
        return Sights(values.begin(), values.end());
      });
  EXPECT_EQ(sights, Sights{"0"});
}

TEST(Prying, ByInsertingUntilItThrows) {
  expect_to_learn_nothing<FastSubwordOracle, PlainSubwordOracle>(varied_words(), [](auto& oracle) {
    const Projection empty{{}, Letters(0)};
    auto merge = oracle.insertion(0, empty);
    for (std::size_t taken = 0; taken < 4 * long_word; ++taken) merge.take(Side::left);
    return Sights{std::to_string(merge.finish().size())};
  });
}

TEST(Prying, ByAskingPastTheEndOfASide) {
  // Whether this guess at the zeros is right must not decide between an answer and an exception.
  expect_to_learn_nothing<FastSubwordOracle>(varied_words(), [](auto& oracle) {
    const Projection zeros = Projection::run(0, 2);
    const Projection twos = Projection::run(2, 0);
    auto merge = oracle.merge(zeros, twos);
    auto insertion = oracle.insertion(1, zeros);
    return Sights{merge.ask(Side::left, 3) ? "yes" : "no", merge.ask(Side::right, 1) ? "yes" : "no",
                  outcome_of([&] { static_cast<void>(insertion.ask(Side::right, 1)); })};
  });
}

TEST(Prying, ByGapsThatAreNotThere) {
  // B is true for one of the words, which must not decide between an answer and an exception.
  const Sights sights =
      expect_to_learn_nothing<FastSubwordOracle, PlainSubwordOracle>(varied_words(), [](auto& oracle) {
        auto gaps = oracle.gaps(1, oracle.run(0, 2));
        const std::vector<GapCount> falling{{1, 1}, {0, 1}};
        const std::vector<GapCount> beyond{{3, 0}};
        return Sights{outcome_of([&] { static_cast<void>(gaps.asker().ask_range(1, 3, 0)); }),
                      outcome_of([&] { static_cast<void>(gaps.asker().ask_range(2, 1, 0)); }),
                      outcome_of([&] { static_cast<void>(gaps.asker().ask_all(falling)); }),
                      outcome_of([&] { static_cast<void>(gaps.asker().ask_all(beyond)); }),
                      outcome_of([&] { static_cast<void>(gaps.finish(std::vector<std::uint32_t>(2))); }),
                      shown(gaps.finish(std::vector<std::uint32_t>{0, 2, 1}).word().narrow())};
      });
  Sights expected(5, "a query is about gaps that the word does not have");
  expected.push_back(shown(digits("01101")));
  EXPECT_EQ(sights, expected);
}

/// Inserts the letters 1, 2 and 1 again into a run of zeros. Each B is true only by chance, or never.
template <class Oracle>
Sights ask_about_wild_gaps(Oracle& oracle, std::uint64_t seed) {
  Random random(seed);
  Sights seen;
  Projection word = oracle.run(0, 1 + random.below(2));
  for (const WideLetter letter : {1U, 2U, 1U}) {
    auto gaps = oracle.gaps(letter, std::move(word));
    const auto size = static_cast<std::uint32_t>(gaps.base().size());
    auto asker = gaps.asker();
    std::vector<std::uint32_t> counts;
    std::vector<GapCount> some;
    for (std::uint32_t gap = 0; gap <= size; ++gap) {
      const auto count = static_cast<std::uint32_t>(random.below(3));
      if (random.chance(0.5)) some.push_back({gap, count});
      seen.emplace_back(asker.ask_range(random.below(gap + 1), gap, count) ? "yes" : "no");
      seen.emplace_back(asker.ask_all(some) ? "yes" : "no");
      counts.push_back(asker.ask_range(gap, gap, 1) != random.chance(0.1) ? 1 : 0);
    }
    word = gaps.finish(counts);
  }
  return seen;
}

TEST(Prying, ByGapsOfAWordThatIsNoProjection) {
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    // With planes, and without.
    const std::size_t k = seed % 2 == 0 ? 3 : 40;
    const Word word = as_word(generate_word({Family::random, 3, 2 + seed % 7}, {seed, 0.5, 1}, 0));
    const Letters padded = Letters::copy_of(word);
    const HiddenWord hidden(padded.view(), k);
    std::array<Ledger, 2> ledgers;
    GameState game(hidden, ledgers[0]);
    FastSubwordOracle fast(game);
    WordOracle truth(word);
    QueryCounter counter(truth, Model::subword, k, {}, ledgers[1]);
    PlainSubwordOracle plain(counter);
    EXPECT_EQ(ask_about_wild_gaps(fast, seed), ask_about_wild_gaps(plain, seed)) << seed;
    EXPECT_TRUE(ledgers[0] == ledgers[1]) << seed;
  }
}

TEST(Prying, ByOpeningAPairOrRepeatingACount) {
  const Sights sights =
      expect_to_learn_nothing<FastCountOracle, PlainCountOracle>(varied_words(), [](auto& oracle) {
        return Sights{outcome_of([&] { static_cast<void>(oracle.pair(0, 1)); }),
                      outcome_of([&] { static_cast<void>(oracle.ask_letter(3)); }), outcome_of([&] {
                        for (int i = 0; i < 5; ++i) static_cast<void>(oracle.ask_letter(1));
                      })};
      });
  EXPECT_EQ(sights, (Sights{"a pair needs two letters whose counts were asked",
                            "found letter 3, but the alphabet has only 3", "done"}));
}

TEST(Prying, ByMomentsOfBlocksThatAreNotThere) {
  const Sights sights =
      expect_to_learn_nothing<FastCountOracle, PlainCountOracle>(shuffled_words(), [](auto& oracle) {
        const std::size_t ones = oracle.ask_letter(1);
        static_cast<void>(oracle.ask_letter(0));
        auto pair = oracle.pair(0, 1);
        Sights seen;
        std::array<mpz_class, 2> answers;
        for (const std::size_t blocks : {std::size_t{0}, ones + 1, ones + 2})
          seen.push_back(
              outcome_of([&] { pair.ask_moments(Phase::moments, Side::right, blocks, 0, answers); }));
        // Asking for no moment is free, so it must leave nothing behind, and neither may those that were paid
        // for.
        pair.ask_moments(Phase::moments, Side::left, ones / 2, 0, {});
        seen.push_back(std::to_string(std::count(pair.guess().begin(), pair.guess().end(), 0)));
        return seen;
      });
  const std::string refusal = "a query is about blocks that the pair does not have";
  EXPECT_EQ(sights, (Sights{refusal, "done", refusal, "201"}));
}

/// The answers to some queries, and then their cost.
template <class Oracle>
Sights ask_with_wild_guesses(Oracle& oracle, const Ledger& ledger) {
  const std::size_t ones = oracle.ask_letter(1);
  static_cast<void>(oracle.ask_letter(0));
  auto pair = oracle.pair(0, 1);
  Sights seen;
  Random random(1);
  for (const std::uint32_t block : {0, 1, 300, 301, 5000}) {
    std::fill(pair.guess().begin(), pair.guess().end(), 0);
    pair.guess()[block == 300 ? 0 : random.below(ones + 1)] = block;
    seen.push_back(pair.ask_guess(Phase::verify) ? "yes" : "no");
    for (const std::size_t first : {0, 2, 1}) {
      std::array<mpz_class, 2> answers;
      pair.ask_moments(Phase::moments, Side::left, ones / 2, first, answers);
      seen.push_back(answers[0].get_str() + " " + answers[1].get_str());
    }
  }
  for (const Word& word :
       {Word(), digits("2"), digits("010"), Word(150, 0) + Word(100, 1), Word(501, 0), Word(1, 3)})
    seen.push_back(outcome_of([&] { seen.push_back(oracle.ask_count(Phase::verify, word).get_str()); }));
  // A candidate of the right length must not be told from one of another, but by the answer.
  for (const Word& word :
       {Word(), Word(500, 2), Word(501, 0), Word(300, 0), Word(300, 0) + Word(200, 1), Word(1, 3)})
    seen.push_back(outcome_of([&] { seen.push_back(oracle.ask_word(Phase::verify, word) ? "yes" : "no"); }));
  seen.push_back(std::to_string(ledger.total.queries) + " " + to_mpz(ledger.total.letters).get_str());
  return seen;
}

TEST(Prying, ByWildGuessesGetsOnlyTheAnswersThatItPaysFor) {
  for (const Word& word : shuffled_words()) {
    const Letters padded = Letters::copy_of(word);
    const HiddenWord hidden(padded.view(), 3);
    std::array<Ledger, 2> ledgers;
    GameState game(hidden, ledgers[0]);
    FastCountOracle fast(game);
    WordOracle truth(word);
    QueryCounter counter(truth, Model::count, 3, {}, ledgers[1]);
    PlainCountOracle plain(counter);
    EXPECT_EQ(ask_with_wild_guesses(fast, ledgers[0]), ask_with_wild_guesses(plain, ledgers[1]));
    EXPECT_EQ(ledgers[0].total.queries, 2U + 5 * 7 + 5 + 5);
  }
}

TEST(Prying, ByAGuessThatIsLongerThanAnyWord) {
  const auto pry = [](auto& oracle) {
    static_cast<void>(oracle.ask_letter(0) + oracle.ask_letter(1));
    auto pair = oracle.pair(0, 1);
    pair.guess()[1] = 1U << 31;
    std::array<mpz_class, 1> answer;
    Sights seen{outcome_of([&] { pair.ask_moments(Phase::moments, Side::left, 5, 0, answer); })};
    // A first block of 0 is right for only one of the words, which must not show.
    auto scan = pair.template scan<Side::left>(Phase::groups);
    scan.settle(0);
    seen.push_back(outcome_of([&] { static_cast<void>(scan.ask_block()); }));
    seen.push_back(outcome_of([&] { static_cast<void>(scan.ask_short_group({scan.ones_beyond(2), 2})); }));
    scan.settle(0);
    seen.push_back(outcome_of([&] { scan.ask_group(3, answer[0]); }));
    return seen;
  };
  EXPECT_EQ((expect_to_learn_nothing<FastCountOracle, PlainCountOracle>(shuffled_words(), pry)),
            Sights(4, "a guess has a block that is longer than any word"));
}

TEST(Prying, IntoMomentsThatWereWorkedOutAhead) {
  const Word word = family_word(Family::random, 2, 12'000);
  // The guess, the side's length or the order changes between the queries, which must not get a stale answer.
  const auto ask = [](auto& oracle) {
    const std::size_t ones = oracle.ask_letter(1);
    static_cast<void>(oracle.ask_letter(0));
    auto pair = oracle.pair(0, 1);
    Random random(2);
    Sights seen;
    for (std::size_t step = 0, next = 0; step < 30; ++step) {
      if (random.chance(0.2)) ++pair.guess()[random.below(ones / 3)];
      if (next > 8 || random.chance(0.15)) next = random.below(3);
      std::vector<mpz_class> answers(1 + random.below(2));
      pair.ask_moments(Phase::moments, Side::left, ones / 2 - step / 10, next, answers);
      next += answers.size();
      for (const mpz_class& answer : answers) seen.push_back(answer.get_str(32));
    }
    return seen;
  };
  expect_to_learn_nothing<FastCountOracle, PlainCountOracle>({word}, ask);
}

TEST(Prying, ByWatchingItsThreads) {
  const auto watch = [](auto& oracle) {
    std::atomic<int> elsewhere = 0;
    const auto part = [&, own = std::this_thread::get_id()](std::size_t /*index*/) {
      elsewhere += std::this_thread::get_id() != own ? 1 : 0;
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    };
    oracle.for_each(4, 4, part);
    oracle.both(part);
    return Sights{std::to_string(elsewhere)};
  };
  on_threads(4, [&] {
    EXPECT_EQ(expect_to_learn_nothing<FastCountOracle>(varied_words(), watch), Sights{"0"});
    EXPECT_EQ(expect_to_learn_nothing<FastSubwordOracle>(varied_words(), watch), Sights{"0"});
    // The watch does see other threads, once a long word has been paid for.
    const auto pay_and_watch = [&](FastCountOracle& oracle) {
      for (const WideLetter letter : {0U, 1U, 2U}) static_cast<void>(oracle.ask_letter(letter));
      Sights seen = watch(oracle);
      for (int attempt = 0; attempt < 100 && seen == Sights{"0"}; ++attempt) seen = watch(oracle);
      return seen;
    };
    EXPECT_NE(seen_on_fast<FastCountOracle>(varied_words().back(), pay_and_watch), Sights{"0"});
  });
}

TEST(Prying, ByTurningTwice) {
  expect_to_learn_nothing<FastFactorOracle<Model::factor, Letter>>(shuffled_words(), [](auto& oracle) {
    auto cursor = oracle.cursor(0, 20);
    cursor.turn_left();
    const std::string outcome = outcome_of([&] { cursor.turn_left(); });
    return Sights{outcome, shown(cursor.word())};
  });
}

TEST(Prying, ByKeepingACursorAndItsTally) {
  const Letters word = Letters::copy_of(digits("0110"));
  const HiddenWord hidden(word.view(), 2);
  Ledger ledger;
  GameState game(hidden, ledger);
  {
    FastStaircase kept = FastSubwordOracle(game).staircase(0, 1);
    EXPECT_TRUE(kept.ask(2, 1));
    EXPECT_THROW(game.ledger.check_all_counted(), std::logic_error);
  }
  game.ledger.check_all_counted();
  EXPECT_EQ(ledger.total.queries, 1U);
}

TEST(Prying, ByChangingSettledBlocksBehindAScan) {
  // The guess goes wrong at another block in each word. A change before or after that must look the same.
  const Sights sights =
      expect_to_learn_nothing<FastCountOracle, PlainCountOracle>(shuffled_words(), [](auto& oracle) {
        static_cast<void>(oracle.ask_letter(0) + oracle.ask_letter(1));
        auto pair = oracle.pair(0, 1);
        auto scan = pair.template scan<Side::left>(Phase::groups);
        for (int block = 0; block < 4; ++block) scan.settle(block == 0 ? 1 : 0);
        std::array<mpz_class, 2> answers;
        scan.ask_group(3, answers[0]);
        Sights seen;
        for (std::size_t block = 0; block < 4; ++block) {
          pair.guess()[block] = block % 2 == 0 ? 7 : 1U << 31;
          seen.push_back(outcome_of([&] { scan.ask_group(3, answers[1]); }));
          seen.emplace_back(answers[0] == answers[1] ? "same" : "other");
        }
        return seen;
      });
  EXPECT_EQ(std::ranges::count(sights, "same") + std::ranges::count(sights, "done"), 8);
}

TEST(Prying, BySettlingManyBlocksThatOverlapTheGuess) {
  // The blocks are right in the first word, and wrong in the others.
  const Sights sights =
      expect_to_learn_nothing<FastCountOracle, PlainCountOracle>(shuffled_words(), [](auto& oracle) {
        static_cast<void>(oracle.ask_letter(0) + oracle.ask_letter(1));
        auto pair = oracle.pair(0, 1);
        auto scan = pair.template scan<Side::right>(Phase::groups);
        scan.settle_each(pair.guess().last(40));
        pair.guess()[159] = 3;
        scan.settle_each(pair.guess().subspan(120, 40));
        Sights seen{outcome_of([&] { scan.settle_each(pair.guess()); }), std::to_string(scan.position())};
        for (const std::uint32_t block : pair.guess()) seen.push_back(std::to_string(block));
        return seen;
      });
  EXPECT_EQ(sights[1], "80");
}

TEST(Prying, ByChangingTheWordsOfAMerge) {
  const Letters word = Letters::copy_of(digits("0110"));
  const HiddenWord hidden(word.view(), 2);
  Ledger ledger;
  GameState game(hidden, ledger);
  FastSubwordOracle oracle(game);
  std::array<Projection, 3> words{oracle.run(0, 2), oracle.run(1, 2), oracle.run(1, 1)};
  {
    auto merge = oracle.merge(words[0], words[1]);
    std::swap(words[1], words[2]);
    std::swap(words[1], words[2]);
    EXPECT_THROW(static_cast<void>(merge.finish()), std::logic_error);
  }
  EXPECT_THROW(game.ledger.check_all_counted(), std::logic_error);
}

TEST(Prying, ByASecondCursorOrByQueriesThatAreNone) {
  const WideLetters word = WideLetters::filled(5, 1);
  const HiddenWord hidden(word.view(), 300);
  Ledger ledger;
  GameState game(hidden, ledger);
  FastFactorOracle<Model::factor, WideLetter> oracle(game);
  {
    auto cursor = oracle.cursor(1, 3);
    EXPECT_THROW(static_cast<void>(oracle.cursor(1, 1)), std::logic_error);
    for (const std::size_t k : {std::size_t{0}, SIZE_MAX})
      EXPECT_THROW(static_cast<void>(cursor.ask_in_turn(k)), std::logic_error);
    EXPECT_THROW(static_cast<void>(cursor.ask_ranked(Ranking(5), 6)), std::logic_error);
    EXPECT_THROW(static_cast<void>(cursor.ask_ranked(Ranking(301), 1)), std::logic_error);
    const WideLetter end_of_word = UINT32_MAX;
    EXPECT_THROW(static_cast<void>(cursor.ask(end_of_word)), UsageError);
    EXPECT_THROW(static_cast<void>(cursor.ask_tail({&end_of_word, 1})), UsageError);
    EXPECT_THROW(cursor.push(end_of_word), UsageError);
  }
  EXPECT_TRUE(oracle.cursor(1, 1).ask(1));
}

// A class derived from these bases could reach the word or its length.
static_assert(!std::is_convertible_v<FastCountOracle&, FastOracle&>);
static_assert(!std::is_convertible_v<FastSubwordOracle&, FastOracle&>);
static_assert(!std::is_convertible_v<FastFactorOracle<Model::factor, Letter>&, FastOracle&>);
static_assert(!std::is_convertible_v<PlainCountOracle&, PlainOracle&>);
static_assert(!std::is_convertible_v<PlainSubwordOracle&, PlainOracle&>);

// A function could sort a ranking, or ask by it, while its scores change.
template <class Scores>
constexpr bool rescores_by = requires(Ranking ranking, Scores scores) {
  ranking.rescore(scores);
};
static_assert(rescores_by<std::vector<std::uint32_t>> && !rescores_by<std::uint32_t (*)(std::size_t)>);

// Moving a cursor through its base would escape the oracle's watch for wrong steps.
static_assert(!std::is_convertible_v<FastMerge&, Interleaving&>);
static_assert(!std::is_convertible_v<FastScan<Side::left>&, GuessWalk<Side::left>&>);
static_assert(!std::is_convertible_v<FastCursor<Model::factor, Letter>&, GrowingWord<Letter>&>);

Word word_of_blocks(const std::vector<std::uint32_t>& blocks) {
  Word word;
  for (const std::uint32_t block : blocks) word = word + Word(block, 0) + Word(1, 1);
  return word;
}

/// With t = 6,000 and j = 1,000, a zero of block 1,999 is worth just 7 of the next. So these share the first
/// moment of 3,000 blocks.
std::vector<Word> words_with_one_moment() {
  std::vector<Word> words;
  for (const std::uint32_t moved : {0, 1, 2}) {
    std::vector<std::uint32_t> blocks(8999, 1);
    blocks[1999] += moved;
    blocks[2000] = 14 - 7 * moved;
    blocks.back() += 6 * moved;
    words.push_back(word_of_blocks(blocks));
  }
  return words;
}

/// Reads with the digits of the first of those words, but may change an old one afterwards.
Sights frames_seen(const kernel::FramedAnswer& answer, std::size_t spoiled) {
  kernel::FramePlan plan;
  plan.make_for_group(6000, 3000, 1, 64);
  std::vector<std::int32_t> guess(3000, 1);
  guess[2000] = 14;
  Sights seen;
  const bool is_read = answer.read(plan, guess, [&](std::size_t part, std::span<mpz_class> frame) {
    seen.push_back(frame[0].get_str());
    if (part > spoiled) guess[spoiled] = 5;
    if (part == spoiled) plan.make_for_group(6000, 3000, 1, 200);
    return true;
  });
  seen.emplace_back(is_read && seen.size() == 3000 ? "read" : "ended");
  seen.push_back(answer.whole()[0].get_str() + (answer.is_negative() ? "-" : "+"));
  return seen;
}

TEST(Prying, ByFramesOfWordsWithTheSameAnswer) {
  for (const std::size_t spoiled : {10, 1999, 2500, 3000}) {
    const Sights sights =
        expect_to_learn_nothing<FastCountOracle>(words_with_one_moment(), [&](auto& oracle) {
          static_cast<void>(oracle.ask_letter(0) + oracle.ask_letter(1));
          auto pair = oracle.pair(0, 1);
          kernel::FramedAnswer answer;
          pair.ask_framed_moments(Phase::moments, Side::left, 3000, 0, 1, answer);
          Sights seen = frames_seen(answer, spoiled);
          pair.template scan<Side::left>(Phase::groups).ask_framed_group(3000, answer);
          EXPECT_EQ(frames_seen(answer, spoiled), seen);
          return seen;
        });
    EXPECT_EQ(sights[3000], "read");
  }
}

TEST(Prying, ByDroppingAnAnswerWhileItIsRead) {
  expect_to_learn_nothing<FastCountOracle>(words_with_one_moment(), [](auto& oracle) {
    static_cast<void>(oracle.ask_letter(0) + oracle.ask_letter(1));
    auto pair = oracle.pair(0, 1);
    kernel::FramedAnswer answer;
    pair.ask_framed_moments(Phase::moments, Side::left, 3000, 0, 1, answer);
    kernel::FramePlan plan;
    plan.make_for_group(6000, 3000, 1, 64);
    std::vector<std::int32_t> guess(3000, 1);
    guess[2000] = 14;
    std::array<Sights, 2> seen;
    for (const bool drops : {false, true}) {
      EXPECT_TRUE(answer.read(plan, guess, [&](std::size_t /*part*/, std::span<mpz_class> frame) {
        if (drops) answer = {};
        seen[drops ? 1 : 0].push_back(frame[0].get_str());
        return true;
      }));
    }
    EXPECT_EQ(seen[0], seen[1]);
    return seen[1];
  });
}

TEST(Prying, ThroughAskedMoments) {
  const auto pry = [](auto& oracle) {
    static_cast<void>(oracle.ask_letter(0) + oracle.ask_letter(1));
    auto pair = oracle.pair(0, 1);
    AskedMoments moments(pair, Phase::moments, Side::left, 3000);
    Sights seen;
    const auto note = [&](const kernel::MomentAnswers& answers) {
      const std::vector<mpz_class> whole = answers.framed != nullptr
                                               ? answers.framed->whole()
                                               : std::vector(answers.whole.begin(), answers.whole.end());
      for (const mpz_class& moment : whole) seen.push_back(moment.get_str(32));
      return true;
    };
    moments.ask_up_to(1);
    note(moments.less_guess());
    // These are the blocks of just one of the words, and the next moment would tell.
    std::vector<std::uint32_t> blocks(3000, 1);
    blocks[2000] = 14;
    moments.adopt(blocks);
    seen.emplace_back(moments.fit_guess() ? "fits" : "differs");
    moments.read_of_word([&](const kernel::MomentAnswers& answers) {
      moments.adopt(blocks);
      moments.ask_up_to(1);
      return note(moments.less_guess()) && note(answers);
    });
    return seen;
  };
  const Sights sights =
      expect_to_learn_nothing<FastCountOracle, PlainCountOracle>(words_with_one_moment(), pry);
  EXPECT_EQ(sights, (Sights{sights[0], "fits", "0", sights[0]}));
}

TEST(Prying, ByWhereItIsStopped) {
  for (const Word& word : shuffled_words()) {
    const Letters padded = Letters::copy_of(word);
    const HiddenWord hidden(padded.view(), 3);
    Ledger ledger;
    GameState game(hidden, ledger);
    game.work.set_terms({.strategy = "prying", .max_work = 10'000, .per_pair = 500, .per_block = 30});
    FastCountOracle oracle(game);
    static_cast<void>(oracle.ask_letter(0) + oracle.ask_letter(1));
    const auto ask = [&] {
      static_cast<void>(oracle.pair(1, 0));
      static_cast<void>(oracle.ask_count(Phase::verify, digits("01")));
    };
    for (int round = 0; round < 4; ++round) ask();
    EXPECT_THROW(ask(), LimitError);
  }
}

TEST(Prying, ByMovingAnAnswerOverOneWithMoreMoments) {
  expect_to_learn_nothing<FastCountOracle>(words_with_one_moment(), [](auto& oracle) {
    static_cast<void>(oracle.ask_letter(0) + oracle.ask_letter(1));
    auto pair = oracle.pair(0, 1);
    std::array<kernel::FramedAnswer, 2> answers;
    pair.ask_framed_moments(Phase::moments, Side::left, 3000, 0, 1, answers[0]);
    pair.ask_framed_moments(Phase::moments, Side::left, 5, 0, 3, answers[1]);
    answers[0] = std::move(answers[1]);
    Sights seen;
    for (const kernel::FramedAnswer& answer : answers) {
      for (const mpz_class& moment : answer.whole()) seen.push_back(moment.get_str());
    }
    return seen;
  });
}

TEST(Prying, ByFramesOfMomentsThatWereNotAsked) {
  const Sights sights = expect_to_learn_nothing<FastCountOracle>(shuffled_words(), [](auto& oracle) {
    static_cast<void>(oracle.ask_letter(0) + oracle.ask_letter(1));
    auto pair = oracle.pair(0, 1);
    kernel::FramedAnswer answer;
    const auto ask = [&](Side side, std::size_t blocks, std::size_t first, std::size_t count) {
      return outcome_of([&] { pair.ask_framed_moments(Phase::moments, side, blocks, first, count, answer); });
    };
    kernel::FramePlan plan;
    plan.make_for_group(150, 50, 64, 0);
    return Sights{
        ask(Side::left, 50, 1, 1),
        ask(Side::left, 50, 0, 2),
        ask(Side::left, 50, 3, 3),
        ask(Side::right, 50, 2, 2),
        ask(Side::left, 51, 2, 2),
        ask(Side::left, 50, 2, 33),
        ask(Side::left, 202, 0, 1),
        ask(Side::left, 50, 2, 2),
        outcome_of([&] { static_cast<void>(answer.read(plan, std::vector<std::int32_t>(50), nullptr)); }),
        outcome_of([&] { pair.template scan<Side::right>(Phase::groups).ask_framed_group(202, answer); })};
  });
  const std::string unasked = "frames would hold moments that were not asked";
  const std::string absent = "a query is about blocks that the pair does not have";
  EXPECT_EQ(sights,
            (Sights{unasked, "done", unasked, unasked, unasked, "frames hold between 1 and 32 moments",
                    absent, "done", "the frames are of another query", absent}));
}

}  // namespace
}  // namespace wordrec::test
