#pragma once

// Under --tokens, each piece of a text between white space is one letter.

#include <vector>

#include "support/text/utf8.hpp"
#include "words/spelling.hpp"

namespace wordrec {

/// The code points at which Python's str.split() cuts.
[[nodiscard]] constexpr bool is_white_space(char32_t c) {
  if (c < 0x80) return (c >= '\t' && c <= '\r') || (c >= 0x1C && c <= ' ');
  return c == 0x85 || c == 0xA0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200A) || c == 0x2028 ||
         c == 0x2029 || c == 0x202F || c == 0x205F || c == 0x3000;
}

/// The first token from `at` on, which moves past it. Empty at the end.
[[nodiscard]] inline std::string_view next_token(std::string_view text, std::size_t& at,
                                                 bool splits_at_commas) {
  std::size_t begin = at;
  while (at < text.size()) {
    const std::size_t end = at;
    const char32_t c = utf8::next(text, at);
    if (!is_white_space(c) && (c != ',' || !splits_at_commas)) continue;
    if (end > begin) return text.substr(begin, end - begin);
    begin = at;
  }
  return text.substr(begin);
}

template <class Visit>
void for_each_token(std::string_view text, bool splits_at_commas, const Visit& visit) {
  std::size_t at = 0;
  for (std::string_view token; !(token = next_token(text, at, splits_at_commas)).empty();) visit(token);
}

/// Whether there are pieces between white space and commas, and all are whole numbers, with or without a
/// minus.
[[nodiscard]] bool has_only_numbers(std::string_view text);

/// For the numbers of an alphabet: whether blanks alone seem to separate them, as in "1,000 2,000", so that
/// its commas belong to tokens.
[[nodiscard]] bool has_commas_in_tokens(std::string_view numbers);

/// By value, at any length. "007" is another letter than "7", and comes just before it.
[[nodiscard]] bool is_smaller_number(std::string_view first, std::string_view second);

/// Cuts a record, and hands out its tokens some at a time.
class TokenCutter {
 public:
  TokenCutter() = default;
  /// `text` must outlive this.
  explicit TokenCutter(std::string_view text) : TokenCutter(text, has_only_numbers(text)) {}
  TokenCutter(std::string_view text, bool commas_separate) : text_(text), commas_separate_(commas_separate) {
    advance();
  }

  [[nodiscard]] bool commas_separate() const { return commas_separate_; }

  [[nodiscard]] bool has_more() const { return !next_.empty(); }
  /// Appends up to `most`, each with a blank after it, and returns how many.
  std::size_t append_next(std::size_t most, Text& out) {
    std::size_t count = 0;
    for (; count < most && has_more(); ++count, advance()) {
      append(out, next_);
      out.push_back(' ');
    }
    return count;
  }

 private:
  void advance() { next_ = next_token(text_, at_, commas_separate_); }

  std::string_view text_, next_;
  std::size_t at_ = 0;
  bool commas_separate_ = false;
};

/// The distinct tokens of a word, in order, and the word over them.
class Vocabulary {
 public:
  /// Takes what a TokenCutter gave, and cuts it no further. The tokens point into `cut`.
  void read(std::string_view cut, bool commas_separate);

  [[nodiscard]] Symbols symbols() const { return {{}, tokens_, kind_, commas_separate_}; }
  [[nodiscard]] RawBuffer<WideLetter>& word() { return word_; }

 private:
  std::vector<std::string_view> tokens_;
  Symbols::Kind kind_ = Symbols::Kind::tokens;
  bool commas_separate_ = false;
  RawBuffer<WideLetter> word_;
};

}  // namespace wordrec
