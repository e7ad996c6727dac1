#include "words/tokens.hpp"

#include <tuple>
#include <unordered_map>

#include "support/threads/cancellation.hpp"

namespace wordrec {

namespace {

bool is_whole_number(std::string_view token) {
  if (token.size() > 1 && token[0] == '-') token.remove_prefix(1);
  return std::ranges::all_of(token, [](char c) { return c >= '0' && c <= '9'; });
}

}  // namespace

bool has_only_numbers(std::string_view text) {
  bool has_any = false;
  std::size_t at = 0;
  for (std::string_view token; !(token = next_token(text, at, true)).empty(); has_any = true) {
    if (!is_whole_number(token)) return false;
  }
  return has_any;
}

bool has_commas_in_tokens(std::string_view numbers) {
  std::vector<std::string_view> pieces;
  for_each_token(numbers, false, [&](std::string_view piece) { pieces.push_back(piece); });
  // No list has a number such as 000, and no alphabet has the same token twice.
  if (pieces.size() == 1) return pieces[0].find(",00") != std::string_view::npos;
  const auto is_bare_gap = [](std::string_view before, std::string_view after) {
    return !before.ends_with(',') && !after.starts_with(',');
  };
  return std::ranges::count(pieces, ",") == 1 ||
         std::ranges::adjacent_find(pieces, is_bare_gap) != pieces.end();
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

void Vocabulary::read(std::string_view cut, bool commas_separate) {
  commas_separate_ = commas_separate;
  // First the tokens are numbered as they come.
  std::unordered_map<std::string_view, WideLetter> numbers;
  word_.resize(0);
  for_each_token(cut, false, [&](std::string_view token) {
    if (word_.size() % 65536 == 65535) stop_if_cancelled();
    word_.push_back(numbers.try_emplace(token, static_cast<WideLetter>(numbers.size())).first->second);
  });

  // The order of bytes in UTF-8 is that of code points.
  std::vector<std::pair<std::string_view, WideLetter>> sorted(numbers.begin(), numbers.end());
  const bool are_numbers =
      std::ranges::all_of(sorted, [](const auto& entry) { return is_whole_number(entry.first); });
  kind_ = are_numbers ? Symbols::Kind::numbers : Symbols::Kind::tokens;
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
