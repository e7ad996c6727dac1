#pragma once

#include <string>
#include <vector>

namespace wordrec {

/// The names in a file that has one on each line. Blank lines are skipped. @throws InputError if there is
/// none.
[[nodiscard]] std::vector<std::string> read_file_list(const std::string& path);

}  // namespace wordrec
