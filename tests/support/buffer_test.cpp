#include "support/memory/buffer.hpp"

#include <gtest/gtest.h>

#include <algorithm>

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

}  // namespace
}  // namespace wordrec::test
