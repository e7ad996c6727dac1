#pragma once

// How the letters of a word are written. A letter is one symbol, or a tuple of them.

#include <optional>

#include "words/letters.hpp"

namespace wordrec {

/// The code points or the tokens of an alphabet, in order.
struct Symbols {
  /// Under `named`, the code points only stand in for the tokens, which are in the same order.
  enum class Kind : std::uint8_t { code_points, tokens, numbers, named };

  std::u32string_view code_points = {};
  std::span<const std::string_view> tokens = {};
  Kind kind = Kind::code_points;
  /// Whether commas separate the numbers of a pattern, as they did those of the record or the alphabet.
  bool commas_separate = false;

  [[nodiscard]] bool are_tokens() const { return kind != Kind::code_points; }
  [[nodiscard]] std::size_t size() const { return are_tokens() ? tokens.size() : code_points.size(); }
  [[nodiscard]] std::optional<WideLetter> find(char32_t code_point) const;
  [[nodiscard]] std::optional<WideLetter> find(std::string_view token) const;
  /// Nothing if the text has any other symbol. @pre it is UTF-8
  [[nodiscard]] std::optional<WideWord> ranks_of(std::string_view text) const;
  bool operator==(const Symbols& other) const;
};

struct Spelling {
  Spelling() = default;
  Spelling(Symbols own_symbols) : symbols(own_symbols), size(own_symbols.size()) {}
  /// `own_tuples` has the symbols of each letter in turn. If it is empty, a letter's symbols are its digits
  /// in the base of their number.
  Spelling(Symbols own_symbols, std::size_t own_width, std::size_t own_size, WideView own_tuples = {})
      : symbols(own_symbols), width(own_width), size(own_size), tuples(own_tuples) {}

  [[nodiscard]] WideLetter symbol_of(WideLetter letter, std::size_t at) const;
  /// The letters that these symbols make, unless one is not in the alphabet.
  [[nodiscard]] std::optional<WideWord> letters_of(WideView ranks) const;
  bool operator==(const Spelling& other) const;

  Symbols symbols;
  std::size_t width = 1, size = 0;
  WideView tuples;
};

/// A copy that outlives the word.
class OwnedSpelling {
 public:
  explicit OwnedSpelling(const Spelling& spelling = {});
  OwnedSpelling(OwnedSpelling&&) = default;
  OwnedSpelling& operator=(OwnedSpelling&&) = default;

  [[nodiscard]] const Spelling& view() const { return view_; }

 private:
  RawBuffer<char32_t> code_points_;
  Text text_;
  std::vector<std::string_view> tokens_;
  RawBuffer<WideLetter> tuples_;
  Spelling view_;
};

struct SpelledWord {
  AnyView word;  ///< Is wide just if the alphabet is, and has `buffer_slack` bytes after it.
  Spelling alphabet;
};

/// Appends the word in UTF-8, with one blank between tokens.
void append_letters(Text& out, AnyView word, const Spelling& spelling);

}  // namespace wordrec
