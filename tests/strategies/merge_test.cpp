// count-merge, beyond what holds for every strategy.

#include <numeric>

#include "game/registry.hpp"
#include "helpers/threads.hpp"
#include "helpers/words.hpp"
#include "oracles/spelled/word_oracle.hpp"
#include "strategies/count/merge/sector_counts.hpp"
#include "wordrec/error.hpp"

namespace wordrec::test {
namespace {

std::uint64_t queries_in(const WideOutcome& outcome, const std::string& phase) {
  const auto found = std::ranges::find(outcome.phases, phase, &decltype(outcome.phases)::value_type::first);
  return found == outcome.phases.end() ? 0 : found->second;
}

WideOutcome merged_game(const WideWord& word, std::size_t k, const char* name = "count-merge") {
  WideOutcome outcome = play_wide(find_strategy(name), word, k);
  EXPECT_TRUE(outcome.word == word) << "k=" << k << " n=" << word.size();
  EXPECT_LE(outcome.queries, find_strategy(name).bound(word.size(), k));
  return outcome;
}

/// Random pieces, between runs, clumps of two letters and tandem repeats, in which little is pinned.
WideWord patchwork(std::size_t k, std::size_t n, Random& random) {
  WideWord word;
  while (word.size() < n) {
    const std::size_t period = std::array<std::size_t, 5>{1, 2, 7, 3 * k, n}[random.below(5)];
    const WideWord unit = wide_word(Family::random, k, period, random.next());
    const bool is_clump = period == 2;
    for (std::size_t at = random.below(period < k ? 60 : n / 3); at-- > 0;)
      word.push_back(unit[is_clump ? random.below(2) : at % period]);
  }
  return word;
}

TEST(CountMerge, IsExactOnHardWordsOfManySizes) {
  Random random(1);
  std::uint64_t with_sectors = 0;
  for (std::size_t trial = 0; trial < 64; ++trial) {
    const std::size_t k = 33 + random.below(trial % 2 == 0 ? 60 : 600);
    const std::size_t n = 40 << random.below(10);
    const WideOutcome outcome = merged_game(
        trial < 32 ? wide_word(static_cast<Family>(trial / 4), k, n, trial) : patchwork(k, n, random), k);
    with_sectors += queries_in(outcome, "merge");
    EXPECT_EQ(queries_in(outcome, "fallback"), 0U) << trial;
  }
  EXPECT_GT(with_sectors, 10'000U);
}

TEST(CountMerge, AsksWhatCountLeanAsksUpTo32Letters) {
  const auto queries_of = [](const char* name, const Word& word, std::size_t k) {
    std::vector<Word> queries;
    WordOracle oracle(word);
    SolveOptions options;
    options.on_query = [&](std::string_view /*phase*/, WideView query, const mpz_class& /*answer*/) {
      queries.push_back(as_vector<Letter>(query));
    };
    EXPECT_EQ(solve(find_strategy(name), oracle, k, options).word, word);
    return queries;
  };
  for (std::size_t family = 0; family < 8; ++family) {
    const Word word = family_word(static_cast<Family>(family), 32, 700, family);
    // Letters that do not occur count for nothing.
    for (const std::size_t k : {32, 200})
      EXPECT_EQ(queries_of("count-merge", word, k), queries_of("count-lean", word, k));
  }
  const Word more = family_word(Family::random, 33, 700);
  EXPECT_NE(queries_of("count-merge", more, 33), queries_of("count-lean", more, 33));
}

TEST(CountMerge, AsksFewerCountsThanThereArePairsOnAnyNumberOfThreads) {
  constexpr std::size_t k = 400;
  const WideWord word = wide_word(Family::random, k, 70'000);
  const WideOutcome alone = on_threads(1, [&] { return merged_game(word, k); });
  const WideOutcome shared = on_threads(6, [&] { return merged_game(word, k); });
  EXPECT_LT(alone.queries, k * (k - 1) / 2 / 3);
  EXPECT_EQ(alone.phases, shared.phases);
  EXPECT_EQ(alone.query_letters, shared.query_letters);
}

/// Spoils the answer to one query with sectors, which has more than two letters.
class SectorLiar final : public Oracle {
 public:
  SectorLiar(WordView word, std::size_t when) : truth_(word), when_(when) {}

  mpz_class answer(Model model, WordView query) override {
    mpz_class answer = truth_.answer(model, query);
    const auto is_third = [&, second = query[0]](Letter letter) mutable {
      if (second == query[0]) second = letter;
      return letter != query[0] && letter != second;
    };
    if (std::ranges::none_of(query, is_third) || asked_++ != when_) return answer;
    return std::array<mpz_class, 3>{0, answer + 1, 1}[when_ % 3];
  }

 private:
  WordOracle truth_;
  std::size_t when_, asked_ = 0;
};

TEST(CountMerge, StartsAgainWhenASectorCannotBeRead) {
  const Word word = family_word(Family::random, 48, 3000);
  for (std::size_t when = 0; when < 6; ++when) {
    SectorLiar liar(word, when);
    std::string last_phase;
    SolveOptions options;
    options.on_query = [&](std::string_view phase, WideView /*query*/, const mpz_class& /*answer*/) {
      last_phase = phase;
    };
    // It finds the true word, which that answer then contradicts.
    EXPECT_THROW(static_cast<void>(solve(find_strategy("count-merge"), liar, 48, options)), OracleError)
        << when;
    EXPECT_EQ(last_phase, "fallback") << when;
  }
}

/// A word of guest letters below `h` and host letters from there on, with a beacon after every few.
struct TrueAlignment {
  TrueAlignment(WideLetter h, std::size_t n, Random& random)
      : word(wide_word(Family::random, 2 * h, n, random.next())) {
    for (WideLetter letter = 0; letter < 2 * h; ++letter)
      letters.push_back({static_cast<std::uint32_t>(std::ranges::count(word, letter)), letter});
    guest.letters = std::span(letters).first(h);
    host.letters = std::span(letters).last(h);
    std::uint32_t beacons = 0;
    for (const WideLetter letter : word) {
      strategy::SortedLetters& side = letter < h ? guest : host;
      side.word.push_back(letter % h);
      side.beacons_before.push_back(beacons += random.chance(0.4) ? 1 : 0);
      if (letter < h) hosts_before.push_back(host.word.size());
    }
  }

  WideWord word;
  std::vector<strategy::PairMerger::Entry> letters;
  strategy::SortedLetters guest, host;
  std::vector<std::size_t> hosts_before;
};

TEST(CountMerge, TheCountsOfTheTrueOutcomesMultiplyToTheAnswer) {
  Random random(2);
  std::size_t bits = 0;
  for (std::size_t trial = 0; trial < 60; ++trial) {
    const auto h = static_cast<WideLetter>(8 + random.below(20));
    const TrueAlignment truth(h, 3000, random);
    const strategy::Alignment alignment(truth.host, truth.guest);
    const strategy::Skeleton skeleton(alignment, 40, 8 * h, random.below(8 * h));
    strategy::SectorCounts counts(alignment);
    WideLetters query;
    std::size_t spelled = 0;
    mpz_class product = 1;
    for (const strategy::Skeleton::Sector& sector : skeleton.sectors()) {
      query.append(skeleton.word().subspan(spelled, sector.hole - spelled));
      spelled = sector.hole;
      counts.open(sector);
      for (std::size_t tests = random.below(7); tests > 0 && counts.has_room(); --tests) {
        const std::size_t guest = alignment.pick_open_guest(sector.first_guest, sector.end_guest, random);
        if (guest < sector.end_guest) counts.try_test(alignment.central_comparison(guest, random));
      }
      ASSERT_TRUE(counts.list());
      counts.spell_tests(query);
      std::size_t outcome = 0;
      for (std::size_t bit = 0; bit < counts.bits().size(); ++bit, ++bits) {
        const auto [comparison, guest_is_first] = counts.bits()[bit];
        if ((truth.hosts_before[comparison.guest] < comparison.host) == guest_is_first) outcome |= 1U << bit;
      }
      product *= counts.counts()[outcome];
    }
    query.append(skeleton.word().subspan(spelled));
    ASSERT_EQ(product, textbook_count(truth.word, query.view())) << trial;
  }
  EXPECT_GT(bits, 1000U);
}

}  // namespace
}  // namespace wordrec::test
