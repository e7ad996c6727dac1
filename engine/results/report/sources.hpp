#pragma once

#include "results/report/stored_results.hpp"

namespace wordrec {

/// For each entry, the name of its *source*: the words that a report may join in one line. That is a family
/// of generated words, and otherwise the group that the labels name.
///
/// Without labels, it is the files over like alphabets, and the name is empty if all are alike. Rows do not
/// have their letters, so two files count as alike if they have the same maps and tuples, and the commonest
/// alphabet size of each map's shortest tuples is the same.
[[nodiscard]] std::vector<std::string> sources_of(const std::deque<StoredResults::Entry>& entries);

/// Its labels, as one text.
[[nodiscard]] std::string group_of(const Setting& setting);

}  // namespace wordrec
