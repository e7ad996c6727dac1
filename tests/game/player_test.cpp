#include "game/player.hpp"

#include <gtest/gtest.h>

#include "helpers/words.hpp"

namespace wordrec::test {
namespace {

TEST(Player, ReportsProgressFromInsideOneWord) {
  const Letters word = family_letters({Family::random, 4, 1'500'000}, 0);
  const WordView shorter = word.view().first(100'000);
  for (const char* name : {"count", "subword", "factor", "count-log", "count-lean"}) {
    const PlayPlan plan{{&find_strategy(name)}};
    std::atomic<double> done = 0;
    Player(plan).play(std::string_view(name).starts_with("count-") ? shorter : word.view(), 4, {&done, 1});
    EXPECT_NEAR(done, 1, 0.35) << name;
  }
}

}  // namespace
}  // namespace wordrec::test
