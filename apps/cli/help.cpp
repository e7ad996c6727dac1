#include "cli/help.hpp"

#include <fmt/format.h>

#include "support/text/text.hpp"

namespace wordrec::cli {
namespace {

constexpr std::size_t help_column = 30, page_width = 110;

/// A term, and beside it its explanation, wrapped to the page.
std::string entry(std::string_view term, std::string_view explanation) {
  std::string lines = fmt::format("  {:<{}}", term, help_column - 3);
  std::size_t column = lines.size();
  for (const std::string_view word : tokens(explanation, " ")) {
    if (column + 1 + word.size() > page_width) lines += '\n' + std::string(column = help_column - 1, ' ');
    lines.append(" ").append(word);
    column += 1 + word.size();
  }
  return lines + '\n';
}

std::string entry_of(const Flag& flag) {
  const std::string note = flag.required           ? " (required)"
                           : flag.fallback.empty() ? ""
                                                   : fmt::format(" (default: {})", flag.fallback);
  return entry(fmt::format("{} {}", joined_names(flag), flag.placeholder), flag.help + note);
}

std::string help_entry() { return "\nOptions:\n" + entry("-h,--help", "Print this help message and exit"); }

}  // namespace

std::string general_help() {
  std::string text =
      fmt::format("{}\nUsage: wordrec [OPTIONS] [SUBCOMMAND]\n{}{}\nSubcommands:\n", description,
                  help_entry(), entry("-V,--version", "Print the version and the instruction set in use"));
  for (const Command& command : commands()) text += entry(command.name, command.summary);
  return fmt::format("{}\n'wordrec COMMAND --help' explains a command.\n{}\n", text, general_notes);
}

std::string help_of(const Command& command) {
  std::string text = fmt::format("{}\nUsage: wordrec {} [OPTIONS]", command.summary, command.name);
  if (!command.operand.empty()) text += fmt::format(" [{}...]\n\nPositionals:", command.operand);
  text += '\n';
  if (!command.operand.empty()) text += entry(command.operand + " ...", command.operand_help);
  text += help_entry();
  for (const FlagGroup& group : command.groups) {
    text += fmt::format("\n{}:\n", group.title);
    for (const Flag& flag : group.flags) text += entry_of(flag);
  }
  return command.footer.empty() ? text : fmt::format("{}\n{}\n", text, command.footer);
}

}  // namespace wordrec::cli
