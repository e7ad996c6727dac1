#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "support/system/file.hpp"
#include "wordrec/batch.hpp"
#include "wordrec/rows.hpp"

namespace wordrec {

/// What the statistics need of a row of `run`. The texts last until the next row.
struct Result {
  std::string_view file, id, strategy, model, map;
  std::uint64_t length = 0, alphabet_size = 0, queries = 0, info_bound = 0;
  std::optional<std::uint64_t> bound;
  bool verified = false;
  std::uint64_t tuple = 0;   ///< 0 if the row has none.
  std::uint64_t record = 0;  ///< Likewise.
  /// In millionths of a bit, as tables have it, so that sums do not depend on the order of the rows.
  std::optional<std::uint64_t> entropy = std::nullopt;

  static constexpr double entropy_unit = 1e6;

  /// The texts are those of `row`.
  [[nodiscard]] static Result of(const RunRow& row);
  /// That of an id such as "random-k4-n100-1", which `sweep` and `generate` give. Empty for any other.
  [[nodiscard]] std::string_view family() const;

  /// No tuple is the same as a tuple of one letter.
  [[nodiscard]] std::uint64_t tuple_width() const { return tuple == 0 ? 1 : tuple; }
};

/// No map is the same as the map "none".
[[nodiscard]] inline std::string_view map_or_none(std::string_view map) { return map.empty() ? "none" : map; }

/// Streams the rows of a results file in any format, compressed or not.
/// @throws InputError if it is damaged, or is not from `run` or `sweep`.
void for_each_result(const Input& input, const Warn& warn, const std::function<void(const Result&)>& visit);

}  // namespace wordrec
