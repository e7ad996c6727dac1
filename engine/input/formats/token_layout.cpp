#include "input/formats/token_layout.hpp"

#include <algorithm>

#include "support/text/text.hpp"
#include "words/tokens.hpp"

namespace wordrec {
namespace {

using Lines = std::span<const std::string_view>;

constexpr std::string_view capitals = "ABCDEFGHIJKLMNOPQRSTUVWXYZ", small = "abcdefghijklmnopqrstuvwxyz";

bool has_one_of(std::string_view text, std::string_view characters) {
  return text.find_first_of(characters) != std::string_view::npos;
}

template <class Test>
bool most_are(Lines lines, const Test& test) {
  return 2 * std::ranges::count_if(lines, [&](std::string_view line) { return test(trimmed(line)); }) >
         std::ssize(lines);
}

/// Also as Python prints a dict or a list. Tokenised text has a blank after each bracket and quote.
bool is_json(std::string_view line) {
  const bool opens =
      line.size() > 2 && has_one_of(line.substr(0, 1), "{[") && has_one_of(line.substr(1, 1), "{[\"'");
  const std::size_t colon = line.find("\": ");
  const bool is_member =
      has_one_of(line.substr(0, 2), "{\"") && colon != std::string_view::npos && line.find(' ', 2) > colon;
  return is_member || (opens && (has_one_of(line, ",:") || line.ends_with(']')));
}

/// A row such as `1,"7 9 7"` or `"[7, 9]",cat`. Prose has a blank after its commas.
bool has_quoted_cell(std::string_view line) {
  const std::size_t quote = line.find('"');
  const std::size_t closing = line.find('"', quote + 1);
  if (closing == std::string_view::npos || line[quote + 1] == ' ') return false;
  if (quote > 0) return line[quote - 1] == ',' && line.find(' ') > quote;
  return (line[1] == '[' && line[closing - 1] == ']') ||
         (closing + 2 < line.size() && line[closing + 1] == ',' && line[closing + 2] != ' ');
}

/// Items with punctuation between them that does not separate tokens, such as 7;9 or a,b,c or (7.0, 9.0).
bool is_other_list(std::string_view line) {
  constexpr std::string_view punctuation = ",;|\"'()[]{}";
  // Whole numbers in brackets have a warning of their own.
  if (has_only_numbers(line.starts_with('[') && line.ends_with(']') ? line.substr(1, line.size() - 2) : line))
    return false;
  const std::vector<std::string_view> pieces = tokens(line, blanks);
  if (pieces.size() == 1 && tokens(line, ",;|").size() > 2) return true;
  if (line.starts_with("tensor(") || line.starts_with("array(")) return true;
  const std::vector<std::string_view> items = tokens(line, std::string(punctuation).append(blanks));
  const auto is_joined = [&](std::string_view piece) {
    return has_one_of(piece, punctuation) && !consists_of(piece, punctuation);
  };
  // A sample may end within the last item.
  return items.size() > 1 && std::ranges::any_of(pieces, is_joined) &&
         has_one_of(items.back().substr(0, 1), "-0123456789") &&
         std::all_of(items.begin(), items.end() - 1,
                     [](std::string_view item) { return parse_real(item).has_value(); });
}

/// A first line such as `id,text`, above lines that have its commas.
bool has_column_names(Lines lines) {
  const std::vector<std::string_view> names = split(trimmed(lines[0]), ',');
  const auto is_name = [](std::string_view name) {
    return has_one_of(name, small) && !has_one_of(name, blanks);
  };
  // pandas gives its index no name.
  return lines.size() > 1 && names.size() > 1 && std::all_of(names.begin() + 1, names.end(), is_name) &&
         !has_one_of(names[0], blanks) && most_are(lines.subspan(1), [&](std::string_view line) {
           return split(line, ',').size() >= names.size();
         });
}

/// Columns between tabs, or between blanks if the last has tags such as NNP or B-loc.
bool has_columns(Lines lines) {
  if (lines.size() < 2) return false;
  const std::string_view middle = trimmed(lines[(lines.size() - 1) / 2]);
  const auto tabs = std::ranges::count(middle, '\t');
  const std::size_t columns = tokens(middle, blanks).size();
  const auto is_row = [&](std::string_view line) {
    return tabs > 0 && std::ranges::count(line, '\t') == tabs && !has_only_numbers(line);
  };
  const auto is_tagged = [&](std::string_view line) {
    const std::vector<std::string_view> fields = tokens(line, blanks);
    const std::string_view tag = fields.back();
    return columns > 1 && fields.size() == columns && has_one_of(fields[0], small) &&
           ((has_one_of(tag, capitals) && !has_one_of(tag, small)) || tag.starts_with("B-") ||
            tag.starts_with("I-"));
  };
  return most_are(lines, is_row) || most_are(lines, is_tagged);
}

}  // namespace

std::optional<std::string> doubt_about_token_lines(Lines lines) {
  if (lines.empty()) return std::nullopt;
  if (most_are(lines, is_json) || (lines.size() > 1 && (lines[0] == "{" || lines[0] == "[") &&
                                   has_one_of(trimmed(lines[1]).substr(0, 1), "\"{[")))
    return "this looks like JSON, whose keys, quotes and brackets become parts of the tokens; write each "
           "list on a line, with blanks between its items";
  if (has_column_names(lines) || (most_are(lines, has_quoted_cell) && !most_are(lines, is_other_list)))
    return "this looks like a table (CSV), whose other columns and quotes become tokens too; cut out the "
           "column, and put blanks between its tokens";
  if (most_are(lines, is_other_list))
    return "this looks like a list, but only white space separates tokens, and commas between whole numbers; "
           "put blanks between the items, with no quotes or brackets";
  if (has_columns(lines))
    return "this looks like a table, such as CoNLL with a token on each line, but its columns are read as "
           "tokens; write each sentence on a line of its own";
  return std::nullopt;
}

}  // namespace wordrec
