#pragma once

// Text that can be cut into tokens, but whose tokens are probably not the letters that were meant.

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace wordrec {

/// What the first lines of a text seem to be instead of plain tokens, and what to do. Most of the lines must
/// agree, since prose has a line of any kind now and then. @pre no line is blank.
[[nodiscard]] std::optional<std::string> doubt_about_token_lines(std::span<const std::string_view> lines);

}  // namespace wordrec
