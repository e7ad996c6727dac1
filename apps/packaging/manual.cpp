// Writes the man page and the shell completions into a folder.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdio>

#include "cli/interface.hpp"
#include "output/output.hpp"
#include "support/text/text.hpp"

namespace wordrec::cli {
namespace {

/// Replaces each of `special` by `before`, itself and `after`.
std::string escaped(std::string_view text, std::string_view special, std::string_view before,
                    std::string_view after = {}) {
  std::string result;
  for (const char c : text)
    result += special.find(c) == std::string_view::npos ? std::string(1, c)
                                                        : fmt::format("{}{}{}", before, c, after);
  return result;
}

std::string roff(std::string_view text) {
  std::string result;
  for (const std::string_view line : split(text, '\n'))
    result += (result.empty() ? "\\&" : "\n\\&") + escaped(line, "-", "\\");
  return result;
}

std::string quoted(std::string_view text) { return "'" + escaped(text, "'", "'\\", "'") + "'"; }

std::vector<Flag> flags_of(const Command& command) {
  std::vector<Flag> flags;
  for (const FlagGroup& group : command.groups)
    flags.insert(flags.end(), group.flags.begin(), group.flags.end());
  return flags;
}

std::vector<std::string> names_of(const Flag& flag) {
  std::vector<std::string> names{"--" + flag.name};
  if (flag.letter != 0) names.insert(names.begin(), std::string{'-', flag.letter});
  return names;
}

bool takes_path(const Flag& flag) { return flag.placeholder == "FILE" || flag.placeholder == "DIR"; }

std::string man_page() {
  std::string page =
      fmt::format(".TH WORDREC 1 \"\" \"wordrec {}\"\n.SH NAME\nwordrec \\- {}\n.SH SYNOPSIS\n",
                  WORDREC_VERSION, description);
  for (const Command& command : commands()) {
    page += fmt::format(".B wordrec {}\n[\\fIOPTION\\fR...] {}\n.br\n", command.name,
                        command.operand.empty() ? "" : "\\fI" + command.operand + "\\fR...");
  }
  page +=
      ".SH DESCRIPTION\nAn oracle holds a word, and answers queries about its scattered subwords or its "
      "factors.\n"
      "wordrec plays strategies that recover the word, counts their queries, and verifies the result.\n.SH "
      "COMMANDS\n";
  for (const Command& command : commands()) {
    page += fmt::format(".SS {}\n{}.\n", command.name, roff(command.summary));
    if (!command.operand.empty())
      page += fmt::format(".TP\n.I {}\n{}.\n", command.operand, roff(command.operand_help));
    for (const Flag& flag : flags_of(command)) {
      page += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}.{}\n",
                          roff(fmt::format("{}", fmt::join(names_of(flag), ", "))), flag.placeholder,
                          roff(flag.help),
                          flag.required           ? " Required."
                          : flag.fallback.empty() ? ""
                                                  : " Default: " + flag.fallback + ".");
    }
    if (!command.footer.empty()) page += fmt::format(".PP\n.nf\n{}\n.fi\n", roff(command.footer));
  }
  return page + fmt::format(
                    ".SH EXIT STATUS AND ENVIRONMENT\n{}\n.SH SEE ALSO\nThe manual, in share/doc/wordrec "
                    "under the install prefix.\n",
                    roff(general_notes));
}

std::string bash_completion() {
  std::string names;
  std::string values;
  std::string options;
  for (const Command& command : commands()) {
    names += command.name + " ";
    options += fmt::format("    {}) words='--help", command.name);
    for (const Flag& flag : flags_of(command)) {
      options += " --" + flag.name;
      if (flag.kind == Flag::Kind::toggle) continue;
      const std::string action = takes_path(flag)
                                     ? "compopt -o default"
                                     : fmt::format("words='{}'", fmt::join(flag.suggestions, " "));
      values += fmt::format("    {0}:{1}) {2} ;;\n", command.name,
                            fmt::join(names_of(flag), "|" + command.name + ":"), action);
    }
    options += "' ;;\n";
  }
  return fmt::format(R"sh(_wordrec() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} command=${{COMP_WORDS[1]}} words='' head=''
  case $command in
{2}  esac
  local options=$words
  words=''
  case $command:${{COMP_WORDS[COMP_CWORD - 1]}} in
{1}    *)
      if ((COMP_CWORD == 1)); then words='{0}--help --version'
      elif [[ $current == -* ]]; then words=$options
      else compopt -o default
      fi ;;
  esac
  [[ $current == *,* ]] && head=${{current%,*}},
  mapfile -t COMPREPLY < <(compgen -P "$head" -W "$words" -- "${{current##*,}}")
}}
complete -F _wordrec wordrec
)sh",
                     names, values, options);
}

std::string zsh_completion() {
  std::string listing;
  std::string cases;
  for (const Command& command : commands()) {
    listing += " " + quoted(command.name + ":" + command.summary);
    cases += fmt::format("  {}) _arguments", command.name);
    for (const Flag& flag : flags_of(command)) {
      const std::string action = takes_path(flag) ? "_files"
                                 : flag.suggestions.empty()
                                     ? " "
                                     : fmt::format("({})", fmt::join(flag.suggestions, " "));
      const std::string value = flag.kind == Flag::Kind::toggle
                                    ? ""
                                    : fmt::format(":{}:{}", flag.placeholder, escaped(action, ":", "\\"));
      for (const std::string& name : names_of(flag)) {
        cases += " \\\n    " + quoted(fmt::format("{}{}[{}]{}", flag.kind == Flag::Kind::repeated ? "*" : "",
                                                  name, escaped(flag.help, "[]:", "\\"), value));
      }
    }
    cases += command.operand.empty() ? " ;;\n" : " '*:file:_files' ;;\n";
  }
  return fmt::format(
      "#compdef wordrec\nlocal -a known=({} )\nif (( CURRENT == 2 )); then\n  _describe command known\n  "
      "return\nfi\n"
      "shift words\n(( CURRENT-- ))\ncase $words[1] in\n{}esac\n",
      listing, cases);
}

std::string fish_completion() {
  std::string script;
  for (const Command& command : commands()) {
    script += fmt::format("complete -c wordrec -f -n __fish_use_subcommand -a {} -d {}\n", command.name,
                          quoted(command.summary));
    for (const Flag& flag : flags_of(command)) {
      const std::string value = flag.kind == Flag::Kind::toggle ? ""
                                : takes_path(flag)
                                    ? " -r"
                                    : fmt::format(" -x -a '{}'", fmt::join(flag.suggestions, " "));
      script += fmt::format("complete -c wordrec -n '__fish_seen_subcommand_from {}'{} -l {}{} -d {}\n",
                            command.name, flag.letter != 0 ? fmt::format(" -s {}", flag.letter) : "",
                            flag.name, value, quoted(flag.help));
    }
  }
  return script;
}

}  // namespace
}  // namespace wordrec::cli

int main(int argc, char** argv) try {
  using namespace wordrec::cli;
  const std::string folder = argc > 1 ? argv[1] : ".";
  for (const auto& [name, text] : {std::pair{"wordrec.1.gz", man_page()},
                                   {"wordrec.bash", bash_completion()},
                                   {"_wordrec", zsh_completion()},
                                   {"wordrec.fish", fish_completion()}}) {
    wordrec::write_file(folder + "/" + name, text);
  }
  return 0;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
  return 1;
}
