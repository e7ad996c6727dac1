#pragma once

#include <string>
#include <vector>

#include "support/system/file.hpp"
#include "wordrec/batch.hpp"

namespace wordrec {

/// The names in a file that has one on each line. Blank lines are skipped. @throws InputError if there is
/// none.
[[nodiscard]] std::vector<std::string> read_file_list(const std::string& path);

/// The words of a file, as patterns for these inputs. @throws InputError if there is none.
[[nodiscard]] std::vector<std::string> read_patterns(const std::string& path, const Files& inputs,
                                                     const Warn& warn);

}  // namespace wordrec
