#include "cli/values.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "cli/console.hpp"
#include "input/encoder.hpp"
#include "input/formats/sniff.hpp"
#include "output/table.hpp"
#include "session/session.hpp"
#include "support/system/file.hpp"
#include "support/system/machine.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "wordrec/values.hpp"

namespace wordrec::cli {

std::uint64_t whole_number(const Arguments& arguments, const std::string& flag, std::uint64_t least,
                           std::uint64_t most) {
  return parse_whole(flag, arguments.text(flag), least, most);
}

double real_number(const Arguments& arguments, const std::string& flag, double least, double most) {
  const std::optional<double> value = parse_real(arguments.text(flag));
  if (!value || *value < least || *value > most)
    bad_value(flag, arguments.text(flag), fmt::format("a number from {} to {}", least, most));
  return *value;
}

std::uint64_t byte_size(const Arguments& arguments, const std::string& flag) {
  return parse_bytes(flag, arguments.text(flag));
}

std::vector<std::size_t> number_list(const Arguments& arguments, const std::string& flag, std::uint64_t least,
                                     std::uint64_t most) {
  return parse_list(flag, fmt::format("{}", fmt::join(name_list(arguments, flag), ",")), least, most);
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
  return parse_shard("shard", arguments.text("shard"));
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
