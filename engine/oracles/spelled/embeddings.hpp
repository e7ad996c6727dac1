#pragma once

#include "oracles/spelled/edited_query.hpp"

namespace wordrec {

/// Answers subword queries that share their ends. It keeps the leftmost embedding of the last query's start
/// and the rightmost of its end, and matches only what lies between them.
class Embeddings {
 public:
  /// `before` and `after` letters at the ends of `query` are as at the last call. @pre the query has just
  /// been edited.
  [[nodiscard]] bool has_subword(AnyView word, const EditedQuery& query, std::size_t before,
                                 std::size_t after);

 private:
  template <class L>
  [[nodiscard]] bool match(std::span<const L> word, std::span<const L> front, std::span<const L> back);

  /// How many letters of the word the first i letters of the query use up, and likewise from the end.
  RawBuffer<std::uint32_t> from_left_, from_right_;
  std::size_t left_ = 0, right_ = 0;  ///< The greatest i that each holds for.
};

}  // namespace wordrec
