#include "results/summary/statistics.hpp"

#include <algorithm>
#include <cmath>

#include "support/text/text.hpp"
#include "support/threads/progress_reporter.hpp"

namespace wordrec {

std::string warning_of_unverified(std::uint64_t rows) {
  return "not verified, but counted all the same: " + counted(rows, "row");
}

void Statistics::add(const Result& result) {
  if (words++ == 0 || result.queries > most ||
      (breaks_ties_by_id && result.queries == most && result.id < costliest_id))
    costliest_id = result.id;
  least = std::min(least, result.queries);
  most = std::max(most, result.queries);
  shortest = std::min(shortest, result.length);
  longest = std::max(longest, result.length);
  queries += result.queries;
  squares += Uint128{result.queries} * result.queries;
  letters += result.length;
  info_bounds += result.info_bound;
  histogram.add(result.queries);
  if (!result.bound) return;
  ++bounded_words;
  bounds += *result.bound;
  if (*result.bound > 0)
    bound_share = std::max(bound_share.value_or(0), share_of(result.queries, *result.bound));
}

void Statistics::add(const Statistics& other) {
  if (words == 0 || other.most > most) costliest_id = other.costliest_id;
  words += other.words;
  least = std::min(least, other.least);
  most = std::max(most, other.most);
  shortest = std::min(shortest, other.shortest);
  longest = std::max(longest, other.longest);
  bounded_words += other.bounded_words;
  queries += other.queries;
  squares += other.squares;
  letters += other.letters;
  bounds += other.bounds;
  info_bounds += other.info_bounds;
  bound_share = std::max(bound_share, other.bound_share);
  histogram.add(other.histogram);
}

double Statistics::quantile(double share) const {
  return std::clamp(histogram.quantile(share), static_cast<double>(least), static_cast<double>(most));
}

std::optional<double> Statistics::standard_deviation() const {
  return sample_deviation(words, queries, squares);
}

std::optional<double> Statistics::per_letter() const {
  return letters == 0 ? std::nullopt : std::optional(share_of(queries, letters));
}

}  // namespace wordrec
