#pragma once

#include "pipeline/batch.hpp"

namespace wordrec {

/// Warns of what was odd about a whole run, and gives the figures that its totals hold.
[[nodiscard]] BatchReport closing_report(const Totals& totals, const Warn& warn);

}  // namespace wordrec
