#pragma once

#include "support/memory/buffer.hpp"
#include "wordrec/word.hpp"

namespace wordrec {

/// A word that the vector kernels can take, since it has slack after it.
using Letters = Buffer<Letter>;

[[nodiscard]] inline bool same_word(WordView first, WordView second) noexcept {
  return first.size() == second.size() &&
         (first.empty() || std::memcmp(first.data(), second.data(), first.size()) == 0);
}

/// @throws UsageError
[[noreturn]] void refuse_letter(Letter letter, std::size_t alphabet_size);

/// @throws UsageError unless the letter, or each letter of the word, is below `alphabet_size`.
inline void check_letter(Letter letter, std::size_t alphabet_size) {
  if (rarely(letter >= alphabet_size)) refuse_letter(letter, alphabet_size);
}
void check_letters(WordView word, std::size_t alphabet_size);

/// A word over more than `max_alphabet_size` letters, in which only patterns can be counted.
using WideView = std::span<const std::uint32_t>;

/// How the letters of an alphabet are written, in order: each as `width` code points, which is more than one
/// for tuples.
struct Spelling {
  std::u32string_view code_points;
  std::size_t width = 1;

  [[nodiscard]] std::size_t size() const {
    return width == 1 ? code_points.size() : code_points.size() / width;
  }
  [[nodiscard]] std::u32string_view operator[](std::size_t letter) const {
    return code_points.substr(letter * width, width);
  }
  /// The letter that is written so, if there is one.
  [[nodiscard]] std::optional<std::uint32_t> find(std::u32string_view written) const;
  bool operator==(const Spelling&) const = default;
};

/// A word of either kind, with its alphabet. One of the two views is empty.
struct SpelledWord {
  WordView word;  ///< Has `buffer_slack` bytes after it.
  WideView wide;
  Spelling alphabet;

  [[nodiscard]] bool is_wide() const { return alphabet.size() > max_alphabet_size; }
  template <class Visit>
  void for_each_letter(const Visit& visit) const {
    for (const Letter letter : word) visit(letter);
    for (const std::uint32_t letter : wide) visit(letter);
  }
};

/// Appends the word in UTF-8.
void append_letters(Text& out, WordView word, Spelling spelling);

}  // namespace wordrec
