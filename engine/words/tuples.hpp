#pragma once

#include <string>

#include "words/letters.hpp"

namespace wordrec {

/// A longer tuple is surely a mistake.
inline constexpr std::size_t longest_tuple = 1024;

/// k^width, or more than max_alphabet_size if that is more.
[[nodiscard]] std::size_t count_tuples(std::size_t k, std::size_t width);

/// Turns each `width` letters in a row into one letter, for one word after another. The tuples are ranked in
/// lexicographic order, and letters that are left over at the end are dropped. Not for several threads.
class TupleFormer {
 public:
  explicit TupleFormer(std::size_t width) : width_(width) {}

  [[nodiscard]] std::size_t width() const { return width_; }

  /// With `keeps_all`, the alphabet is all tuples if those are few enough for a game. Otherwise it is those
  /// that occur. The result lasts until the next call.
  [[nodiscard]] SpelledWord form(const SpelledWord& word, bool keeps_all);
  /// The same for those that occur, by sorting them. It takes any word.
  [[nodiscard]] SpelledWord form_by_sorting(const SpelledWord& word);

 private:
  /// For tuples that are few enough to be numbered, whether they occur or not.
  template <class Code>
  [[nodiscard]] SpelledWord form_by_codes(const SpelledWord& word, std::size_t codes, bool keeps_all,
                                          RawBuffer<Code>& coded);
  /// Spells every code, unless the last word had the same letters.
  void spell_codes(std::u32string_view letters, std::size_t codes);

  std::size_t width_;
  RawBuffer<Letter> word_;
  RawBuffer<std::uint16_t> long_codes_;
  RawBuffer<std::uint32_t> wide_;
  RawBuffer<char32_t> alphabet_;
  std::u32string spelled_for_, all_spelled_;
};

}  // namespace wordrec
