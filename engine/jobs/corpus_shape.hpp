#pragma once

#include "wordrec/batch.hpp"
#include "wordrec/columns.hpp"

namespace wordrec {

/// What is known of a corpus before it is read.
struct CorpusShape {
  explicit CorpusShape(const Corpus& corpus);

  [[nodiscard]] OptionalColumns columns(bool timing) const { return {timing, has_maps, !tuples.empty()}; }
  /// @throws UsageError if a fixed alphabet has more tuples than this.
  void check_tuples(std::size_t limit) const;

  /// The size of the largest alphabet, unless each word has its own.
  std::optional<std::size_t> most_letters;
  bool has_maps = false, has_tokens = false;
  std::vector<std::size_t> tuples;
  bool may_have_line_ends = false, has_bytes = false;
  /// Whether the record number alone does not tell the words apart.
  bool repeats_records = false;
};

}  // namespace wordrec
