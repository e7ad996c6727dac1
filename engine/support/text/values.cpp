#include "wordrec/values.hpp"

#include <fmt/format.h>

#include <cctype>
#include <cmath>
#include <set>

#include "support/text/options.hpp"
#include "support/text/text.hpp"

namespace wordrec {
namespace {

constexpr std::size_t longest_list = 1 << 20;

/// Calls add(number) for FROM, FROM:TO, FROM:TO:STEP or FROM:TO:xFACTOR.
template <class Add>
void expand_range(std::string_view option, std::string_view range, std::uint64_t least, std::uint64_t most,
                  const Add& add) {
  constexpr std::string_view syntax = "a number, or a rising range FROM:TO, FROM:TO:STEP or FROM:TO:xFACTOR";
  const std::vector<std::string_view> parts = split(range, ':');
  if (parts.size() > 3 || (parts.size() == 1 && !parse_real(range) && !parse_size(range)))
    bad_value(option, range, syntax);
  const std::uint64_t from = parse_whole(option, parts[0], least, most);
  const std::uint64_t to = parts.size() == 1 ? from : parse_whole(option, parts[1], least, most);
  if (to < from) bad_value(option, range, syntax);
  if (parts.size() < 3 || !parts[2].starts_with('x')) {
    const std::uint64_t step = parts.size() < 3 ? 1 : parse_whole(option, parts[2], 1, most);
    for (std::uint64_t number = from; number <= to; number += step) add(number);
    return;
  }
  const double factor = parse_real(parts[2].substr(1)).value_or(0);
  if (factor < 1.001 || from == 0)
    bad_value(option, range, "a start of at least 1 and a factor of at least 1.001");
  auto number = static_cast<double>(from);
  // A rounded factor such as 3.1623 should still end on TO.
  const auto last = static_cast<double>(to);
  while (number < last * 1.0005 + 0.5) {
    add(number > last * 0.9995 ? to : static_cast<std::uint64_t>(std::llround(number)));
    number *= factor;
  }
}

}  // namespace

std::uint64_t parse_whole(std::string_view option, std::string_view text, std::uint64_t least,
                          std::uint64_t most) {
  const std::optional<std::uint64_t> value = parse_size(text);
  if (!value || *value < least || *value > most)
    bad_value(option, text, fmt::format("a whole number from {} to {}", least, most));
  return *value;
}

std::uint64_t parse_bytes(std::string_view option, std::string_view text) {
  std::string size(text);
  for (char& c : size) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  if (size.ends_with('B')) size.pop_back();
  if (size.ends_with('I')) size.pop_back();
  const std::size_t power = size.empty() ? 0 : std::string_view("KMGT").find(size.back()) + 1;
  if (power > 0) size.pop_back();
  const double bytes = std::ldexp(parse_real(trimmed(size)).value_or(0), 10 * static_cast<int>(power));
  if (bytes < 1 || bytes > 0x1p62) bad_value(option, text, "a size such as 500M or 8G");
  return static_cast<std::uint64_t>(bytes);
}

std::vector<std::size_t> parse_list(std::string_view option, std::string_view text, std::uint64_t least,
                                    std::uint64_t most) {
  std::vector<std::size_t> numbers;
  std::set<std::size_t> seen;
  for (const std::string_view range : split(text, ',')) {
    expand_range(option, range, least, most, [&](std::uint64_t number) {
      if (seen.insert(number).second) numbers.push_back(number);
      if (numbers.size() > longest_list)
        bad_value(option, range, fmt::format("at most {} numbers; use a larger step", longest_list));
    });
  }
  return numbers;
}

Shard parse_shard(std::string_view option, std::string_view text) {
  const std::vector<std::string_view> parts = split(text, '/');
  const Shard shard{parse_number(parts.front()).value_or(0), parse_number(parts.back()).value_or(0)};
  if (parts.size() != 2 || shard.index == 0 || shard.index > shard.count || shard.count > UINT32_MAX)
    bad_value(option, text, "I/N with I from 1 to N, as in 3/8");
  return shard;
}

}  // namespace wordrec
