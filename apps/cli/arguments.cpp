#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "cli/interface.hpp"
#include "io/output.hpp"
#include "kernel/dispatch.hpp"
#include "words/text.hpp"
#include "words/utf8.hpp"

namespace wordrec::cli {
namespace {

constexpr std::size_t help_column = 30;
constexpr std::size_t page_width = 110;

std::string wrapped(std::string_view text, std::size_t width) {
  std::string lines;
  std::size_t column = 0;
  for (const std::string_view word : tokens(text, " ")) {
    const bool fits = column + 1 + word.size() <= width;
    if (column > 0) lines += fits ? ' ' : '\n';
    lines += word;
    column = (fits && column > 0 ? column + 1 : 0) + word.size();
  }
  return lines;
}

void add_flag(CLI::App& app, const Flag& flag, const std::string& group, std::vector<std::string>& values) {
  const std::string names = (flag.letter != 0 ? fmt::format("-{},--", flag.letter) : "--") + flag.name;
  const std::string note = flag.required           ? " (required)"
                           : flag.fallback.empty() ? ""
                                                   : fmt::format(" (default: {})", flag.fallback);
  const std::string help = wrapped(flag.help + note, page_width - help_column);
  if (flag.kind == Flag::Kind::toggle) {
    app.add_flag_callback(
           names, [&values] { values.emplace_back(); }, help)
        ->group(group);
    return;
  }
  // The raw strings: CLI11's own conversions read "[A,B]" and "{}" as lists.
  const auto keep = [&values](const CLI::results_t& results) {
    values = results;
    return true;
  };
  app.add_option(names, keep, help)
      ->group(group)
      ->option_text(flag.placeholder)
      ->required(flag.required)
      ->multi_option_policy(flag.kind == Flag::Kind::repeated ? CLI::MultiOptionPolicy::TakeAll
                                                              : CLI::MultiOptionPolicy::Throw);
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
  // All after "--" is an operand as it stands, and is kept from CLI11.
  const char* const* end = std::find(words + 1, words + count, std::string_view("--"));
  const std::vector<std::string> last_operands(end + (end == words + count ? 0 : 1), words + count);

  CLI::App app(std::string(description), "wordrec");
  app.get_formatter()->column_width(help_column);
  app.set_version_flag(
      "-V,--version", [] { return fmt::format("wordrec {} ({})", WORDREC_VERSION, kernel::active().name); },
      "Print the version and the instruction set in use");
  app.footer("'wordrec COMMAND --help' explains a command.\n" + std::string(general_notes));
  app.require_subcommand(0, 1);
  Arguments arguments;
  for (const Command& command : commands()) {
    CLI::App* own = app.add_subcommand(command.name, command.summary)->footer(command.footer);
    if (count < 2 || command.name != words[1]) continue;
    arguments.command = &command;
    if (!command.operand.empty())
      own->add_option(command.operand, arguments.operands, command.operand_help)->option_text("...");
    for (const FlagGroup& group : command.groups) {
      for (const Flag& flag : group.flags) add_flag(*own, flag, group.title, arguments.given[flag.name]);
    }
  }

  const std::string advice = fmt::format("see 'wordrec {}--help'",
                                         arguments.command != nullptr ? arguments.command->name + " " : "");
  try {
    app.parse(static_cast<int>(end - words), words);
  } catch (const CLI::CallForHelp&) {
    const std::string help = app.help();
    print(help.substr(0, help.find_last_not_of('\n') + 1) + "\n");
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
  arguments.operands.insert(arguments.operands.end(), last_operands.begin(), last_operands.end());
  if (command.needs_operand && arguments.operands.empty())
    throw UsageError(fmt::format("{} needs {}; {}", command.name, command.operand, advice));
  if (command.operand.empty() && !arguments.operands.empty())
    throw UsageError(fmt::format("{} takes only options; {}", command.name, advice));
  return arguments;
}

}  // namespace wordrec::cli
