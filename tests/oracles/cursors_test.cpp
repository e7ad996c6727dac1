// The fast oracles must answer as the plain ones do for any use, also by a strategy that guesses wrongly.

#include "helpers/words.hpp"
#include "oracles/count/fast_count.hpp"
#include "oracles/count/plain_count.hpp"
#include "oracles/factor/fast_factor.hpp"
#include "oracles/factor/plain_factor.hpp"
#include "oracles/spelled/word_oracle.hpp"
#include "oracles/subword/fast_subword.hpp"
#include "oracles/subword/plain_subword.hpp"

namespace wordrec::test {
namespace {

using Answers = std::vector<mpz_class>;

/// Runs `play` with the same random choices against both oracles. It returns the answers that it got.
template <class Fast, class Plain, class Play>
void expect_same_answers(std::size_t most_length, const Play& play, bool periodic = false) {
  Random words(1);
  for (int trial = 0; trial < (periodic ? 12 : 300); ++trial) {
    const std::size_t k = periodic ? 2 : 2 + words.below(3);
    const WordKind kind =
        periodic ? WordKind{Family::periodic, k, most_length}
                 : WordKind{static_cast<Family>(words.below(8)), k, 1 + words.below(most_length)};
    const Letters word = family_letters(kind, words.next());
    const HiddenWord hidden(word.view(), k);
    Ledger fast_ledger;
    GameState game(hidden, fast_ledger);
    Fast fast(game);
    WordOracle oracle(word.view(), reference::count_subword);
    Ledger plain_ledger;
    QueryCounter counter(oracle, Fast::model, k, {word.size(), word.size(), std::nullopt}, plain_ledger);
    Plain plain(counter);
    ASSERT_EQ(play(fast, word.view(), Random(trial)), play(plain, word.view(), Random(trial)))
        << shown(word.view());
    ASSERT_TRUE(fast_ledger == plain_ledger) << shown(word.view());
  }
}

template <Side From, class Pair>
void scan_at_random(Pair& pair, Random& random, Answers& answers) {
  auto scan = pair.template scan<From>(Phase::groups);
  const std::size_t blocks = pair.guess().size();
  for (int step = 0; step < 40 && scan.position() < blocks; ++step) {
    scan.ask_group(1 + random.below(blocks - scan.position()), answers.emplace_back());
    const std::size_t width = 1 + random.below(std::min<std::size_t>(blocks - scan.position(), 20));
    assign(answers.emplace_back(), scan.ask_short_group({scan.ones_beyond(width), width}));
    const std::int64_t block = scan.ask_block();
    answers.emplace_back(block);
    scan.settle(static_cast<std::uint32_t>(block >= 0 && block < 1000 && random.chance(0.9)
                                               ? static_cast<std::uint64_t>(block)
                                               : random.below(3)));
    if (std::size_t zeros = random.below(30); random.chance(0.2)) {
      answers.emplace_back(scan.ask_blocks(std::min(blocks, scan.position() + random.below(9)), zeros) ? 1
                                                                                                       : 0);
      answers.insert(answers.end(), {zeros, scan.position()});
    }
    if (random.chance(0.3)) {
      // Mostly the true blocks, which a scan learns by asking them and going back.
      const std::size_t start = scan.position();
      std::vector<std::uint32_t> extras(random.below(std::min<std::size_t>(blocks - start, 20) + 1));
      for (std::uint32_t& extra : extras) {
        const std::uint32_t guessed = scan.guessed(0);
        scan.settle(extra = static_cast<std::uint32_t>(std::clamp<std::int64_t>(scan.ask_block(), 0, 1000)));
        extra += guessed + (random.chance(0.03) ? 1 : 0);
      }
      scan.rewind(start);
      scan.settle_each(extras);
    }
    if (random.chance(0.1)) scan.rewind(random.below(scan.position() + 1));
  }
}

TEST(FastOracles, CountRelativeToAnyGuess) {
  expect_same_answers<FastCountOracle, PlainCountOracle>(120, [](auto& oracle, WordView /*word*/,
                                                                 Random random) {
    const std::size_t ones = oracle.ask_letter(1);
    Answers answers{oracle.ask_letter(0)};
    auto pair = oracle.pair(0, 1);
    for (int step = 0; step < 10; ++step) {
      const std::size_t first = random.below(ones + 1);
      const std::size_t last = first + random.below(ones + 1 - first);
      answers.emplace_back(pair.ask_has_zeros(Phase::long_blocks, first, last, 1 + random.below(8)) ? 1 : 0);
      answers.emplace_back(pair.ask_block(Phase::long_blocks, first));
    }
    scan_at_random<Side::left>(pair, random, answers);
    answers.emplace_back(pair.ask_guess(Phase::verify) ? 1 : 0);
    scan_at_random<Side::right>(pair, random, answers);
    for (const Side side : {Side::left, Side::right}) {
      answers.resize(answers.size() + 3);
      const std::size_t blocks = 1 + random.below(ones + 1);
      pair.ask_moments(Phase::moments, side, blocks, random.below(5), std::span(answers).last(3));
    }
    return answers;
  });
}

Projection projection_on(WordView word, LetterSet letters, bool is_reversed = false) {
  Letters projection(0);
  for (const Letter letter : word) {
    if (letters[letter]) projection.push_back(letter);
  }
  if (is_reversed) std::reverse(projection.begin(), projection.end());
  return {letters, std::move(projection)};
}

TEST(FastOracles, SubwordAfterWrongTurnsAndOnFalseProjections) {
  expect_same_answers<FastSubwordOracle, PlainSubwordOracle>(
      90, [](auto& oracle, WordView word, Random random) {
        const Projection left = projection_on(word, 1);
        const Projection right = projection_on(word, 6, random.chance(0.2));
        const double slip = random.chance(0.5) ? 0 : 0.05;
        Answers answers;
        auto merge = oracle.merge(left, right);
        while (merge.remaining(Side::left) > 0 && merge.remaining(Side::right) > 0) {
          const auto side = static_cast<Side>(random.below(2));
          answers.emplace_back(
              merge.ask(side, 1 + random.below(std::min<std::size_t>(4, merge.remaining(side)))) ? 1 : 0);
          answers.emplace_back(merge.ask(Side::left, 1) ? 1 : 0);
          merge.take((answers.back() == 1) != random.chance(slip) ? Side::left : Side::right);
        }
        for (const Letter letter : as_word(merge.finish().take_word())) answers.emplace_back(letter);
        auto staircase = oracle.staircase(0, 1);
        for (int step = 0; step < 10; ++step) {
          const std::size_t ones = random.below(30);
          answers.emplace_back(staircase.ask(ones, random.below(30)) ? 1 : 0);
        }
        return answers;
      });
}

template <class Cursor>
void grow_at_random(Cursor& cursor, std::size_t most, bool may_cut, Random& random, Answers& answers) {
  const std::size_t start = cursor.size();
  for (std::size_t step = 0; step < most && cursor.size() < most; ++step) {
    auto next = static_cast<Letter>(random.below(2));
    for (Letter letter = 0; letter < 2; ++letter) {
      answers.emplace_back(static_cast<std::size_t>(cursor.ask(letter)));
      if (answers.back() != 0 && random.chance(0.98)) next = letter;
    }
    if (random.chance(0.2)) answers.emplace_back(cursor.ask_in_turn(2));
    if (random.chance(0.2)) {
      Ranking ranking(1 + random.below(2));
      std::vector<std::uint32_t> scores(ranking.size());
      for (std::uint32_t& score : scores) score = static_cast<std::uint32_t>(random.below(2));
      ranking.rescore(scores);
      if (random.chance(0.5)) ranking.keep_sorted();
      const auto [asked, is_found, letter] = cursor.ask_ranked(ranking, random.below(ranking.size() + 1));
      answers.emplace_back(100 * asked + (is_found ? 10 : 0) + letter);
    }
    if (random.chance(0.2))
      answers.emplace_back(cursor.ask_tail(random_word(random, 2, random.below(4))) ? 1 : 0);
    cursor.push(next);
    if (random.chance(0.1)) answers.emplace_back(cursor.ask_itself() ? 1 : 0);
    if (may_cut && random.chance(0.05)) cursor.truncate(start + random.below(cursor.size() - start + 1));
  }
}

const auto play_factors = [](auto& oracle, WordView word, Random random) {
  Answers answers;
  for (std::size_t exponent = 1; exponent < 80; exponent += 1 + exponent / 4) {
    answers.emplace_back(static_cast<std::size_t>(
        oracle.ask_power(Phase::longest_run, static_cast<Letter>(random.below(2)), exponent)));
  }
  auto cursor = oracle.cursor(0, std::min<std::size_t>(word.size(), random.below(3)));
  grow_at_random(cursor, random.below(word.size() + 1), true, random, answers);
  cursor.enter(Phase::left);
  cursor.turn_left();
  grow_at_random(cursor, word.size(), false, random, answers);
  return answers;
};

TEST(FastOracles, FactorThroughGuessesCutsAndTurns) {
  expect_same_answers<FastFactorOracle<Model::factor, Letter>, PlainFactorOracle<Model::factor, Letter>>(
      200, play_factors);
  expect_same_answers<FastFactorOracle<Model::factor_count, Letter>,
                      PlainFactorOracle<Model::factor_count, Letter>>(200, play_factors);
}

TEST(FastOracles, FactorOnTheSuffixArray) {
  const auto follow_then_stray = [](auto& oracle, WordView word, Random random) {
    Answers answers;
    auto cursor = oracle.cursor(0, 0);
    for (const Letter letter : word.first(word.size() / 2)) {
      answers.emplace_back(static_cast<std::size_t>(cursor.ask(letter)));
      cursor.push(letter);
    }
    cursor.truncate(random.below(cursor.size()));
    grow_at_random(cursor, cursor.size() + 300, true, random, answers);
    cursor.turn_left();
    grow_at_random(cursor, cursor.size() + 100, false, random, answers);
    return answers;
  };
  const std::uint64_t before = suffix_arrays_built;
  expect_same_answers<FastFactorOracle<Model::factor, Letter>, PlainFactorOracle<Model::factor, Letter>>(
      3000, follow_then_stray, true);
  expect_same_answers<FastFactorOracle<Model::factor_count, Letter>,
                      PlainFactorOracle<Model::factor_count, Letter>>(3000, follow_then_stray, true);
  EXPECT_EQ(suffix_arrays_built, before + 24);
}

}  // namespace
}  // namespace wordrec::test
