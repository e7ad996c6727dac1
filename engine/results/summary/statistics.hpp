#pragma once

#include "results/summary/costs.hpp"
#include "results/summary/histogram.hpp"

namespace wordrec {

/// The queries of a group of rows, with their spread.
struct Statistics : Costs {
  std::uint64_t least = UINT64_MAX, most = 0;
  std::uint64_t shortest = UINT64_MAX, longest = 0;
  Uint128 squares = 0;
  std::optional<double> bound_share;  ///< The greatest.
  std::string costliest_id;           ///< The first with `most` queries, or else the least such id.
  bool breaks_ties_by_id = false;
  Histogram histogram;

  void add(const Result& result);
  /// `later` has the rows that came after these.
  void add(const Statistics& later);

  /// These need at least one word.
  [[nodiscard]] double per_word(Uint128 sum) const {
    return static_cast<double>(sum) / static_cast<double>(words);
  }
  [[nodiscard]] double mean() const { return per_word(queries); }
  [[nodiscard]] double quantile(double share) const;
  [[nodiscard]] std::optional<double> standard_deviation() const {
    return sample_deviation(words, queries, squares);
  }

 private:
  void note_costliest(std::uint64_t own_queries, std::string_view id);
};

}  // namespace wordrec
