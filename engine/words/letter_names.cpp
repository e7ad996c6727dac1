#include "words/letter_names.hpp"

#include "support/text/utf8.hpp"

namespace wordrec {

const std::string* Naming::find(char32_t letter) const {
  for (const LetterNames* names : {common_, own_}) {
    if (names == nullptr) continue;
    if (const auto found = names->find(letter); found != names->end()) return &found->second;
  }
  return nullptr;
}

std::string Naming::shown(std::string_view letter) const {
  std::size_t size = 0;
  const std::string* name = find(utf8::next(letter, size));
  return name != nullptr ? utf8::repair(*name) : std::string(letter);
}

std::optional<OwnedSpelling> Naming::spelling_of(std::u32string_view letters) const {
  if (std::ranges::none_of(letters, [this](char32_t letter) { return find(letter) != nullptr; }))
    return std::nullopt;
  std::vector<std::string> names;
  names.reserve(letters.size());
  for (const char32_t letter : letters) names.push_back(shown(utf8::encode({&letter, 1})));
  const std::vector<std::string_view> tokens(names.begin(), names.end());
  return OwnedSpelling(Symbols{letters, tokens, Symbols::Kind::named});
}

}  // namespace wordrec
