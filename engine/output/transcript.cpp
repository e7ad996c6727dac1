#include "output/transcript.hpp"

#include <fmt/format.h>

#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "wordrec/transcript.hpp"

namespace wordrec {
namespace {

constexpr std::size_t least_power = 3, query_columns = 52, most_digits = 24;
/// Of each end of a long query.
constexpr std::size_t end_columns = 13;

std::size_t columns_in(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; }));
}

/// A letter that would not show, or that would read as a power, is quoted or named.
std::string shown_letter(WideLetter letter, const Spelling& spelling) {
  // Only a strategy's wrong word has such a letter.
  if (letter >= spelling.size) return fmt::format("#{}", letter);
  Text text;
  append_letters(text, WideView(&letter, 1), spelling);
  const std::string plain = utf8::printable(view_of(text), end_columns);
  const bool is_clear = plain == view_of(text) && plain.find_first_of(" ^'") == std::string::npos;
  return is_clear                         ? plain
         : columns_in(view_of(text)) == 1 ? utf8::describe(view_of(text))
                                          : "'" + plain + "'";
}

/// Takes runs from one end of `word` until they fill so many columns.
std::string take_runs(AnyView& word, const Spelling& spelling, bool from_end, std::size_t columns) {
  std::string text;
  bool stands_apart = false;
  while (!word.empty() && columns_in(text) < columns) {
    const WideLetter letter = word[from_end ? word.size() - 1 : 0];
    std::size_t run = 1;
    while (run < word.size() && word[from_end ? word.size() - 1 - run : run] == letter) ++run;
    if (run < least_power) run = 1;
    word = from_end ? word.subspan(0, word.size() - run) : word.subspan(run);
    const std::string piece = shown_letter(letter, spelling) + (run > 1 ? fmt::format("^{}", run) : "");
    const bool needs_room = columns_in(piece) > 1 || spelling.symbols.are_tokens();
    const char* blank = (std::exchange(stands_apart, needs_room) || needs_room) && !text.empty() ? " " : "";
    text = from_end ? fmt::format("{}{}{}", piece, blank, text) : fmt::format("{}{}{}", text, blank, piece);
  }
  return text;
}

std::string line_of(std::string_view step, std::string_view phase, std::string_view query,
                    std::string_view answer) {
  return fmt::format("{:>6}  {:<11}  {:<{}}  {}\n", step, phase, query, query_columns, answer);
}

/// A few letters on each side of a place, with its own in brackets.
std::string around(AnyView word, std::size_t place, const Spelling& spelling) {
  AnyView before = word.subspan(0, place);
  AnyView after = word.subspan(std::min(place + 1, word.size()));
  const std::string start = take_runs(before, spelling, true, end_columns);
  const std::string end = take_runs(after, spelling, false, end_columns);
  return fmt::format("{}{}[{}]{}{} ({})", before.empty() ? "" : "...", start,
                     place < word.size() ? shown_letter(word[place], spelling) : "", end,
                     after.empty() ? "" : "...", counted(word.size(), "letter"));
}

/// Calls use(spelling).
template <class Use>
std::string with_spelling(const LetterTexts& letters, const Use& use) {
  const std::vector<std::string_view> tokens(letters.texts.begin(), letters.texts.end());
  std::u32string code_points;
  bool are_tokens = letters.are_tokens;
  for (const std::string_view token : tokens) {
    const std::u32string own = utf8::decode(utf8::repair(token));
    are_tokens = are_tokens || own.size() != 1;
    code_points += own;
  }
  return use(Spelling(are_tokens ? Symbols{.tokens = tokens, .kind = Symbols::Kind::tokens}
                                 : Symbols{.code_points = code_points}));
}

}  // namespace

std::string shortened(AnyView word, const Spelling& spelling) {
  if (word.empty()) return "(empty)";
  AnyView rest = word;
  if (std::string whole = take_runs(rest, spelling, false, query_columns - end_columns); rest.empty())
    return whole;
  rest = word;
  const std::string start = take_runs(rest, spelling, false, end_columns);
  const std::string end = take_runs(rest, spelling, true, end_columns);
  return fmt::format("{} {}{} ({})", start, rest.empty() ? "" : "... ", end, counted(word.size(), "letter"));
}

std::string shortened(const mpz_class& number) {
  std::string digits = number.get_str();
  if (digits.size() <= most_digits) return digits;
  return fmt::format("{}...{} ({})", digits.substr(0, 6), digits.substr(digits.size() - 6),
                     counted(digits.size(), "digit"));
}

std::string transcript_header() { return line_of("step", "phase", "query", "answer"); }

std::string transcript_line(std::uint64_t step, std::string_view phase, AnyView query,
                            const mpz_class& answer, const Spelling& spelling) {
  return line_of(std::to_string(step), utf8::printable(phase, SIZE_MAX), shortened(query, spelling),
                 shortened(answer));
}

std::string first_difference(AnyView hidden, AnyView returned, const Spelling& spelling) {
  std::size_t place = 0;
  while (place < std::min(hidden.size(), returned.size()) && hidden[place] == returned[place]) ++place;
  if (place == hidden.size() && place == returned.size()) return "the words are the same";
  return fmt::format("the words first differ at letter {}: the hidden one is {}, and the returned one is {}",
                     with_commas(place + 1), around(hidden, place, spelling),
                     around(returned, place, spelling));
}

std::string transcript(const std::vector<GameStep>& steps, const LetterTexts& letters) {
  return with_spelling(letters, [&](const Spelling& spelling) {
    std::string table = transcript_header();
    for (std::uint64_t number = 0; const auto& [phase, query, answer] : steps) {
      check_letters(WideView(query), spelling.size);
      table += transcript_line(++number, phase, WideView(query), answer, spelling);
    }
    return table;
  });
}

std::string first_difference(WideView hidden, WideView returned, const LetterTexts& letters) {
  check_letters(hidden, letters.texts.size());
  return with_spelling(
      letters, [&](const Spelling& spelling) { return first_difference(hidden, returned, spelling); });
}

}  // namespace wordrec
