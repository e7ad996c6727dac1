#include "helpers/words.hpp"

#include <cmath>
#include <set>

#include "support/text/utf8.hpp"
#include "wordrec/error.hpp"
#include "words/letter_map.hpp"
#include "words/tuples.hpp"

namespace wordrec::test {
namespace {

TEST(Alphabet, RanksLettersInCodePointOrder) {
  const Alphabet alphabet("banana");
  EXPECT_EQ(alphabet.encode("nab"), (Word{2, 0, 1}));
  EXPECT_EQ(Alphabet("é字a😀").decode(Word{3, 2, 1, 0}), "😀字éa");
  EXPECT_THROW(static_cast<void>(alphabet.encode("c")), InputError);
  EXPECT_THROW(static_cast<void>(alphabet.decode(Word{3})), UsageError);
}

TEST(Alphabet, HasAtMost256Letters) {
  const std::string letters = utf8::encode(generated_letters(max_alphabet_size));
  EXPECT_EQ(Alphabet(letters).size(), 256U);
  EXPECT_THROW(Alphabet(letters + "a"), LimitError);
}

TEST(Utf8, RejectsOverlongFormsSurrogatesAndCutSequences) {
  for (const char* bad : {"\xC0\x80", "\xE0\x80\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE4\xB8", "\x80"})
    EXPECT_FALSE(utf8::is_valid(bad));
  EXPECT_EQ(utf8::repair("caf\xE9"), "café");
  EXPECT_EQ(utf8::printable("a\x1B[2J"), "a\\x1b[2J");
}

TEST(IntegerMath, LogarithmsAreExact) {
  for (std::uint64_t x = 1; x <= 256; ++x) {
    for (const std::uint64_t factor : {1, 2, 150, 4999}) {
      mpz_class power;
      mpz_ui_pow_ui(power.get_mpz_t(), x, factor);
      const std::size_t expected = x == 1 ? 0 : mpz_sizeinbase(mpz_class(power - 1).get_mpz_t(), 2);
      ASSERT_EQ(ceil_times_log2(factor, x), expected) << factor << " log " << x;
    }
  }
  // 2^301994 is just above 3^190537, and 2^16785921 just below 3^10590737.
  EXPECT_EQ(ceil_times_log2(190537, 3), 301994U);
  EXPECT_EQ(ceil_times_log2(10590737, 3), 16785922U);
}

TEST(IntegerMath, RootsAreExact) {
  for (const std::uint64_t root : {2ULL, 1000ULL, 94906267ULL, (1ULL << 31) - 1}) {
    EXPECT_EQ(ceil_sqrt(root * root - 1), root);
    EXPECT_EQ(ceil_sqrt(root * root), root);
    EXPECT_EQ(ceil_sqrt(root * root + 1), root + 1);
  }
  EXPECT_EQ(ceil_sqrt_n_log_n(16), 8U);
  EXPECT_EQ(ceil_sqrt_n_log_n(65536), 1024U);
}

TEST(IntegerMath, FixedLogIsWithinFourUnits) {
  Random random(1);
  for (int trial = 0; trial < 20'000; ++trial) {
    const std::uint64_t x = 1 + (random.next() >> (1 + random.below(63)));
    ASSERT_NEAR(static_cast<double>(fixed_log2(x)), std::log2(static_cast<double>(x)) * log_unit, 4) << x;
  }
}

TEST(Buffer, KeepsItsValuesFromPoolToHeapToMapping) {
  Buffer<std::uint32_t> buffer;
  for (std::uint32_t i = 0; i < 1'500'000; ++i) buffer.push_back(i);
  for (std::uint32_t i = 0; i < buffer.size(); i += 97) ASSERT_EQ(buffer[i], i);
}

TEST(LetterMap, ReadsNamesAndClasses) {
  EXPECT_EQ(LetterMap("ry").class_of('G'), U'R');
  EXPECT_EQ(LetterMap("ry").class_of('N'), std::nullopt);
  EXPECT_EQ(LetterMap("äö=v,bc=k").class_of(U'ö'), U'v');
  for (const char* name : {"dayhoff6", "hp"}) {
    std::set<char32_t> classes;
    for (const char acid : std::string_view("ACDEFGHIKLMNPQRSTVWY"))
      classes.insert(LetterMap(name).class_of(acid).value());
    EXPECT_EQ(classes.size(), std::string_view(name) == "hp" ? 2U : 6U);
  }
  for (const char* bad : {"", "purine", "AG=", "=R", "AG=RR", "AG=R,", "AG=R,GT=Y"})
    EXPECT_THROW(LetterMap{bad}, UsageError) << bad;
}

TEST(Families, ClassicalWordsStartAsKnown) {
  EXPECT_EQ(shown(family_word(Family::fibonacci, 2, 13)), "0100101001001");
  EXPECT_EQ(shown(family_word(Family::fibonacci, 3, 13)), "0102010010201");
  EXPECT_EQ(shown(family_word(Family::thue_morse, 2, 16)), "0110100110010110");
  EXPECT_EQ(shown(family_word(Family::thue_morse, 3, 9)), "012120201");
  EXPECT_EQ(shown(family_word(Family::de_bruijn, 2, 10)), "0001011100");
  EXPECT_EQ(shown(family_word(Family::all, 3, 4, 11)), "0102");
}

TEST(Families, DeBruijnWordsRepeatNoFactorOfTheirOrder) {
  for (const auto& [k, order, cycle] :
       {std::array<std::size_t, 3>{2, 9, 512}, {5, 3, 125}, {256, 1, 256}, {40, 2, 1600}}) {
    const Word word = family_word(Family::de_bruijn, k, cycle + order - 1);
    std::set<Word> factors;
    for (std::size_t at = 0; at < cycle; ++at) factors.emplace(word.data() + at, word.data() + at + order);
    EXPECT_EQ(factors.size(), cycle) << k;
  }
}

TEST(Families, RandomOnesHaveTheirStatistics) {
  const auto share = [](const Word& word, std::size_t lag) {
    std::size_t hits = 0;
    for (std::size_t i = lag; i < word.size(); ++i) hits += word[i] == (lag == 0 ? 0 : word[i - lag]) ? 1 : 0;
    return static_cast<double>(hits) / static_cast<double>(word.size() - lag);
  };
  EXPECT_NEAR(share(family_word(Family::random, 5, 50'000), 0), 0.2, 0.01);
  EXPECT_NEAR(share(family_word(Family::biased, 5, 50'000), 0), 0.9, 0.01);
  EXPECT_NEAR(share(family_word(Family::markov, 5, 50'000), 1), 0.9, 0.01);
  EXPECT_EQ(share(family_word(Family::periodic, 5, 1000), 7), 1);
  EXPECT_GT(share(family_word(Family::long_blocks, 5, 50'000), 1), 0.995);
}

TEST(Random, IsSplitMix64) {
  Random random(0);
  EXPECT_EQ(random.next(), 0xE220A8397B1DCDAFU);
  EXPECT_EQ(random.next(), 0x6E789E6AA1B965F4U);
}

TEST(Tuples, AreTheSameByCodesAsBySorting) {
  Random random(5);
  for (const std::size_t width : {2, 3, 4, 5, 6, 9, 40}) {
    TupleFormer fast;
    TupleFormer plain;
    for (int trial = 0; trial < 150; ++trial) {
      const std::size_t k = 1 + random.below(trial % 3 == 0 ? 70 : 5);
      const Letters letters =
          Letters::copy_of(random_word(random, k, random.below(trial % 5 == 0 ? 5000 : 60)));
      const SpelledWord word{letters.view(), Symbols{generated_letters(100).substr(random.below(2), k)}};
      const SpelledWord found = fast.form(word, width, false);
      const SpelledWord expected = plain.form_by_sorting(word, width);
      Text spelled;
      Text start;
      append_letters(spelled, found.word, found.alphabet);
      append_letters(start, word.word.subspan(0, letters.size() / width * width), word.alphabet);
      ASSERT_TRUE(found.alphabet.size == expected.alphabet.size && same_word(found.word, expected.word) &&
                  found.word.is_wide() == is_wide(found.alphabet.size) && view_of(spelled) == view_of(start))
          << width << " " << k;
    }
  }
}

}  // namespace
}  // namespace wordrec::test
