#pragma once

// What the tables of a report's page have in common.

#include <optional>
#include <string>

#include "results/report/plot.hpp"
#include "support/text/text.hpp"

namespace wordrec {

inline constexpr std::size_t most_table_rows = 500;
inline constexpr std::size_t most_table_bytes = 120'000;

[[nodiscard]] inline std::string figure_or_na(std::optional<double> value) {
  return value ? as_figure(*value) : "NA";
}

[[nodiscard]] inline std::string note_of_rows_left_out(std::size_t rows) {
  if (rows == 0) return "";
  return "<p>" + counted(rows, "more row") +
         " did not fit. <code>wordrec summary</code> gives them all.</p>\n";
}

}  // namespace wordrec
