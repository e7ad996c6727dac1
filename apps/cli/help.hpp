#pragma once

// The text of --help. CLI11 could write it, but each of its versions lays it out differently.

#include "cli/interface.hpp"

namespace wordrec::cli {

[[nodiscard]] std::string general_help();
[[nodiscard]] std::string help_of(const Command& command);

}  // namespace wordrec::cli
