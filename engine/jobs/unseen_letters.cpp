#include "jobs/unseen_letters.hpp"

#include <fmt/format.h>

#include "support/text/text.hpp"

namespace wordrec {

UnseenLetters::UnseenLetters(std::span<const std::string> typed,
                             std::vector<std::span<const std::u32string>> readings, bool are_tokens)
    : typed_(typed), readings_(std::move(readings)), are_tokens_(are_tokens) {
  for (const std::span<const std::u32string> patterns : readings_) {
    for (const std::u32string& pattern : patterns) {
      for (const std::u32string& letter : letters_of(pattern)) is_seen_.try_emplace(letter, false);
    }
  }
  unseen_ = is_seen_.size();
}

std::vector<std::u32string> UnseenLetters::letters_of(const std::u32string& pattern) const {
  std::vector<std::u32string> letters;
  if (are_tokens_) {
    const std::string text = utf8::encode(pattern);
    for (const std::string_view token : tokens(text, " \t\n\r\v\f")) letters.push_back(utf8::decode(token));
    return letters;
  }
  std::u32string seen =
      U" \n\r";  // Blanks may stand between tuples, and line ends have a warning of their own.
  for (const char32_t letter : pattern) {
    if (seen.find(letter) != std::u32string::npos) continue;
    seen += letter;
    letters.emplace_back(1, letter);
  }
  return letters;
}

void UnseenLetters::look_at(const Item& item) {
  if (unseen_.load(std::memory_order_relaxed) == 0 || item.word.empty() || item.coding.alphabet()) return;
  if (!has_looked_) has_looked_ = true;
  for (auto& [letter, is_seen] : is_seen_) {
    if (!is_seen && item.coding.ranks_of_pattern(letter, item.alphabet.symbols) && !is_seen.exchange(true))
      --unseen_;
  }
}

std::optional<std::string> UnseenLetters::doubt() const {
  if (!has_looked_ || unseen_ == 0) return std::nullopt;
  std::optional<std::string> doubt;
  std::size_t others = 0;
  for (std::size_t index = 0; index < typed_.size(); ++index) {
    std::u32string unseen;
    const auto has_unseen = [&](std::span<const std::u32string> patterns) {
      return std::ranges::any_of(letters_of(patterns[index]),
                                 [&](const std::u32string& letter) { return !is_seen_.at(unseen = letter); });
    };
    if (!std::ranges::all_of(readings_, has_unseen)) continue;
    others += doubt ? 1 : 0;
    if (!doubt)
      doubt = fmt::format(
          "no word has the letter {} of the pattern '{}', so its counts are 0; check its spelling and its "
          "case",
          utf8::describe(utf8::encode(unseen)), utf8::printable(typed_[index], 40));
  }
  if (doubt && others > 0) *doubt += fmt::format(" (and likewise {})", counted(others, "more pattern"));
  return doubt;
}

}  // namespace wordrec
