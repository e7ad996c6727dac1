#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace wordrec {

/// The parts between separators, empty ones included.
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);
/// The parts between any of `separators`, without the empty ones.
[[nodiscard]] std::vector<std::string_view> tokens(std::string_view text, std::string_view separators);
[[nodiscard]] inline bool consists_of(std::string_view text, std::string_view characters) {
  return text.find_first_not_of(characters) == std::string_view::npos;
}

inline constexpr std::string_view decimal_digits = "0123456789";
inline constexpr std::string_view blanks = " \t\v\f";

/// Without the blanks at both ends.
[[nodiscard]] std::string_view trimmed(std::string_view text);

/// The whole text as a decimal number, if it is one that fits.
[[nodiscard]] inline std::optional<std::uint64_t> parse_number(std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

/// The same for a finite real number, such as "2.5" or "1e+05".
[[nodiscard]] std::optional<double> parse_real(std::string_view text);

/// A whole number as people give sizes: 10000, 1e4, 10k, 1.5M or 2G. These count in thousands.
[[nodiscard]] std::optional<std::uint64_t> parse_size(std::string_view text);

/// 1234567 as "1,234,567".
[[nodiscard]] std::string with_commas(std::uint64_t number);
/// "1 word", "2,000 words".
[[nodiscard]] std::string counted(std::uint64_t number, std::string_view noun);
/// 1.5e9 as "1.4 GiB".
[[nodiscard]] std::string in_bytes(double bytes);

}  // namespace wordrec
