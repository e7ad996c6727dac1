#include "support/memory/buffer.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <thread>
#include <vector>

#include "support/memory/mappings.hpp"
#include "support/numbers/random.hpp"

namespace wordrec::test {
namespace {

/// Holds for all tests of this program.
const bool poisoned = (memory::poison_released_blocks(), true);

TEST(Buffer, NeverShowsWhatItsMemoryHeld) {
  ASSERT_TRUE(poisoned);
  for (const std::size_t size : {100, 10'000, 100'000, 5'000'000}) {
    static_cast<void>(RawBuffer<char>::filled(2 * size, 1));
    Buffer<char> buffer(size);
    buffer.resize(2 * size);
    EXPECT_EQ(std::count(buffer.begin(), buffer.end(), 0), 2 * size);
    std::fill(buffer.begin(), buffer.end(), 1);
    buffer.resize(1);
    buffer.resize(size);
    EXPECT_EQ(std::count(buffer.begin(), buffer.end(), 0), size - 1);
  }
}

TEST(Buffer, IsPoisonedWhenReleasedInTests) {
  static_cast<void>(RawBuffer<char>::filled(100, 1));
  const RawBuffer<char> next(100);
  EXPECT_EQ(std::count(next.begin() + 16, next.end(), 1), 0);
}

/// Buffers of up to 2^bits bytes come, grow and go at random, beside plain vectors.
void expect_same_as_vectors(std::uint64_t seed, std::size_t bits, int steps) {
  Random random(seed);
  std::vector<std::pair<RawBuffer<std::uint64_t>, std::vector<std::uint64_t>>> slots(12);
  constexpr std::size_t apart = 61;
  for (int step = 0; step < steps; ++step) {
    auto& [buffer, samples] = slots[random.below(slots.size())];
    for (std::size_t i = 0; i < samples.size(); ++i) ASSERT_EQ(buffer[i * apart], samples[i]);
    if (random.chance(0.6)) {
      buffer = {};
      samples.clear();
    }
    buffer.resize(buffer.size() + 1 + random.below(std::size_t{1} << (bits - 3 - random.below(5))));
    while (samples.size() * apart < buffer.size()) {
      samples.push_back(random.next());
      buffer[(samples.size() - 1) * apart] = samples.back();
    }
  }
}

TEST(Buffer, KeepsItsValuesWhileBlocksAreSplitJoinedAndMoved) {
  const memory::TrimAtExit trim;
  for (const auto& [bits, steps] : {std::pair(16, 20'000), std::pair(24, 200)}) {
    const std::jthread other(expect_same_as_vectors, 1, bits, steps);
    expect_same_as_vectors(2, bits, steps);
  }
}

TEST(Mappings, TakeWholeHugePagesWhereOnlyTheSlackPassesOne) {
  constexpr std::size_t huge_page = 2 << 20;
  const memory::TrimAtExit trim;
  for (const std::size_t bytes : {huge_page - buffer_slack + 1, huge_page - 1, huge_page}) {
    memory::trim();
    void* const small = memory::map_block(bytes);
    std::memset(small, 1, 2 * huge_page);
    memory::give_back_block(small, bytes);
    char* const large = static_cast<char*>(memory::map_block(3 * huge_page));
    EXPECT_EQ(std::count(large, large + 3 * huge_page, 1), 2 * huge_page);
    memory::give_back_block(large, 3 * huge_page);
  }
}

TEST(Mappings, ServeBlocksOfOtherSizesWithTheSamePages) {
  constexpr std::size_t mebibyte = 1 << 20;
  memory::trim();
  const memory::TrimAtExit trim;
  const auto used = [](std::size_t mebibytes) { return mebibytes * mebibyte - buffer_slack; };
  void* const first = memory::map_block(used(16));
  std::memset(first, 1, 16 * mebibyte);
  memory::give_back_block(first, used(16));
  // The middle stays in use, so that the two ends have to be moved together.
  void* const front = memory::map_block(used(6));
  void* const middle = memory::map_block(used(4));
  memory::give_back_block(front, used(6));
  char* const joined = static_cast<char*>(memory::map_block(used(14)));
  EXPECT_EQ(std::count(joined, joined + 14 * mebibyte, 1), 12 * mebibyte);
  memory::give_back_block(joined, used(14));
  memory::give_back_block(middle, used(4));
}

}  // namespace
}  // namespace wordrec::test
