// The shortcuts of count-lean and factor-adaptive must decide just as their plain twins do.

#include "helpers/words.hpp"
#include "kernel/blocks/moment_code.hpp"
#include "oracles/count/fast_count.hpp"
#include "strategies/count/count_lean.hpp"
#include "strategies/count/moments/open_paths.hpp"
#include "strategies/factor/predictor.hpp"

namespace wordrec::test {
namespace {

/// A pair whose letters lie in so many gaps, with the limits that follow, and the first moment of a side.
struct LimitedSide {
  LimitedSide(Random& random, std::uint32_t ones, std::uint64_t gaps, bool is_spoilt)
      : pair{0, 1, ones + static_cast<std::uint32_t>(random.below(2 * ones)), ones}, guess(ones + 1) {
    constexpr std::uint64_t places = 1 << 30;
    std::array<Buffer<std::uint32_t>, 2> at, gap_of;
    // The density changes along the word, so that a side has both easy frames and hard ones.
    const std::uint64_t crowded = random.below(places);
    for (std::size_t letter = 0; letter < 2; ++letter) {
      for (std::size_t i = 0; i < (letter == 0 ? pair.zeros : ones); ++i)
        at[letter].push_back(static_cast<std::uint32_t>(
            random.chance(0.02) ? crowded + random.below(places / 300) : random.below(places)));
      std::ranges::sort(at[letter]);
      for (const std::uint32_t place : at[letter])
        gap_of[letter].push_back(static_cast<std::uint32_t>(place * gaps / places));
    }
    limits.emplace(pair, gap_of[0].view(), gap_of[1].view());
    limits->fill_middle(guess);
    std::vector<std::uint32_t> truth(ones + 1);
    for (const std::uint32_t place : at[0]) ++truth[std::ranges::lower_bound(at[1], place) - at[1].begin()];
    if (is_spoilt) ++truth[random.below(ones)];
    side.emplace(
        strategy::PairSide{*limits, static_cast<Side>(random.below(2)), ones / 2 - random.below(3), guess});
    std::vector<std::int32_t> differences(side->blocks);
    for (std::size_t block = 0; block < side->blocks; ++block)
      differences[block] =
          static_cast<std::int32_t>(truth[block_at(side->side, block, ones)] - side->guessed(block));
    kernel::encode_moments(side->ones_beyond(), differences, 0, moment);
  }

  [[nodiscard]] std::optional<std::vector<std::uint32_t>> search(strategy::Searching searching) const {
    strategy::BlockModel model(pair.zeros, pair.ones);
    std::vector<std::uint32_t> found(side->blocks);
    if (!strategy::search_moments(
            *side, {moment}, 12 * log_unit, model, found, [](std::size_t) {}, searching))
      return std::nullopt;
    return found;
  }

  [[nodiscard]] bool lists_first_frame() const {
    std::vector<std::int32_t> differences(side->blocks);
    bool is_listed = false;
    static_cast<void>(
        kernel::read_moments(side->ones_beyond(), {moment}, differences, 96, [&](kernel::MomentFrame& frame) {
          is_listed = strategy::read_only_open_path(*side, frame, {0, 0}, 12 * frame.depth(), differences)
                          .has_value();
          return false;
        }));
    return is_listed;
  }

  strategy::LetterPair pair;
  std::vector<std::uint32_t> guess;
  std::optional<strategy::PairLimits> limits;
  std::optional<strategy::PairSide> side;
  std::array<mpz_class, 1> moment;
};

TEST(OpenPaths, DecideAsThePlainSearchDoes) {
  Random random(11);
  std::size_t found = 0, failed = 0, listed = 0;
  for (int trial = 0; trial < 900; ++trial) {
    const auto ones =
        static_cast<std::uint32_t>(trial % 3 == 0 ? 700 + random.below(2500) : 8 + random.below(600));
    const LimitedSide side(random, ones, ones * (std::uint64_t{1} << random.below(6)) + random.below(ones),
                           trial % 7 == 0);
    const auto plain = side.search(strategy::Searching::plain);
    ASSERT_TRUE(side.search(strategy::Searching::quick) == plain) << trial;
    ++(plain ? found : failed);
    listed += side.lists_first_frame() ? 1 : 0;
  }
  EXPECT_GT(found, 300U);
  EXPECT_GT(failed, 100U);
  EXPECT_GT(listed, 300U);
}

TEST(GapPartition, AsksWhatAPassOverAllPairsAsks) {
  Random random(12);
  std::size_t lost_bets = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const std::size_t k = 2 + random.below(trial % 4 == 0 ? 400 : 30);
    WideWord word(1 + random.below(4000));
    for (std::size_t i = 0; i < word.size(); ++i)
      word[i] = i > 0 && random.chance(trial % 3 * 0.3)
                    ? word[i - 1]
                    : static_cast<WideLetter>(random.below(1 + random.below(k)));
    const AnyWord letters = AnyWord::copy_of(WideView(word), is_wide(k));
    const HiddenWord hidden(letters.view(), k);
    // With no margin, pairs are misread, and the later ones get wrong limits.
    const strategy::tuning::Caution caution{.margin = trial % 2 == 0 ? -20 * log_unit : 8 * log_unit,
                                            .spare_eighths = trial % 2 == 0 ? -2 : 1};
    std::array<Ledger, 2> ledgers;
    std::array<strategy::LeanReading, 2> readings;
    std::array<WideWord, 2> found;
    for (std::size_t way = 0; way < 2; ++way) {
      GameState game(hidden, ledgers[way]);
      FastCountOracle oracle(game);
      strategy::PairMerger merger(strategy::ask_letter_counts(oracle, k).view());
      if (way == 0) {
        found[0] = as_vector<WideLetter>(
            strategy::CountLean::read_open_pairs(oracle, merger.commonest_first(), caution, readings[0])
                .view());
        continue;
      }
      strategy::CountLean::read_in_rounds(oracle, merger, k, caution, readings[1]);
      if (readings[1].trust != strategy::Trust::failed)
        found[1] = as_vector<WideLetter>(merger.word().view());
    }
    ASSERT_TRUE(ledgers[0] == ledgers[1]) << trial;
    ASSERT_EQ(readings[0].trust, readings[1].trust);
    ASSERT_EQ(found[0], found[1]);
    lost_bets += found[0] != word ? 1 : 0;
  }
  EXPECT_GT(lost_bets, 0U);
  EXPECT_LT(lost_bets, 31U);
}

TEST(Ranking, KeepsItsOrderAsScoresChange) {
  Random random(13);
  for (const std::size_t k : {1, 2, 7, 64, 100}) {
    std::array rankings{Ranking(k), Ranking(k)};
    rankings[1].keep_sorted();
    std::vector<std::uint32_t> scores(k);
    WideWord expected(k);
    for (int step = 0; step < 300; ++step) {
      const auto changed = static_cast<WideLetter>(random.below(k));
      scores[changed] = random.chance(0.1) ? INT32_MAX : static_cast<std::uint32_t>(random.below(6));
      std::iota(expected.begin(), expected.end(), 0);
      std::ranges::stable_sort(expected, std::greater(), [&](WideLetter letter) { return scores[letter]; });
      for (Ranking& ranking : rankings) {
        ranking.set_score(changed, scores[changed]);
        ASSERT_TRUE(std::ranges::equal(ranking.in_order(), expected));
        for (std::size_t place = 0; place < k; ++place) ASSERT_EQ(ranking.place_of(expected[place]), place);
        ASSERT_EQ(ranking.last(UINT32_MAX), expected.back());
        ASSERT_TRUE(k == 1 || ranking.last(expected.back()) == expected[k - 2]);
      }
    }
  }
}

TEST(Predictor, MendsItsRankingAsIfItScoredAllLetters) {
  Random random(14);
  // In the longest text a count reaches its limit, and all are halved.
  for (const auto& [k, n] : {std::pair<std::size_t, std::size_t>{64, 4000}, {300, 3000}, {400, 100'000}}) {
    strategy::Predictor<WideLetter> mended(n, k);
    strategy::Predictor<WideLetter> scored(n, k, k);
    WideWord text;
    for (std::size_t copied = 0, from = 0; text.size() < n; copied -= copied > 0 ? 1 : 0) {
      if (copied == 0 && text.size() > 9 && random.chance(0.02))
        std::tie(copied, from) = std::pair(random.below(60), random.below(text.size()));
      const bool is_commonest = n > 5000 && random.chance(0.8);
      text.push_back(copied > 0     ? text[from++]
                     : is_commonest ? 5
                                    : static_cast<WideLetter>(random.below(1 + random.below(k))));
      mended.observe(text.back());
      scored.observe(text.back());
      if (!random.chance(n > 5000 ? 0.02 : 0.7)) continue;
      const auto ruled_out =
          random.chance(0.1) ? std::optional(text[random.below(text.size())]) : std::nullopt;
      const Ranking& ranking = mended.rank(ruled_out);
      const WideLetters expected = scored.rank(ruled_out).in_order();
      for (std::size_t place = 0; place < k; ++place)
        ASSERT_EQ(ranking.place_of(expected[place]), place) << text.size();
    }
  }
}

}  // namespace
}  // namespace wordrec::test
