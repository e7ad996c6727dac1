#include "words/tuples.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

#include "support/threads/cancellation.hpp"

namespace wordrec {
namespace {

/// So many tuples are numbered in a table, which must be gone through for each word.
constexpr std::size_t most_codes = 4096;

std::size_t power_up_to(std::size_t base, std::size_t exponent, std::size_t most) {
  std::size_t power = 1;
  for (std::size_t i = 0; i < exponent && power <= most; ++i) power *= base;
  return power;
}

/// Each tuple as a number in base k. With a constant width, the compiler does many at once.
template <class Code, class Width>
void write_codes(const Letter* __restrict word, std::size_t count, Width width, Code k,
                 Code* __restrict codes) {
  for (std::size_t i = 0; i < count; ++i) {
    Code code = 0;
    for (std::size_t at = 0; at < width; ++at) code = static_cast<Code>(code * k + word[i * width + at]);
    codes[i] = code;
  }
}

}  // namespace

std::size_t count_tuples(std::size_t k, std::size_t width) {
  return power_up_to(k, width, max_alphabet_size);
}

SpelledWord TupleFormer::form(const SpelledWord& word, bool keeps_all) {
  if (width_ == 1) return word;
  const std::size_t codes = power_up_to(word.alphabet.size(), width_, most_codes);
  if (codes <= max_alphabet_size) return form_by_codes(word, codes, keeps_all, word_);
  return codes <= most_codes ? form_by_codes(word, codes, false, long_codes_) : form_by_sorting(word);
}

void TupleFormer::spell_codes(std::u32string_view letters, std::size_t codes) {
  if (letters == spelled_for_) return;
  spelled_for_ = letters;
  all_spelled_.resize(codes * width_);
  for (std::size_t code = 0; code < codes; ++code) {
    for (std::size_t at = width_, rest = code; at-- > 0; rest /= letters.size())
      all_spelled_[code * width_ + at] = letters[rest % letters.size()];
  }
}

template <class Code>
SpelledWord TupleFormer::form_by_codes(const SpelledWord& word, std::size_t codes, bool keeps_all,
                                       RawBuffer<Code>& coded) {
  const std::size_t count = word.word.size() / width_;
  coded.resize(count);
  const auto write = [&](auto width) {
    write_codes(word.word.data(), count, width, static_cast<Code>(word.alphabet.size()), coded.data());
  };
  width_ == 2   ? write(std::integral_constant<std::size_t, 2>())
  : width_ == 3 ? write(std::integral_constant<std::size_t, 3>())
  : width_ == 4 ? write(std::integral_constant<std::size_t, 4>())
                : write(width_);
  spell_codes(word.alphabet.code_points, codes);
  if (keeps_all) return {word_.view(), {}, {all_spelled_, width_}};

  std::array<std::uint16_t, most_codes> ranks;
  std::fill_n(ranks.begin(), codes, 0);
  for (const Code code : coded) ranks[code] = 1;
  // No branch here, since in a short word it is anyone's guess which tuples occur.
  std::array<std::uint16_t, most_codes + 1> occurring;
  std::uint16_t k = 0;
  for (std::size_t code = 0; code < codes; ++code) {
    occurring[k] = static_cast<std::uint16_t>(code);
    k = static_cast<std::uint16_t>(k + std::exchange(ranks[code], k));
  }
  if (k == codes && sizeof(Code) == 1) return {word_.view(), {}, {all_spelled_, width_}};
  alphabet_.resize(k * width_);
  for (std::size_t rank = 0; rank < k; ++rank) {
    for (std::size_t at = 0; at < width_; ++at)
      alphabet_[rank * width_ + at] = all_spelled_[occurring[rank] * width_ + at];
  }
  const Spelling alphabet{{alphabet_.data(), alphabet_.size()}, width_};
  const auto rank_into = [&]<class Rank>(RawBuffer<Rank>& out) {
    out.resize(count);
    std::transform(coded.begin(), coded.end(), out.begin(),
                   [&](Code code) { return static_cast<Rank>(ranks[code]); });
    return out.view();
  };
  return k <= max_alphabet_size ? SpelledWord{rank_into(word_), {}, alphabet}
                                : SpelledWord{{}, rank_into(wide_), alphabet};
}

SpelledWord TupleFormer::form_by_sorting(const SpelledWord& word) {
  // First the tuples are numbered as they come.
  std::unordered_map<std::u32string, std::uint32_t> numbers;
  wide_.resize((word.word.size() + word.wide.size()) / width_);
  std::u32string tuple(width_, 0);
  for (std::size_t i = 0; i < wide_.size(); ++i) {
    if (i % 4096 == 0) stop_if_cancelled();
    for (std::size_t at = 0; at < width_; ++at)
      tuple[at] =
          word.alphabet.code_points[word.is_wide() ? word.wide[i * width_ + at] : word.word[i * width_ + at]];
    wide_[i] = numbers.try_emplace(tuple, static_cast<std::uint32_t>(numbers.size())).first->second;
  }
  std::vector<std::pair<std::u32string_view, std::uint32_t>> sorted(numbers.begin(), numbers.end());
  std::sort(sorted.begin(), sorted.end());
  std::vector<std::uint32_t> ranks(sorted.size());
  alphabet_.resize(0);
  for (std::uint32_t rank = 0; rank < sorted.size(); ++rank) {
    ranks[sorted[rank].second] = rank;
    alphabet_.append(sorted[rank].first);
  }
  for (std::uint32_t& number : wide_) number = ranks[number];
  const Spelling alphabet{{alphabet_.data(), alphabet_.size()}, width_};
  if (sorted.size() > max_alphabet_size) return {{}, wide_.view(), alphabet};
  word_.resize(wide_.size());
  std::transform(wide_.begin(), wide_.end(), word_.begin(),
                 [](std::uint32_t rank) { return static_cast<Letter>(rank); });
  return {word_.view(), {}, alphabet};
}

}  // namespace wordrec
