#pragma once

#include <string>
#include <vector>

#include "support/system/file.hpp"

namespace wordrec {

/// The names in a file that has one on each line. Blank lines are skipped. @throws InputError if there is
/// none.
[[nodiscard]] std::vector<std::string> read_file_list(const std::string& path);

/// The words of a file, as patterns. @throws InputError if there is none.
[[nodiscard]] std::vector<std::string> read_patterns(const std::string& path, const Warn& warn, bool tokens);

}  // namespace wordrec
