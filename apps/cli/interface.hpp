#pragma once

// The command line as plain data. The parser, the man page and the completions are all made from it.

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace wordrec::cli {

struct Flag {
  enum class Kind : std::uint8_t { toggle, value, repeated };

  char letter = 0;  ///< 0 if it has none.
  std::string name;
  std::string placeholder = {};  ///< Empty for a toggle. FILE and DIR complete as paths.
  std::string help;
  std::string fallback = {};
  std::vector<std::string> suggestions = {};
  Kind kind = placeholder.empty() ? Kind::toggle : Kind::value;
  bool required = false;
};

/// Such as "-j,--threads".
[[nodiscard]] inline std::string joined_names(const Flag& flag) {
  return (flag.letter != 0 ? std::string{'-', flag.letter, ','} : "") + "--" + flag.name;
}

struct FlagGroup {
  std::string title;
  std::vector<Flag> flags;
};

class Arguments;

struct Command {
  std::string name, summary;
  std::string operand = {}, operand_help = {};  ///< Empty if it takes none.
  bool needs_operand = false;
  std::vector<FlagGroup> groups;
  std::string footer = {};
  /// Returns the exit status.
  int (*run)(const Arguments&);
};

[[nodiscard]] const std::vector<Command>& commands();
inline constexpr std::string_view description =
    "Reconstructs hidden words from queries about their subwords and factors";
inline constexpr std::string_view general_notes =
    "Exit status: 0 done, 1 bad input or I/O failure, 2 bad usage, 3 a word not verified or a bound "
    "exceeded.\n"
    "WORDREC_SIMD=portable|avx2-no-pdep|avx2|avx512 caps the instruction set.";

/// What the user gave to one command.
class Arguments {
 public:
  const Command* command = nullptr;
  std::vector<std::string> operands;
  /// Has an entry for each flag of the command.
  std::map<std::string, std::vector<std::string>> given;

  [[nodiscard]] bool has(const std::string& flag) const { return !all(flag).empty(); }
  [[nodiscard]] const std::vector<std::string>& all(const std::string& flag) const;
  /// The value given, or else the flag's fallback.
  [[nodiscard]] std::string text(const std::string& flag) const;
};

/// Nothing if --help or --version was printed. @throws UsageError
[[nodiscard]] std::optional<Arguments> parse_arguments(int count, const char* const* words);

}  // namespace wordrec::cli
