#pragma once

// The two ways in which a game ends early through the fault of one side.

#include <string_view>

namespace wordrec {

/// For a strategy that has been told something false. @throws OracleError
[[noreturn]] void impossible_answers(std::string_view why);

/// For a strategy that breaks the rules of an oracle. Whether it is called must follow from what the strategy
/// did and was told, or the exception would be a free answer. @throws std::logic_error
[[noreturn]] void misuse(const char* what);

}  // namespace wordrec
