#include "cli/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

#include "cli/console.hpp"
#include "input/encoder.hpp"
#include "input/formats/sniff.hpp"
#include "output/table.hpp"
#include "pipeline/session.hpp"
#include "support/system/file.hpp"
#include "support/system/machine.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec::cli {
namespace {

constexpr std::size_t longest_list = 1 << 20;

std::uint64_t checked_number(std::string_view flag, std::string_view text, std::uint64_t least,
                             std::uint64_t most) {
  const std::optional<std::uint64_t> value = parse_size(text);
  if (!value || *value < least || *value > most)
    bad_value(flag, text, fmt::format("a whole number from {} to {}", least, most));
  return *value;
}

/// Calls add(number) for FROM, FROM:TO, FROM:TO:STEP or FROM:TO:xFACTOR.
template <class Add>
void expand_range(std::string_view flag, std::string_view range, std::uint64_t least, std::uint64_t most,
                  const Add& add) {
  constexpr std::string_view syntax = "a number, or a rising range FROM:TO, FROM:TO:STEP or FROM:TO:xFACTOR";
  const std::vector<std::string_view> parts = split(range, ':');
  if (parts.size() > 3 || (parts.size() == 1 && !parse_real(range) && !parse_size(range)))
    bad_value(flag, range, syntax);
  const std::uint64_t from = checked_number(flag, parts[0], least, most);
  const std::uint64_t to = parts.size() == 1 ? from : checked_number(flag, parts[1], least, most);
  if (to < from) bad_value(flag, range, syntax);
  if (parts.size() < 3 || !parts[2].starts_with('x')) {
    const std::uint64_t step = parts.size() < 3 ? 1 : checked_number(flag, parts[2], 1, most);
    for (std::uint64_t number = from; number <= to; number += step) add(number);
    return;
  }
  const double factor = parse_real(parts[2].substr(1)).value_or(0);
  if (factor < 1.001 || from == 0)
    bad_value(flag, range, "a start of at least 1 and a factor of at least 1.001");
  auto number = static_cast<double>(from);
  // A rounded factor such as 3.1623 should still end on TO.
  const auto last = static_cast<double>(to);
  while (number < last * 1.0005 + 0.5) {
    add(number > last * 0.9995 ? to : static_cast<std::uint64_t>(std::llround(number)));
    number *= factor;
  }
}

}  // namespace

std::uint64_t whole_number(const Arguments& arguments, const std::string& flag, std::uint64_t least,
                           std::uint64_t most) {
  return checked_number(flag, arguments.text(flag), least, most);
}

double real_number(const Arguments& arguments, const std::string& flag, double least, double most) {
  const std::optional<double> value = parse_real(arguments.text(flag));
  if (!value || *value < least || *value > most)
    bad_value(flag, arguments.text(flag), fmt::format("a number from {} to {}", least, most));
  return *value;
}

std::uint64_t byte_size(const Arguments& arguments, const std::string& flag) {
  std::string text = arguments.text(flag);
  for (char& c : text) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  if (text.ends_with('B')) text.resize(text.size() - (text.ends_with("IB") ? 2 : 1));
  const std::size_t power = text.empty() ? 0 : std::string_view("KMGT").find(text.back()) + 1;
  if (power > 0) text.pop_back();
  const double bytes = std::ldexp(parse_real(text).value_or(0), 10 * static_cast<int>(power));
  if (bytes < 1 || bytes > 0x1p62) bad_value(flag, arguments.text(flag), "a size such as 500M or 8G");
  return static_cast<std::uint64_t>(bytes);
}

std::vector<std::size_t> number_list(const Arguments& arguments, const std::string& flag, std::uint64_t least,
                                     std::uint64_t most) {
  std::vector<std::size_t> numbers;
  std::set<std::size_t> seen;
  for (const std::string& range : name_list(arguments, flag)) {
    expand_range(flag, range, least, most, [&](std::uint64_t number) {
      if (seen.insert(number).second) numbers.push_back(number);
      if (numbers.size() > longest_list)
        bad_value(flag, range, fmt::format("at most {} numbers; use a larger step", longest_list));
    });
  }
  return numbers;
}

std::vector<std::string> name_list(const Arguments& arguments, const std::string& flag) {
  std::vector<std::string> names;
  for (const std::string& value :
       arguments.has(flag) ? arguments.all(flag) : std::vector{arguments.text(flag)}) {
    for (const std::string_view name : split(value, ',')) {
      if (std::find(names.begin(), names.end(), name) == names.end()) names.emplace_back(name);
    }
  }
  return names;
}

std::optional<Shard> shard_of(const Arguments& arguments) {
  if (!arguments.has("shard")) return std::nullopt;
  const std::string text = arguments.text("shard");
  const std::vector<std::string_view> parts = split(text, '/');
  const Shard shard{parse_number(parts.front()).value_or(0), parse_number(parts.back()).value_or(0)};
  if (parts.size() != 2 || shard.index == 0 || shard.index > shard.count || shard.count > UINT32_MAX)
    bad_value("shard", text, "I/N with I from 1 to N, as in 3/8");
  return shard;
}

std::string path_of(const Arguments& arguments, const std::string& flag) {
  if (arguments.has(flag) && arguments.text(flag).empty()) bad_value(flag, "", "a name");
  return arguments.text(flag);
}

std::string out_file_of(const Arguments& arguments) {
  return arguments.has("out-file") ? path_of(arguments, "out-file") : "-";
}

TableFormat format_of(const Arguments& arguments) {
  const std::optional<std::string> doubt = doubt_about_table_name(out_file_of(arguments));
  if (doubt && !arguments.has("format")) log_warning(*doubt);
  return choice_of<TableFormat>(arguments, "format", table_format_names);
}

std::vector<std::string> inputs_of(const Arguments& arguments) {
  return arguments.operands.empty() ? std::vector<std::string>{"-"} : arguments.operands;
}

Files files_of(const Arguments& arguments) {
  Files files{inputs_of(arguments)};
  files.format = choice_of<InputFormat>(arguments, "input-format", input_format_names);
  files.keep_case = arguments.has("keep-case");
  LetterOptions& letters = files.letters;
  letters.maps = arguments.all("map");
  letters.tokens = arguments.has("tokens");
  if (arguments.has("alphabet")) letters.alphabet = arguments.text("alphabet");
  if (arguments.has("input-alphabet")) letters.input_alphabet = arguments.text("input-alphabet");
  if (arguments.has("foreign")) letters.foreign = choice_of<Foreign>(arguments, "foreign", foreign_names);
  if (arguments.has("window")) letters.window = whole_number(arguments, "window", 1, max_word_length);
  if (arguments.has("tuple")) letters.tuples = number_list(arguments, "tuple", 1, longest_tuple);
  return files;
}

OptionSpeller speller_of(const Arguments& arguments) {
  return [&arguments](const NamedOption& named) {
    const bool is_of_use = arguments.given.contains(std::string(named.name)) &&
                           !(named.name == "map" && arguments.has("tokens"));
    return is_of_use ? as_flag(named) : "";
  };
}

Warn warner_of(const Arguments& arguments) {
  return [spell = speller_of(arguments)](const std::string& message) {
    log_warning(spell_options(message, spell));
  };
}

Control control_of(const Arguments& arguments) {
  return {.threads =
              arguments.has("threads") ? whole_number(arguments, "threads", 1, most_threads) : usable_cores(),
          .max_memory = arguments.has("max-memory") ? byte_size(arguments, "max-memory") : 0,
          .on_warning = log_warning,
          .spell_option = speller_of(arguments)};
}

}  // namespace wordrec::cli
