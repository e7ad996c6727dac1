#include "words/tuples.hpp"

#include <algorithm>

#include "support/threads/cancellation.hpp"

namespace wordrec {
namespace {

/// A table of all tuples must be gone through for each word. It beats sorting up to so many entries, and so
/// many more for each tuple of the word.
constexpr std::size_t free_codes = 4096, codes_per_tuple = 8;

/// Each tuple as a number in base k. With a constant width, the compiler does many at once.
template <class L, class Code, class Width>
void write_codes(const L* __restrict word, std::size_t count, Width width, Code k, Code* __restrict codes) {
  for (std::size_t i = 0; i < count; ++i) {
    Code code = 0;
    for (std::size_t at = 0; at < width; ++at) code = static_cast<Code>(code * k + word[i * width + at]);
    codes[i] = code;
  }
}

template <class Code>
void write_codes(const SpelledWord& word, std::size_t width, RawBuffer<Code>& coded) {
  coded.resize(word.word.size() / width);
  const auto write = [&](auto letters, auto own_width) {
    write_codes(letters.data(), coded.size(), own_width, static_cast<Code>(word.alphabet.size), coded.data());
  };
  if (word.word.is_wide()) return write(word.word.wide(), width);
  const WordView letters = word.word.narrow();
  width == 2   ? write(letters, std::integral_constant<std::size_t, 2>())
  : width == 3 ? write(letters, std::integral_constant<std::size_t, 3>())
  : width == 4 ? write(letters, std::integral_constant<std::size_t, 4>())
               : write(letters, width);
}

}  // namespace

std::size_t count_tuples(std::size_t k, std::size_t width, std::size_t most) {
  std::size_t power = 1;
  for (std::size_t i = 0; i < width && power <= most; ++i) power *= k;
  return power;
}

SpelledWord TupleFormer::form(const SpelledWord& word, std::size_t width, bool keeps_all) {
  if (width == 1) return word;
  const std::size_t most_codes =
      std::min<std::size_t>(free_codes + codes_per_tuple * (word.word.size() / width), UINT32_MAX);
  const std::size_t codes =
      count_tuples(word.alphabet.size, width, std::max(most_codes, max_wide_alphabet_size));
  keeps_all = keeps_all && codes <= max_wide_alphabet_size;
  if (!keeps_all && codes > most_codes) return form_by_sorting(word, width);
  const auto form_in = [&](auto& coded) -> SpelledWord {
    write_codes(word, width, coded);
    const std::size_t k = keeps_all ? codes : rank_codes(coded, codes);
    if (k == codes) return {coded.view(), {word.alphabet.symbols, width, codes}};
    return spell(word, width, k, coded);
  };
  return is_wide(codes) ? form_in(wide_) : form_in(narrow_);
}

template <class Code>
std::size_t TupleFormer::rank_codes(RawBuffer<Code>& coded, std::size_t codes) {
  Buffer<WideLetter> ranks(codes);
  for (const Code code : coded) ranks[code] = 1;
  WideLetter k = 0;
  for (WideLetter& rank : ranks) k += std::exchange(rank, k);
  if (k < codes) {
    for (Code& code : coded) code = static_cast<Code>(ranks[code]);
  }
  return k;
}

template <class Code>
SpelledWord TupleFormer::spell(const SpelledWord& word, std::size_t width, std::size_t k,
                               RawBuffer<Code>& coded) {
  RawBuffer<std::uint32_t> places(k);
  for (std::uint32_t place = 0; place < coded.size(); ++place) places[coded[place]] = place;
  tuples_.resize(k * width);
  word.word.visit([&](auto letters) {
    for (std::size_t rank = 0; rank < k; ++rank)
      std::copy_n(&letters[places[rank] * width], width, &tuples_[rank * width]);
  });
  const Spelling alphabet(word.alphabet.symbols, width, k, tuples_.view());
  if (sizeof(Code) == sizeof(Letter) || is_wide(k)) return {coded.view(), alphabet};
  narrow_.resize(coded.size());
  std::ranges::transform(coded, narrow_.begin(), [](Code rank) { return static_cast<Letter>(rank); });
  return {narrow_.view(), alphabet};
}

SpelledWord TupleFormer::form_by_sorting(const SpelledWord& word, std::size_t width) {
  const std::size_t base = std::max<std::size_t>(word.alphabet.size, 1);
  wide_ = RawBuffer<WideLetter>::filled(word.word.size() / width, 0);
  struct Keyed {
    std::uint64_t key;
    std::uint32_t place;
  };
  RawBuffer<Keyed> sorted(wide_.size());
  // Each round ranks a longer start of the tuples: the last rank, and as many more letters as fit 64 bits.
  std::size_t k = 1;
  for (std::size_t done = 0, end = 0; done < width; done = end) {
    stop_if_cancelled();
    for (std::uint64_t keys = k; end < width && keys <= UINT64_MAX / base; keys *= base) ++end;
    for (std::uint32_t place = 0; place < sorted.size(); ++place) {
      std::uint64_t key = wide_[place];
      for (std::size_t at = done; at < end; ++at) key = key * base + word.word[place * width + at];
      sorted[place] = {key, place};
    }
    std::size_t comparisons = 0;
    std::ranges::sort(sorted, [&comparisons](const Keyed& a, const Keyed& b) {
      if (rarely(++comparisons % (1 << 20) == 0)) stop_if_cancelled();
      return a.key < b.key;
    });
    k = 0;
    for (std::size_t i = 0; i < sorted.size(); ++i) {
      k += i == 0 || sorted[i].key != sorted[i - 1].key ? 1 : 0;
      wide_[sorted[i].place] = static_cast<WideLetter>(k - 1);
    }
  }
  return spell(word, width, k, wide_);
}

}  // namespace wordrec
