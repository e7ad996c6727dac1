#pragma once

// What the statistics need of the rows of `run`.

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "wordrec/columns.hpp"

namespace wordrec {

/// What a row is about, apart from its word. The summary, the pivot and the report all go by this.
struct Setting {
  /// "random" for the kind "random-k4".
  [[nodiscard]] std::string_view family() const { return std::string_view(kind).substr(0, kind.rfind("-k")); }
  /// Equal just for equal settings.
  [[nodiscard]] std::string key() const;

  std::string file, strategy, model;
  /// No map is the same as the map "none", and no tuple as a tuple of one letter.
  std::string map = "none";
  std::uint64_t tuple = 1;
  bool has_map = false, has_tuple = false;
  /// "random-k4" for an id such as "random-k4-n100-1", which `sweep` and `generate` give. Else it is empty.
  std::string kind = {};
  /// Whether `sweep` or `hunt` chose the word. Then its alphabet size was asked for, and is no accident.
  bool is_generated = false;
  /// The value of each key that the rows are grouped by.
  std::vector<std::string> labels = {};
  std::size_t sample = 0;  ///< Its line in the sample sheet, if there is one.
};

/// Tables have six decimals. In these units sums are exact, and so do not depend on the order of the rows.
inline constexpr std::uint64_t millionths = 1'000'000;

struct Result {
  std::string_view id = {};
  std::uint32_t setting = 0;  ///< Its place in Results::settings.
  std::uint32_t tuple = 1, shuffles = 0;
  bool verified = false;
  std::uint64_t record = 0;  ///< 0 if the row has none.
  std::uint64_t length = 0, alphabet_size = 0, queries = 0, info_bound = 0;
  std::optional<std::uint64_t> bound = std::nullopt;
  std::optional<std::uint64_t> entropy = std::nullopt;  ///< In millionths.
  double shuffled_mean = 0, shuffled_sd = 0;
  /// A hash of the id, the length and the alphabet size, which is the same for all strategies.
  std::uint64_t word = 0;
  /// For a generated word: a hash of what its game cost, since other seeds give the same ids.
  std::uint64_t game = 0;

  /// Whether number() has this column.
  [[nodiscard]] static bool is_number(Column column);
  [[nodiscard]] std::uint64_t number(Column column) const;
};

/// Some rows, in order.
struct Results {
  std::vector<Setting> settings;
  std::vector<Result> rows;
};

/// Rows are gathered in parts. Any thread may add some rows to a part, and then the parts are merged in
/// order.
struct Part {
  std::function<void(const Results&)> add;
  std::function<void()> merge;
};

/// A part that starts as `blank`, and ends in whole.add(part). `whole` must outlive it.
template <class Whole, class Partial>
[[nodiscard]] Part part_of(Whole& whole, Partial blank) {
  const auto part = std::make_shared<Partial>(std::move(blank));
  return {.add = [part](const Results& results) { part->add(results); },
          .merge = [&whole, part] { whole.add(*part); }};
}

/// Where a word lies in its record, by an id such as "chr1:5001-10000".
struct Window {
  /// Nothing if the row is no window.
  [[nodiscard]] static std::optional<Window> of(const Result& result);

  [[nodiscard]] std::uint64_t span() const { return last - first + 1; }

  std::string_view name;
  std::uint64_t first = 0, last = 0;
};

/// The last part of a path.
[[nodiscard]] inline std::string_view base_name(std::string_view path) {
  return path.substr(path.find_last_of("/\\") + 1);
}

[[nodiscard]] inline std::uint64_t hash_of(std::string_view text) {
  return std::hash<std::string_view>()(text);
}

}  // namespace wordrec
