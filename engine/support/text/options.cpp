#include "support/text/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

/// A mark is its start, the name, a blank, the letter or a blank, the value and its end.
constexpr std::string_view mark_start = "\xFF\xFEoption ", mark_end = "\xFF";
/// One comes before each remedy.
constexpr std::string_view remedy_mark = "\xFF\xFEremedy ";

/// An option that `spell` does not have is written as a flag, and clears `has_all`.
std::string spell_marks(std::string_view message, const OptionSpeller& spell, bool& has_all) {
  std::string spelled;
  for (std::size_t start = 0; (start = message.find(mark_start)) != std::string_view::npos;) {
    const std::size_t name = start + mark_start.size();
    const std::size_t blank = message.find(' ', name);
    const std::size_t end = message.find(mark_end, blank);
    if (end == std::string_view::npos || end < blank + 2) break;
    const NamedOption named{message.substr(name, blank - name), message.substr(blank + 2, end - blank - 2),
                            message[blank + 1] != ' ' ? message[blank + 1] : '\0',
                            message.substr(end + 1).starts_with(':')};
    const std::string own = spell ? spell(named) : as_flag(named);
    has_all = has_all && !own.empty();
    spelled.append(message.substr(0, start)).append(own.empty() ? as_flag(named) : own);
    message.remove_prefix(end + 1);
  }
  return spelled.append(message);
}

}  // namespace

std::string as_flag(const NamedOption& named) {
  return fmt::format("{}{}{}",
                     named.letter != 0 ? std::string{'-', named.letter} : "--" + std::string(named.name),
                     named.value.empty() ? "" : " ", named.value);
}

std::string option(std::string_view name, std::string_view value, char letter) {
  return fmt::format("{}{} {}{}{}", mark_start, name, letter != 0 ? letter : ' ', value, mark_end);
}

std::string remedies(std::initializer_list<std::string_view> each) {
  std::string marked;
  for (const std::string_view remedy : each) marked.append(remedy_mark).append(remedy);
  return marked;
}

std::string spell_options(std::string_view message, const OptionSpeller& spell) {
  bool has_all = true;
  std::size_t end = message.find(remedy_mark);
  std::string spelled = spell_marks(message.substr(0, end), spell, has_all);
  std::vector<std::string> possible;
  while (end != std::string_view::npos) {
    message.remove_prefix(end + remedy_mark.size());
    end = message.find(remedy_mark);
    has_all = true;
    std::string remedy = spell_marks(message.substr(0, end), spell, has_all);
    if (has_all && !remedy.empty()) possible.push_back(std::move(remedy));
  }
  for (std::size_t i = 0; i < possible.size(); ++i)
    spelled.append(i == 0 ? "; " : i + 1 < possible.size() ? ", " : ", or ").append(possible[i]);
  return spelled;
}

Error::Error(const std::string& message)
    : std::runtime_error(spell_options(message)),
      with_options_(std::make_shared<const std::string>(message)) {}

std::string Error::message(const OptionSpeller& spell) const {
  return with_options_ ? spell_options(*with_options_, spell) : what();
}

std::string at_place(std::string_view place, const Error& error) {
  return fmt::format("{}: {}", place, error.with_options_ ? *error.with_options_ : error.what());
}

void add_place(std::string_view place, Error& error) { error = Error(at_place(place, error)); }

void bad_value(std::string_view option_name, std::string_view found, std::string_view expected) {
  throw UsageError(
      fmt::format("{}: found '{}', expected {}", option(option_name), utf8::printable(found), expected));
}

std::size_t index_among(std::string_view option_name, std::string_view name,
                        std::span<const std::string_view> names) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) bad_value(option_name, name, fmt::format("one of {}", fmt::join(names, ", ")));
  return static_cast<std::size_t>(found - names.begin());
}

}  // namespace wordrec
