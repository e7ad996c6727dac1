#pragma once

// The values of flags, in the forms of wordrec/values.hpp. Each function throws UsageError, with the flag's
// name and what was expected.

#include <span>

#include "cli/interface.hpp"
#include "support/system/file.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "wordrec/batch.hpp"

namespace wordrec::cli {

[[nodiscard]] std::uint64_t whole_number(const Arguments& arguments, const std::string& flag,
                                         std::uint64_t least, std::uint64_t most);
[[nodiscard]] double real_number(const Arguments& arguments, const std::string& flag, double least,
                                 double most);
[[nodiscard]] std::uint64_t byte_size(const Arguments& arguments, const std::string& flag);
[[nodiscard]] std::vector<std::size_t> number_list(const Arguments& arguments, const std::string& flag,
                                                   std::uint64_t least, std::uint64_t most);
/// The parts between commas of all the flag's values, each once.
[[nodiscard]] std::vector<std::string> name_list(const Arguments& arguments, const std::string& flag);
[[nodiscard]] std::optional<Shard> shard_of(const Arguments& arguments);
/// Empty if the flag is not given.
[[nodiscard]] std::string path_of(const Arguments& arguments, const std::string& flag);
/// "-" if -o is not given.
[[nodiscard]] std::string out_file_of(const Arguments& arguments);

/// For an enum whose values have these names.
template <class Choice>
[[nodiscard]] Choice choice_of(const Arguments& arguments, const std::string& flag,
                               std::span<const std::string_view> names) {
  return static_cast<Choice>(index_among(flag, arguments.text(flag), names));
}

/// Warns if it was left to the default, and the name of the output suggests another.
[[nodiscard]] TableFormat format_of(const Arguments& arguments);

/// The operands, or "-" if there is none.
[[nodiscard]] std::vector<std::string> inputs_of(const Arguments& arguments);

/// The inputs, and all that the flags say of their letters.
[[nodiscard]] Files files_of(const Arguments& arguments);

/// Writes the options that this command has as flags. `arguments` must outlive it, and likewise below.
[[nodiscard]] OptionSpeller speller_of(const Arguments& arguments);
/// Logs a warning that has the marks of options.
[[nodiscard]] Warn warner_of(const Arguments& arguments);

/// The threads and memory that were asked for, with warnings going to the log.
[[nodiscard]] Control control_of(const Arguments& arguments);

}  // namespace wordrec::cli
