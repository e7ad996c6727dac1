#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "cli/help.hpp"
#include "cli/interface.hpp"
#include "cli/values.hpp"
#include "input/file_list.hpp"
#include "kernel/simd/dispatch.hpp"
#include "output/output.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec::cli {
namespace {

void add_flag(CLI::App& app, const Flag& flag, const std::vector<std::string>& all_values,
              std::vector<std::string>& values) {
  if (flag.kind == Flag::Kind::toggle) {
    app.add_flag_callback(joined_names(flag), [&values] { values.emplace_back(); });
    return;
  }
  const auto keep = [&](const CLI::results_t& numbers) {
    for (const std::string& number : numbers) values.push_back(all_values.at(std::stoul(number)));
    return true;
  };
  app.add_option(joined_names(flag), keep, "")
      ->required(flag.required)
      ->multi_option_policy(flag.kind == Flag::Kind::repeated ? CLI::MultiOptionPolicy::TakeAll
                                                              : CLI::MultiOptionPolicy::Throw);
}

/// As CLI11 tells them: "-5" and "-" are operands.
bool is_flag(std::string_view word) {
  const bool is_long = word.starts_with("--");
  const std::string_view name = word.substr(std::min<std::size_t>(word.size(), is_long ? 2 : 1));
  return word.starts_with('-') && !name.empty() && !consists_of(name.substr(0, 1), "-! \n") &&
         (is_long || !consists_of(name.substr(0, 1), decimal_digits));
}

/// Where the value starts in a flag such as "--window=5" or "-qj2", if it has one. It is in the next word if
/// that is the end of this one.
std::optional<std::size_t> start_of_value(const Command& command, std::string_view word) {
  std::size_t first_with_value = std::string_view::npos;
  for (const FlagGroup& group : command.groups) {
    for (const Flag& flag : group.flags) {
      if (flag.kind == Flag::Kind::toggle) continue;
      if (word.substr(0, word.find('=')) == "--" + flag.name)
        return std::min(word.size(), flag.name.size() + 3);
      if (flag.letter != 0) first_with_value = std::min(first_with_value, word.find(flag.letter));
    }
  }
  if (word.starts_with("--") || first_with_value == std::string_view::npos) return std::nullopt;
  return first_with_value + 1;
}

/// CLI11 sees no text of the user's, since each of its versions rewrites some, such as "[a,b]", "{}" and
/// "++". This puts the operands into `arguments`, and returns the other words, with each value's place in
/// `values` for that value.
std::vector<std::string> set_texts_aside(std::span<const char* const> words, Arguments& arguments,
                                         std::vector<std::string>& values) {
  const auto end = std::find(words.begin() + 1, words.end(), std::string_view("--"));
  if (arguments.command == nullptr) return {words.begin() + 1, end};
  std::vector<std::string> flags{words[1]};
  for (auto next = words.begin() + 2; next != end; ++next) {
    const std::string_view word = *next;
    if (!is_flag(word)) {
      arguments.operands.emplace_back(word);
      continue;
    }
    if (word.starts_with("--") && word.find('=') == word.size() - 1) {
      throw UsageError(fmt::format("{}: the value is empty, as from a variable that is not set; give one",
                                   utf8::printable(word.substr(0, word.size() - 1))));
    }
    const std::optional<std::size_t> start = start_of_value(*arguments.command, word);
    flags.emplace_back(word.substr(0, start.value_or(word.size())));
    if (start && *start < word.size()) {
      flags.back() += std::to_string(values.size());
      values.emplace_back(word.substr(*start));
    } else if (start && next + 1 != end) {
      flags.push_back(std::to_string(values.size()));
      values.emplace_back(*++next);
    }
  }
  if (end != words.end()) arguments.operands.insert(arguments.operands.end(), end + 1, words.end());
  return flags;
}

/// Appends the names in each --infile-list to the operands.
void add_listed_files(Arguments& arguments) {
  for (const std::string& list : arguments.all("infile-list")) {
    if (list.empty()) bad_value("infile-list", list, "a name");
    const std::vector<std::string> names = read_file_list(list);
    arguments.operands.insert(arguments.operands.end(), names.begin(), names.end());
    if (list == "-" && std::count(arguments.operands.begin(), arguments.operands.end(), "-") > 0)
      throw UsageError("standard input cannot hold both the list and an input; put one of them in a file");
  }
  for (const char* flag : {"out-file", "words-out", "trace"})
    check_distinct(arguments.all("infile-list"), arguments.all(flag));
}

void print(const std::string& text) { write_file("-", text); }

}  // namespace

const std::vector<std::string>& Arguments::all(const std::string& flag) const {
  static const std::vector<std::string> none;
  const auto found = given.find(flag);
  return found == given.end() ? none : found->second;
}

std::string Arguments::text(const std::string& flag) const {
  if (has(flag)) return all(flag).back();
  for (const FlagGroup& group : command->groups) {
    for (const Flag& known : group.flags) {
      if (known.name == flag) return known.fallback;
    }
  }
  return {};
}

std::optional<Arguments> parse_arguments(int count, const char* const* words) {
  CLI::App app(std::string(description), "wordrec");
  app.set_version_flag("-V,--version",
                       [] { return fmt::format("wordrec {} ({})", WORDREC_VERSION, kernel::active().name); });
  app.require_subcommand(0, 1);
  Arguments arguments;
  std::vector<std::string> values;
  for (const Command& command : commands()) {
    CLI::App* own = app.add_subcommand(command.name);
    if (count < 2 || command.name != words[1]) continue;
    arguments.command = &command;
    for (const FlagGroup& group : command.groups) {
      for (const Flag& flag : group.flags) add_flag(*own, flag, values, arguments.given[flag.name]);
    }
  }

  const std::string advice = fmt::format("see 'wordrec {}--help'",
                                         arguments.command != nullptr ? arguments.command->name + " " : "");
  const std::vector<std::string> flags = set_texts_aside({words, words + count}, arguments, values);
  try {
    app.parse(std::vector(flags.rbegin(), flags.rend()));  // It takes them from the back.
  } catch (const CLI::CallForHelp&) {
    print(arguments.command != nullptr ? help_of(*arguments.command) : general_help());
    return std::nullopt;
  } catch (const CLI::CallForVersion& version) {
    print(std::string(version.what()) + "\n");
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw UsageError(fmt::format("{}; {}", utf8::printable(error.what(), 300), advice));
  }
  if (arguments.command == nullptr)
    throw UsageError(fmt::format("expected a command, as in 'wordrec run FILE'; {}", advice));
  const Command& command = *arguments.command;
  add_listed_files(arguments);
  if (command.needs_operand && arguments.operands.empty())
    throw UsageError(fmt::format("{} needs {}; {}", command.name, command.operand, advice));
  if (command.operand.empty() && !arguments.operands.empty())
    throw UsageError(fmt::format("{} takes only options; {}", command.name, advice));
  return arguments;
}

}  // namespace wordrec::cli
