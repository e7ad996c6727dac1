// Plays each strategy against the fast and the plain oracle at once, and compares every single answer. The
// plain one spells each query out, so its transcript is then that of the fast one too.

#include "helpers/words.hpp"
#include "oracles/count/fast_count.hpp"
#include "oracles/count/plain_count.hpp"
#include "oracles/factor/fast_factor.hpp"
#include "oracles/factor/plain_factor.hpp"
#include "oracles/spelled/word_oracle.hpp"
#include "oracles/subword/fast_subword.hpp"
#include "oracles/subword/plain_subword.hpp"
#include "strategies/catalog.hpp"
#include "strategies/count/count.hpp"
#include "strategies/count/count_adaptive.hpp"
#include "strategies/count/count_average.hpp"
#include "strategies/count/count_fleischmann.hpp"
#include "strategies/count/count_lean.hpp"
#include "strategies/count/count_log.hpp"
#include "strategies/count/count_merge.hpp"
#include "strategies/factor/factor.hpp"
#include "strategies/factor/factor_adaptive.hpp"
#include "strategies/factor/factor_bet.hpp"
#include "strategies/factor/factor_count.hpp"
#include "strategies/factor/factor_iwama.hpp"
#include "strategies/factor/factor_skiena.hpp"
#include "strategies/subword/subword.hpp"
#include "strategies/subword/subword_adaptive.hpp"
#include "strategies/subword/subword_afshar.hpp"
#include "strategies/subword/subword_context.hpp"
#include "strategies/subword/subword_lothaire.hpp"
#include "strategies/subword/subword_skiena.hpp"

namespace wordrec::test {
namespace {

std::uint64_t answers_compared = 0;

template <class Answer>
Answer agreed(const Answer& fast, const Answer& plain) {
  ++answers_compared;
  if (fast != plain)
    throw std::runtime_error("the oracles disagree at answer " + std::to_string(answers_compared));
  return fast;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a member's name.
#define ASK_BOTH(member) \
  auto member(auto... arguments) { return agreed(fast.member(arguments...), plain.member(arguments...)); }
#define TELL_BOTH(member)          \
  void member(auto... arguments) { \
    fast.member(arguments...);     \
    plain.member(arguments...);    \
  }
#define ASK_FAST(member) \
  auto member(auto... arguments) { return fast.member(arguments...); }
// NOLINTEND(bugprone-macro-parentheses)

template <Side From>
struct TwinScan {
  FastScan<From> fast;
  PlainScan<From> plain;

  void ask_group(std::size_t width, mpz_class& answer) {
    mpz_class other;
    fast.ask_group(width, answer);
    plain.ask_group(width, other);
    agreed(answer, other);
  }
  ASK_BOTH(ask_short_group)
  ASK_BOTH(ask_block)
  bool ask_blocks(std::size_t end, std::size_t& zeros_left) {
    std::size_t plain_left = zeros_left;
    const std::size_t begin = fast.position();
    for (std::size_t ahead = 0; begin + ahead < end; ++ahead)
      answers_compared += fast.guessed(ahead) == 0 ? 1 : 0;
    const bool fast_ended = fast.ask_blocks(end, zeros_left);
    EXPECT_TRUE(fast_ended && plain.ask_blocks(end, plain_left));
    // Each answer is now a block of its oracle's guess.
    for (std::size_t back = 1; back <= end - begin; ++back)
      EXPECT_EQ(fast.guessed(0 - back), plain.guessed(0 - back));
    EXPECT_EQ(zeros_left, plain_left);
    return fast_ended;
  }
  TELL_BOTH(settle)
  TELL_BOTH(settle_each)
  TELL_BOTH(rewind)
  ASK_FAST(position)
  ASK_FAST(guessed)
  ASK_FAST(ones_beyond)
};

struct TwinPair {
  FastPair fast;
  PlainPair plain;

  ASK_BOTH(ask_has_zeros)
  ASK_BOTH(ask_block)
  ASK_FAST(guess)
  ASK_FAST(report_progress)

  void ask_moments(Phase phase, Side side, std::size_t blocks, std::size_t first,
                   std::span<mpz_class> answers) {
    share_guess();
    std::vector<mpz_class> others(answers.size());
    fast.ask_moments(phase, side, blocks, first, answers);
    plain.ask_moments(phase, side, blocks, first, others);
    for (std::size_t i = 0; i < others.size(); ++i) agreed(answers[i], others[i]);
  }

  bool ask_guess(Phase phase) {
    share_guess();
    return agreed(fast.ask_guess(phase), plain.ask_guess(phase));
  }
  template <Side From>
  TwinScan<From> scan(Phase phase) {
    share_guess();
    return {fast.scan<From>(phase), plain.scan<From>(phase)};
  }
  void share_guess() { std::copy(fast.guess().begin(), fast.guess().end(), plain.guess().begin()); }
};

/// A merge, a staircase or a factor cursor. Only the members that a strategy calls are compiled.
template <class Fast, class Plain>
struct TwinCursor {
  using Letter = wordrec::Letter;

  Fast fast;
  Plain plain;

  auto ask(Letter letter) { return agreed(fast.ask(letter), plain.ask(letter)); }
  bool ask(auto first, auto second) { return agreed(fast.ask(first, second), plain.ask(first, second)); }
  ASK_BOTH(ask_tail)
  ASK_BOTH(ask_itself)
  Letter ask_in_turn(std::size_t k) {
    const Letter letter = agreed(fast.ask_in_turn(k), plain.ask_in_turn(k));
    answers_compared += (letter == 0 ? k - 1 : letter) - 1;  // The letter settles all these answers.
    return letter;
  }
  RankedAnswer ask_ranked(const Ranking& ranking, std::size_t count) {
    const RankedAnswer answer = agreed(fast.ask_ranked(ranking, count), plain.ask_ranked(ranking, count));
    answers_compared += answer.asked - 1;
    return answer;
  }
  TELL_BOTH(take)
  void push(Letter letter) {
    fast.push(letter);
    plain.push(letter);
  }
  TELL_BOTH(enter)
  TELL_BOTH(truncate)
  TELL_BOTH(turn_left)
  ASK_FAST(remaining)
  ASK_FAST(size)
  ASK_FAST(word)
  ASK_FAST(finish)
};

struct TwinGaps {
  struct Asker {
    FastGaps::Asker fast;
    PlainGaps::Asker plain;

    ASK_BOTH(ask_range)
    bool ask_all(std::span<const GapCount> counts) {
      return agreed(fast.ask_all(counts), plain.ask_all(counts));
    }
  };

  FastGaps fast;
  PlainGaps plain;

  [[nodiscard]] Asker asker() const { return {fast.asker(), plain.asker()}; }
  ASK_FAST(base)
  ASK_FAST(finish)
  ASK_FAST(report_progress)
};

template <class Fast, class Plain>
struct TwinOracle {
  using Letter = wordrec::Letter;

  Fast fast;
  Plain plain;

  ASK_BOTH(ask_letter)
  mpz_class ask_count(Phase phase, AnyView word) {
    return agreed(fast.ask_count(phase, word), plain.ask_count(phase, word));
  }
  bool ask_word(Phase phase, AnyView word) {
    return agreed(fast.ask_word(phase, word), plain.ask_word(phase, word));
  }

  bool ask_power(WideLetter letter, std::size_t exponent) {
    return agreed(fast.ask_power(letter, exponent), plain.ask_power(letter, exponent));
  }
  auto ask_power(Phase phase, Letter letter, std::size_t exponent) {
    return agreed(fast.ask_power(phase, letter, exponent), plain.ask_power(phase, letter, exponent));
  }
  ASK_FAST(length)
  ASK_FAST(for_each)
  ASK_FAST(both)
  ASK_FAST(one_at_a_time)
  ASK_FAST(report_merged)
  ASK_FAST(run)
  TwinPair pair(auto... arguments) { return {fast.pair(arguments...), plain.pair(arguments...)}; }
  using TwinMerge = TwinCursor<FastMerge, PlainMerge>;
  TwinMerge merge(const auto&... arguments) { return {fast.merge(arguments...), plain.merge(arguments...)}; }
  TwinMerge insertion(const auto&... arguments) {
    return {fast.insertion(arguments...), plain.insertion(arguments...)};
  }
  TwinGaps gaps(WideLetter letter, Projection base) {
    Projection copy(base.letters(), AnyWord::copy_of(base.word(), false));
    return {fast.gaps(letter, std::move(base)), plain.gaps(letter, std::move(copy))};
  }
  TwinCursor<FastStaircase, PlainStaircase> staircase(auto... arguments) {
    return {fast.staircase(arguments...), plain.staircase(arguments...)};
  }
  TwinCursor<FastCursor<Fast::model, Letter>, PlainCursor<Fast::model, Letter>> cursor(Letter letter,
                                                                                       std::size_t exponent) {
    return {fast.cursor(letter, exponent), plain.cursor(letter, exponent)};
  }
};

template <Model Kind>
using TwinFor = std::conditional_t<
    Kind == Model::count, TwinOracle<FastCountOracle, PlainCountOracle>,
    std::conditional_t<Kind == Model::subword, TwinOracle<FastSubwordOracle, PlainSubwordOracle>,
                       TwinOracle<FastFactorOracle<Kind, Letter>, PlainFactorOracle<Kind, Letter>>>>;

template <class Definition>
void compare_transcripts(const Letters& word, std::size_t k) {
  if (k > Definition::info.most_letters) return;
  SCOPED_TRACE(std::string(Definition::info.name) + " on " + shown(word.view()));
  const HiddenWord hidden(word.view(), k);
  Ledger fast_ledger;
  Ledger plain_ledger;
  GameState game(hidden, fast_ledger);
  WordOracle truth(word.view(), word.size() < 200 ? reference::count_subword : count_subword);
  QueryCounter counter(truth, Definition::info.model, k, {word.size(), word.size(), std::nullopt},
                       plain_ledger);
  using Twin = TwinFor<Definition::info.model>;
  Twin twin{decltype(Twin::fast)(game), decltype(Twin::plain)(counter)};
  answers_compared = 0;
  EXPECT_TRUE(same_word(Definition::solve(twin, k).view(), word.view()));
  EXPECT_TRUE(fast_ledger == plain_ledger);
  EXPECT_EQ(answers_compared, fast_ledger.total.queries);
}

TEST(Transcripts, AreTheSameWhereTheSuffixArrayAnswers) {
  const auto compare = []<class Definition>(Definition /*tag*/, const Word& word) {
    const std::uint64_t before = suffix_arrays_built;
    compare_transcripts<Definition>(Letters::copy_of(word), 2);
    EXPECT_EQ(suffix_arrays_built, before + 1) << Definition::info.name;
  };
  for (const Word& word : {repeated(digits("01"), 1500), repeated(digits("0010111"), 500)}) {
    compare(strategy::Factor{}, word);
    compare(strategy::FactorSkiena{}, word);
    compare(strategy::FactorIwama{}, word);
    compare(strategy::FactorCount{}, word);
  }
}

TEST(Transcripts, AreTheSameForQueriesWithSectors) {
  for (std::size_t family = 0; family < 8; ++family)
    compare_transcripts<strategy::CountMerge>(family_letters({static_cast<Family>(family), 70, 5000}), 70);
}

TEST(Transcripts, AreTheSameOnBothOraclesAndAllInstructionSets) {
  for_each_instruction_set([] {
    Random random(1);
    for (std::size_t family = 0; family < 8; ++family) {
      for (const auto& [letters, length] : {std::pair<std::size_t, std::size_t>{1, 9},
                                            {2, 20},
                                            {2, 900},
                                            {3, 150},
                                            {4, 150},
                                            {9, 90},
                                            {40, 60}}) {
        const std::size_t k = letters;
        const Letters word = family_letters({static_cast<Family>(family), k, length}, random.next());
        std::apply([&](auto... definitions) { (compare_transcripts<decltype(definitions)>(word, k), ...); },
                   strategy::Catalog{});
      }
    }
  });
}

}  // namespace
}  // namespace wordrec::test
