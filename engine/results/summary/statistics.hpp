#pragma once

#include "results/summary/histogram.hpp"
#include "results/tables/result_reader.hpp"
#include "support/numbers/integer_math.hpp"

namespace wordrec {

/// The queries of a group of rows. Sums are integers, so the order of the rows does not matter.
struct Statistics {
  std::uint64_t words = 0, least = UINT64_MAX, most = 0;
  std::uint64_t shortest = UINT64_MAX, longest = 0;
  std::uint64_t bounded_words = 0;
  Uint128 queries = 0, squares = 0, letters = 0, bounds = 0, info_bounds = 0;
  std::optional<double> bound_share;  ///< The greatest.
  std::string costliest_id;           ///< The first with `most` queries, or else the least such id.
  bool breaks_ties_by_id = false;
  Histogram histogram;

  void add(const Result& result);
  void add(const Statistics& other);

  /// These need at least one word.
  [[nodiscard]] double per_word(Uint128 sum) const {
    return static_cast<double>(sum) / static_cast<double>(words);
  }
  [[nodiscard]] double mean() const { return per_word(queries); }
  [[nodiscard]] double quantile(double share) const;
  /// Of a sample, so it needs two words.
  [[nodiscard]] std::optional<double> standard_deviation() const;
  [[nodiscard]] std::optional<double> per_letter() const;
};

[[nodiscard]] std::string warning_of_unverified(std::uint64_t rows);

}  // namespace wordrec
