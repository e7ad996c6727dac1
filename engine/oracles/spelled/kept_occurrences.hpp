#pragma once

#include <vector>

#include "oracles/spelled/edited_query.hpp"

namespace wordrec {

/// Answers factor queries that share a long end. It keeps the occurrences of the *core*, a part of the query
/// that has stayed, and compares only the letters around them.
class KeptOccurrences {
 public:
  /// How often the query is a factor, or with `any` at most 1. `before` and `after` letters at its ends are
  /// as at the last call.
  [[nodiscard]] std::size_t count(AnyView word, EditedQuery& query, std::size_t before, std::size_t after,
                                  bool any);

 private:
  /// Places count from where the first core began, so that they stay put while the query grows at either end.
  struct Range {
    std::int64_t begin = 0, end = 0;
  };
  /// Since the core grew to hold this range, it has had just the first so many of `origins_`.
  struct Stage {
    Range range;
    std::size_t occurrences;
    Range core_before;
  };

  void cut_core(Range kept);
  void seed_core(AnyView word, EditedQuery& query, std::size_t begin, std::size_t end);
  /// Whether the core's occurrence goes on as the query does, over all of `wider`.
  [[nodiscard]] bool extends(AnyView word, const EditedQuery& query, std::int64_t origin, Range wider) const;

  std::int64_t query_begin_ = 0;
  std::size_t query_size_ = 0;
  Range core_;
  std::vector<Stage> stages_;          ///< Empty without a core.
  std::vector<std::int64_t> origins_;  ///< Where place 0 lies in the word.
  std::size_t too_common_ = 0;         ///< The length of the last seed that occurred too often.
};

}  // namespace wordrec
