// Each kernel on text and planes, under each instruction set, against a loop that says what it does.

#include "helpers/words.hpp"
#include "input/formats/scanner.hpp"
#include "oracles/fast/hidden_word.hpp"

namespace wordrec::test {
namespace {

/// Calls check(random, size) for sizes around the widths of the vectors.
template <class Check>
void for_each_size(const Check& check) {
  for_each_instruction_set([&] {
    Random random(7);
    for (const std::size_t size : {0, 1, 7, 8, 31, 32, 33, 63, 64, 65, 127, 128, 129, 1000}) {
      SCOPED_TRACE(size);
      for (int trial = 0; trial < 20; ++trial) check(random, size);
    }
  });
}

TEST(Kernels, CopyPlainStopsAtEveryOtherByte) {
  const auto is_allowed = [](char c) { return c == '\n' || c == 'A' || c == '~'; };
  const kernel::ByteSet allowed = byte_set(is_allowed);
  for_each_size([&](Random& random, std::size_t size) {
    Text text(size);
    for (char& c : text)
      c = random.below(size) == 0 ? static_cast<char>(random.next()) : "A~A\n"[random.below(4)];
    std::string expected(text.begin(), std::find_if_not(text.begin(), text.end(), is_allowed));
    Text out(size);
    const kernel::Copied copied = kernel::active().copy_allowed(text.data(), size, allowed, out.data());
    ASSERT_EQ(copied.taken, expected.size());
    std::erase(expected, '\n');
    ASSERT_EQ(std::string(out.data(), copied.kept), expected);
  });
}

TEST(Kernels, FindAndTranslateAscii) {
  for_each_size([](Random& random, std::size_t size) {
    Letters text = Letters::copy_of(random_word(random, 1 + random.below(128), size));
    const Word table = random_word(random, 256, 128);
    kernel::AsciiSet found{};
    ASSERT_TRUE(kernel::active().find_ascii(text.data(), size, &found));
    for (unsigned c = 0; c < 128; ++c)
      ASSERT_EQ((found.half[c / 64] >> (c % 64) & 1) != 0,
                std::find(text.begin(), text.end(), c) != text.end());
    Letters out(size);
    kernel::active().translate(text.data(), size, table.data(), out.data());
    for (std::size_t i = 0; i < size; ++i) ASSERT_EQ(out[i], table[text[i]]);
    if (size == 0) return;
    text[random.below(size)] |= 128;
    ASSERT_FALSE(kernel::active().find_ascii(text.data(), size, &found));
  });
}

TEST(Kernels, BlockSumsAndProjections) {
  for_each_size([](Random& random, std::size_t size) {
    const std::size_t k = random.chance(0.2) ? 40 : 2 + random.below(3);
    const Letters word = Letters::copy_of(
        family_word(random.chance(0.5) ? Family::random : Family::biased, k, size, random.next()));
    const HiddenWord hidden(word.view(), k);
    std::vector<std::uint32_t> sums{0};
    Word projection;
    std::uint32_t zeros = 0;
    for (const Letter letter : word) {
      if (letter <= 1) projection.push_back(1 - letter);
      if (letter == 0) sums.push_back(zeros);
      if (letter == 1) ++zeros;
    }
    sums.push_back(zeros);
    const RawBuffer<std::uint32_t> fast_sums = hidden.block_sums(1, 0);
    ASSERT_EQ(std::vector(fast_sums.begin(), fast_sums.end()), sums);

    Plane first;
    Plane second;
    Letters order(projection.size());
    kernel::active().project(hidden.plane(1, first), hidden.plane(0, second), hidden.plane_size(),
                             order.data());
    ASSERT_EQ(as_word(order), projection);

    for (Letter& letter : order) letter ^= 1;
    if (!hidden.keeps_planes()) return;
    hidden.unite_planes(LetterSet(3), first);
    ASSERT_TRUE(kernel::active().is_projection(word.data(), first.data(), first.size(), order.data()));
    if (order.empty()) return;
    order[random.below(order.size())] ^= 1;
    ASSERT_FALSE(kernel::active().is_projection(word.data(), first.data(), first.size(), order.data()));
  });
}

TEST(Kernels, Interleave) {
  for_each_size([](Random& random, std::size_t size) {
    Letters order = Letters::copy_of(random_word(random, 2, size));
    const std::array sides{Letters::copy_of(random_word(random, 256, size)),
                           Letters::copy_of(random_word(random, 256, size))};
    std::array<std::size_t, 2> used{};
    Word expected;
    for (const Letter side : order) expected.push_back(sides[side][used[side]++]);
    kernel::active().interleave(order.data(), size, sides[0].data(), sides[1].data());
    ASSERT_EQ(as_word(order), expected);
  });
}

#if defined(__x86_64__)
TEST(Dispatch, AvoidsPdepWhereItIsMicrocode) {
  const auto chosen = [](const char* vendor, unsigned family, bool has_avx512, const char* cap = nullptr) {
    return std::string(kernel::choose({vendor, family, true, has_avx512}, cap)->name);
  };
  EXPECT_EQ(chosen("AuthenticAMD", 0x17, false), "avx2-no-pdep");  // Zen 1 and 2.
  EXPECT_EQ(chosen("AuthenticAMD", 0x17, false, "avx2"), "avx2-no-pdep");
  EXPECT_EQ(chosen("HygonGenuine", 0x18, false), "avx2-no-pdep");
  EXPECT_EQ(chosen("AuthenticAMD", 0x19, false), "avx2");
  EXPECT_EQ(chosen("AuthenticAMD", 0x1A, true), "avx512");
  EXPECT_EQ(chosen("GenuineIntel", 6, true, "avx2"), "avx2");
  EXPECT_STREQ(kernel::choose({}, "avx512")->name, "portable");
}
#endif

}  // namespace
}  // namespace wordrec::test
