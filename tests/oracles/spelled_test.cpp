// Spelled-out queries that build on the last must get the answers of the reference.

#include <gtest/gtest.h>

#include "helpers/words.hpp"
#include "oracles/spelled/word_oracle.hpp"
#include "wordrec/error.hpp"

namespace wordrec::test {
namespace {

/// Changes a query as strategies do, and as they do not. It mostly stays near the word, so that many answers
/// are yes.
class Wanderer {
 public:
  Wanderer(const WideWord& word, std::size_t k, std::uint64_t seed) : word_(word), k_(k), random_(seed) {}

  const WideWord& next(Model model) {
    if (random_.below(3) == 0) query_ = good_;
    const std::size_t size = query_.size();
    const std::uint64_t kind = random_.below(100);
    if (kind < 2) {
      const std::size_t begin = random_.below(word_.size());
      query_.assign(at(word_, begin),
                    at(word_, begin + random_.below(word_.size() - begin + 1) / (1 + kind * 8)));
    } else if (kind < 8) {
      const std::size_t cut = random_.below(size + 1) >> random_.below(5);
      kind % 2 == 0 ? query_.erase(query_.begin(), at(query_, cut))
                    : query_.erase(at(query_, size - cut), query_.end());
    } else if (kind < 97) {
      if (kind < 12)
        place_ = model == Model::subword || kind == 8 ? random_.below(size + 1) : kind == 9 ? 0 : SIZE_MAX;
      query_.insert(at(query_, std::min(place_, size)), 1 + random_.below(9) / 8, letter());
    } else if (size > 0) {
      query_[random_.below(size)] = letter();
    }
    return query_;
  }
  void was_yes() { good_ = query_; }

 private:
  static WideWord::const_iterator at(const WideWord& word, std::size_t index) {
    return word.begin() + static_cast<long>(index);
  }
  WideLetter letter() {
    return random_.below(50) == 0 ? static_cast<WideLetter>(k_ - 1) : word_[random_.below(word_.size())];
  }

  const WideWord& word_;
  std::size_t k_;
  Random random_;
  WideWord query_, good_;
  std::size_t place_ = SIZE_MAX;
};

/// Asks whole queries, edits, or both in turn. Returns how many long queries got a yes.
std::size_t wander(const WideWord& letters, std::size_t k, Model model, std::uint64_t seed) {
  const AnyWord word = AnyWord::copy_of(letters, is_wide(k));
  WordOracle oracle(word.view());
  Ledger ledger;
  QueryCounter counter(oracle, model, k, {word.size(), word.size(), std::nullopt}, ledger);
  Wanderer wanderer(letters, k, seed);
  Random random(seed);
  WideWord last;
  std::size_t long_hits = 0;
  std::uint64_t spelled = 0;
  for (int step = 0; step < 1500; ++step) {
    const WideWord& query = wanderer.next(model);
    const mpz_class expected = answer_wide_query(letters, model, query);
    mpz_class answer;
    if (seed % 3 == 0 || (seed % 3 == 1 && random.below(20) == 0)) {
      answer = counter.ask_wide(query);
    } else {
      // An edit need not keep all that it could.
      const std::size_t after = common_suffix(bytes_of(last), bytes_of(query)) / 4 >> random.below(20) / 19;
      const std::size_t before = std::min(common_prefix(bytes_of(last), bytes_of(query)) / 4,
                                          std::min(last.size(), query.size()) - after);
      answer =
          counter.ask_edited(before, std::span(query).subspan(before, query.size() - before - after), after);
      last = query;
    }
    if (answer != expected) ADD_FAILURE() << model_name(model) << ", seed " << seed << ", step " << step;
    spelled += query.size();
    if (expected > 0) wanderer.was_yes();
    long_hits += expected > 0 && query.size() > 30 ? 1 : 0;
  }
  EXPECT_TRUE(ledger.total.queries == 1500 && ledger.total.letters == spelled);
  return long_hits;
}

TEST(SpelledQueries, GetTheAnswersOfTheReference) {
  std::uint64_t seed = 0;
  for (const Model model : {Model::subword, Model::factor, Model::factor_count}) {
    std::size_t long_hits = 0;
    for (const Family family :
         {Family::random, Family::biased, Family::periodic, Family::fibonacci, Family::long_blocks}) {
      for (const std::size_t n : {40, 200, 2500}) {
        for (const std::size_t k : {4, 70'000}) {
          WideWord word = as_vector<WideLetter>(family_word(family, 2 + seed % 2, n, seed));
          // Wide letters whose bytes also match out of step.
          for (WideLetter& letter : word) letter = is_wide(k) ? 1U << 8 * letter : letter;
          long_hits += wander(word, k, model, seed++);
        }
      }
    }
    EXPECT_GT(long_hits, 2000U);
  }
}

TEST(SpelledQueries, CommonEndsAreExact) {
  for (const std::size_t size : {0, 1, 8, 9, 73, 600, 9000}) {
    const std::string text(size, 'a');
    EXPECT_EQ(common_prefix(text, text + "b"), size);
    EXPECT_EQ(common_suffix("b" + text, text), size);
    for (std::size_t at = 0; at < size; ++at) {
      std::string other = text;
      other[at] = 'b';
      ASSERT_EQ(common_prefix(text, other), at);
      ASSERT_EQ(common_suffix(text, other), size - 1 - at);
    }
  }
}

TEST(SpelledQueries, AnEditKeepsOnlyWhatWasAsked) {
  const Word word = digits("0110");
  WordOracle oracle(word);
  Ledger ledger;
  QueryCounter counter(oracle, Model::count, 2, {}, ledger);
  EXPECT_THROW(static_cast<void>(counter.ask_edited(1, {}, 0)), UsageError);
  EXPECT_EQ(counter.ask_edited(0, WideWord{0, 0}, 0), 1);
  EXPECT_THROW(static_cast<void>(counter.ask_edited(2, {}, 1)), UsageError);
  EXPECT_THROW(static_cast<void>(counter.ask_edited(1, WideWord{2}, 1)), UsageError);
  EXPECT_EQ(counter.ask_edited(1, WideWord{1}, 1), 2);
  EXPECT_EQ(ledger.total.queries, 2U);
}

TEST(SpelledFactors, AreFoundAmongBytesThatMatchAcrossLetters) {
  // Each place of this word has the bytes of the query, but one byte off. A new search from each would take
  // minutes.
  constexpr std::size_t n = 1'000'000, length = 200'000;
  WideWord word(n, 256);
  std::fill_n(word.end() - length, length, 1);
  WordOracle oracle(word);
  for (const std::size_t more : {0, 1, 2})
    EXPECT_EQ(oracle.answer_any(Model::factor_count, WideWord(length - 1 + more, 1)), 2 - more);
}

}  // namespace
}  // namespace wordrec::test
