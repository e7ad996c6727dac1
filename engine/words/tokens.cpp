#include "words/tokens.hpp"

#include <tuple>
#include <unordered_map>

#include "support/threads/cancellation.hpp"

namespace wordrec {

bool has_only_numbers(std::string_view text) {
  bool has_any = false;
  std::size_t at = 0;
  for (std::string_view token; !(token = next_token(text, at, true)).empty(); has_any = true) {
    if (token.size() > 1 && token[0] == '-') token.remove_prefix(1);
    if (!std::ranges::all_of(token, [](char c) { return c >= '0' && c <= '9'; })) return false;
  }
  return has_any;
}

bool is_smaller_number(std::string_view first, std::string_view second) {
  const bool is_negative = first.starts_with('-');
  if (is_negative != second.starts_with('-')) return is_negative;
  const auto key = [](std::string_view number) {
    const std::string_view digits = number.substr(std::min(number.find_first_not_of("-0"), number.size()));
    return std::tuple(digits.size(), digits, number);
  };
  return is_negative ? key(second) < key(first) : key(first) < key(second);
}

void Vocabulary::read(std::string_view text) {
  const bool are_numbers = has_only_numbers(text);
  kind_ = are_numbers ? Symbols::Kind::numbers : Symbols::Kind::tokens;
  // First the tokens are numbered as they come.
  std::unordered_map<std::string_view, WideLetter> numbers;
  word_.resize(0);
  for_each_token(text, are_numbers, [&](std::string_view token) {
    if (word_.size() % 65536 == 65535) stop_if_cancelled();
    word_.push_back(numbers.try_emplace(token, static_cast<WideLetter>(numbers.size())).first->second);
  });

  // The order of bytes in UTF-8 is that of code points.
  std::vector<std::pair<std::string_view, WideLetter>> sorted(numbers.begin(), numbers.end());
  std::ranges::sort(sorted, [&](const auto& a, const auto& b) {
    return are_numbers ? is_smaller_number(a.first, b.first) : a.first < b.first;
  });
  WideWord ranks(sorted.size());
  tokens_.clear();
  for (const auto& [token, number] : sorted) {
    ranks[number] = static_cast<WideLetter>(tokens_.size());
    tokens_.push_back(token);
  }
  for (WideLetter& letter : word_) letter = ranks[letter];
}

}  // namespace wordrec
