#include "kernel/suffix_array.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "helpers/words.hpp"
#include "support/threads/cancellation.hpp"

namespace wordrec::test {
namespace {

std::vector<std::uint32_t> induced_order(AnyView word, std::size_t k) {
  RawBuffer<std::uint32_t> starts;
  kernel::sort_suffixes(word, k, starts);
  return {starts.begin(), starts.end()};
}

void expect_sorted_suffixes(const WordKind& kind, std::uint64_t index) {
  const AnyWord word = generate_word(kind, {}, index);
  const WideWord letters = as_vector<WideLetter>(word.view());
  std::vector<std::uint32_t> starts(kind.n);
  std::iota(starts.begin(), starts.end(), 0);
  std::ranges::sort(starts, [&](std::uint32_t a, std::uint32_t b) {
    return std::lexicographical_compare(letters.data() + a, letters.data() + kind.n, letters.data() + b,
                                        letters.data() + kind.n);
  });
  ASSERT_EQ(induced_order(word.view(), kind.k), starts) << testing::PrintToString(letters);
}

TEST(SuffixArray, AgreesWithSorting) {
  EXPECT_EQ(induced_order(digits("102020"), 3), (std::vector<std::uint32_t>{5, 3, 1, 0, 4, 2}));
  for (std::size_t n = 0; n <= 8; ++n) {
    for (std::uint64_t index = 0; index < count_all_words(3, n); ++index)
      expect_sorted_suffixes({Family::all, 3, n}, index);
  }
  Random random(1);
  for (std::uint64_t trial = 0; trial < 240; ++trial) {
    const std::size_t k = std::array{1, 2, 3, 256, 70'000}[trial % 5];
    expect_sorted_suffixes({static_cast<Family>(trial % 8), k, random.below(600)}, trial);
  }
}

TEST(SuffixArray, CanBeStopped) {
  StopFlag stop(nullptr);
  stop.raise();
  const StopScope scope(&stop);
  EXPECT_THROW(induced_order(digits("0110"), 2), Cancelled);
}

}  // namespace
}  // namespace wordrec::test
