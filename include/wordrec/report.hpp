#pragma once

#include "wordrec/batch.hpp"

namespace wordrec {

struct ReportOptions {
  /// Keeps the words of each input file apart. Otherwise files whose alphabets have the same sizes are
  /// pooled.
  bool by_file = false;
  /// If these are set, the page is also written to that file, and each plot into that folder as SVG.
  std::string out_file = {}, figures = {};
  /// These are as in SummaryOptions, but the unit is "input-letter" by default. With a sheet and no keys, the
  /// groups are those of its first column that has any.
  std::vector<std::string> by = {};
  std::string per = {}, samples = {};
};

/// Draws tables that run() wrote as one self-contained HTML page, and returns it. That is what `wordrec
/// report` does.
/// @throws InputError if a table is damaged or a file cannot be written; UsageError; Cancelled.
std::string report(const std::vector<Input>& tables, const ReportOptions& options = {},
                   const Control& control = {});

}  // namespace wordrec
