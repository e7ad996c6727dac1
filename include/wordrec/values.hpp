#pragma once

// The values of options, as users write them on the command line and in Python.
// Each function throws UsageError, with the name of the `option` and what was expected.

#include "wordrec/batch.hpp"

namespace wordrec {

/// Also as 1e6, or with k, M or G for powers of 1000.
[[nodiscard]] std::uint64_t parse_whole(std::string_view option, std::string_view text, std::uint64_t least,
                                        std::uint64_t most);
/// Bytes, or with K, M, G or T for powers of 1024.
[[nodiscard]] std::uint64_t parse_bytes(std::string_view option, std::string_view text);
/// Numbers and ranges between commas, in the order given, each once. A range is FROM:TO, FROM:TO:STEP or
/// FROM:TO:xFACTOR.
[[nodiscard]] std::vector<std::size_t> parse_list(std::string_view option, std::string_view text,
                                                  std::uint64_t least, std::uint64_t most);
/// Such as 3/8.
[[nodiscard]] Shard parse_shard(std::string_view option, std::string_view text);

}  // namespace wordrec
