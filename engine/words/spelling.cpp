#include "words/spelling.hpp"

#include <array>

#include "support/text/utf8.hpp"
#include "words/tokens.hpp"

namespace wordrec {
namespace {

/// The place of the one among `count` sorted things that is neither before nor after what is sought.
template <class IsBefore, class IsIt>
std::optional<WideLetter> search_sorted(std::size_t count, const IsBefore& is_before, const IsIt& is_it) {
  std::size_t low = 0;
  for (std::size_t high = count; low < high;) {
    const std::size_t middle = (low + high) / 2;
    is_before(middle) ? low = middle + 1 : high = middle;
  }
  return low < count && is_it(low) ? std::optional(static_cast<WideLetter>(low)) : std::nullopt;
}

}  // namespace

std::optional<WideLetter> Symbols::find(char32_t code_point) const {
  return search_sorted(
      code_points.size(), [&](std::size_t at) { return code_points[at] < code_point; },
      [&](std::size_t at) { return code_points[at] == code_point; });
}

std::optional<WideLetter> Symbols::find(std::string_view token) const {
  const auto is_before = [&](std::size_t at) {
    return kind == Kind::numbers ? is_smaller_number(tokens[at], token) : tokens[at] < token;
  };
  return search_sorted(tokens.size(), is_before, [&](std::size_t at) { return tokens[at] == token; });
}

std::optional<WideWord> Symbols::ranks_of(std::string_view text) const {
  WideWord ranks;
  ranks.reserve(text.size());
  bool has_all = true;
  const auto add = [&](auto symbol) {
    const std::optional<WideLetter> rank = find(symbol);
    has_all = has_all && rank;
    ranks.push_back(rank.value_or(0));
  };
  if (kind == Kind::tokens || kind == Kind::numbers) {
    for_each_token(text, commas_separate && has_only_numbers(text), add);
  } else {
    // An oracle gets long queries, so each ASCII letter is sought only once.
    std::array<WideLetter, 128> ranks_plus_one{};
    for (std::size_t at = 0; at < text.size();) {
      const char32_t letter = utf8::next(text, at);
      if (letter < ranks_plus_one.size() && ranks_plus_one[letter] != 0) {
        ranks.push_back(ranks_plus_one[letter] - 1);
        continue;
      }
      add(letter);
      if (letter < ranks_plus_one.size()) ranks_plus_one[letter] = ranks.back() + 1;
    }
  }
  return has_all ? std::optional(std::move(ranks)) : std::nullopt;
}

bool Symbols::operator==(const Symbols& other) const {
  return kind == other.kind && commas_separate == other.commas_separate && code_points == other.code_points &&
         std::ranges::equal(tokens, other.tokens);
}

WideLetter Spelling::symbol_of(WideLetter letter, std::size_t at) const {
  if (width == 1) return letter;
  if (!tuples.empty()) return tuples[letter * width + at];
  const auto base = static_cast<WideLetter>(symbols.size());
  for (; at + 1 < width && letter > 0; ++at) letter /= base;
  return letter % base;
}

std::optional<WideWord> Spelling::letters_of(WideView ranks) const {
  if (ranks.size() % width != 0) return std::nullopt;
  WideWord letters;
  for (; !ranks.empty(); ranks = ranks.subspan(width)) {
    const auto order = [&](std::size_t letter) {
      for (std::size_t at = 0; at < width; ++at) {
        if (const WideLetter own = symbol_of(static_cast<WideLetter>(letter), at); own != ranks[at])
          return own < ranks[at] ? -1 : 1;
      }
      return 0;
    };
    const std::optional<WideLetter> letter = search_sorted(
        size, [&](std::size_t at) { return order(at) < 0; }, [&](std::size_t at) { return order(at) == 0; });
    if (!letter) return std::nullopt;
    letters.push_back(*letter);
  }
  return letters;
}

bool Spelling::operator==(const Spelling& other) const {
  return width == other.width && size == other.size && symbols == other.symbols &&
         std::ranges::equal(tuples, other.tuples);
}

OwnedSpelling::OwnedSpelling(const Spelling& spelling)
    : code_points_(RawBuffer<char32_t>::copy_of(spelling.symbols.code_points)),
      tuples_(RawBuffer<WideLetter>::copy_of(spelling.tuples)) {
  for (const std::string_view token : spelling.symbols.tokens) append(text_, token);
  const char* next = text_.data();
  for (const std::string_view token : spelling.symbols.tokens)
    tokens_.emplace_back(std::exchange(next, next + token.size()), token.size());
  view_ = {{{code_points_.data(), code_points_.size()},
            tokens_,
            spelling.symbols.kind,
            spelling.symbols.commas_separate},
           spelling.width,
           spelling.size,
           tuples_.view()};
}

void append_letters(Text& out, AnyView word, const Spelling& spelling) {
  const Symbols& symbols = spelling.symbols;
  const std::u32string_view code_points = symbols.code_points;
  if (spelling.width == 1 && !word.is_wide() && !symbols.are_tokens() && !code_points.empty() &&
      code_points.back() < 0x80) {
    std::array<char, max_alphabet_size> table;
    for (std::size_t letter = 0; letter < code_points.size(); ++letter)
      table[letter] = static_cast<char>(code_points[letter]);
    out.resize(out.size() + word.size());
    char* at = out.end() - word.size();
    for (const Letter letter : word.narrow()) *at++ = table[letter];
    return;
  }
  std::string bytes;
  for (std::size_t place = 0; place < word.size(); ++place) {
    bytes.clear();
    for (std::size_t at = 0; at < spelling.width; ++at) {
      const WideLetter symbol = spelling.symbol_of(word[place], at);
      if (symbols.are_tokens()) {
        bytes.append(place + at > 0 ? " " : "").append(symbols.tokens[symbol]);
      } else {
        utf8::append(bytes, code_points[symbol]);
      }
    }
    append(out, bytes);
  }
}

}  // namespace wordrec
