#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "wordrec/error.hpp"

namespace wordrec {

/// A letter is its rank, from 0, in an alphabet.
using Letter = std::uint8_t;
using Word = std::vector<Letter>;
using WordView = std::span<const Letter>;

inline constexpr std::size_t max_word_length = (std::size_t{1} << 31) - 1;
inline constexpr std::size_t max_alphabet_size = 256;

/// The same for alphabets past 256 letters. The functions that take these have "wide" in their names.
using WideLetter = std::uint32_t;
using WideWord = std::vector<WideLetter>;
using WideView = std::span<const WideLetter>;

inline constexpr std::size_t max_wide_alphabet_size = std::size_t{1} << 20;
/// The most letters in a tuple. A longer one is surely a mistake.
inline constexpr std::size_t longest_tuple = 1024;

/// Up to 256 Unicode code points, in code-point order. Translates between UTF-8 text and words.
/// @par Example  Alphabet("banana") has the letters a, b, n and encodes "nab" as {2, 0, 1}.
class Alphabet {
 public:
  Alphabet() = default;
  /// The distinct code points of `text`.
  /// @throws InputError if it is not UTF-8, LimitError if there are more than 256.
  explicit Alphabet(std::string_view text);

  [[nodiscard]] std::size_t size() const noexcept { return letters_.size(); }
  [[nodiscard]] std::u32string_view letters() const noexcept { return letters_; }

  /// @throws InputError on invalid UTF-8 or a letter outside the alphabet.
  [[nodiscard]] Word encode(std::string_view text) const;
  /// @throws UsageError on a letter that is not below size().
  [[nodiscard]] std::string decode(WordView word) const;

 private:
  std::u32string letters_;
};

/// As Alphabet, for up to 2^20 code points.
class WideAlphabet {
 public:
  WideAlphabet() = default;
  explicit WideAlphabet(std::string_view text);
  WideAlphabet(const Alphabet& narrow) : letters_(narrow.letters()) {}

  [[nodiscard]] std::size_t size() const noexcept { return letters_.size(); }
  [[nodiscard]] std::u32string_view letters() const noexcept { return letters_; }
  [[nodiscard]] WideWord encode(std::string_view text) const;
  [[nodiscard]] std::string decode(WideView word) const;

 private:
  std::u32string letters_;
};

/// The alphabet that a value of --alphabet names, such as "dna" or "letters:XYZ"; none for "auto".
/// @throws UsageError
[[nodiscard]] std::optional<Alphabet> named_alphabet(std::string_view name);
[[nodiscard]] std::optional<WideAlphabet> named_wide_alphabet(std::string_view name);
/// A warning, if such a value is probably not what was meant, as with "letters:A,C,G,T".
[[nodiscard]] std::optional<std::string> doubt_about_alphabet(std::string_view name);
[[nodiscard]] std::optional<std::string> doubt_about_alphabet(std::string_view name,
                                                              const OptionSpeller& spell);

}  // namespace wordrec
