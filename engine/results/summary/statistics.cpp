#include "results/summary/statistics.hpp"

#include <algorithm>

#include "support/numbers/share.hpp"
#include "support/threads/progress_reporter.hpp"

namespace wordrec {

void Statistics::note_costliest(std::uint64_t own_queries, std::string_view id) {
  if (words == 0 || own_queries > most || (breaks_ties_by_id && own_queries == most && id < costliest_id))
    costliest_id = id;
  most = std::max(most, own_queries);
}

void Statistics::add(const Result& result) {
  note_costliest(result.queries, result.id);
  Costs::add(result);
  least = std::min(least, result.queries);
  shortest = std::min(shortest, result.length);
  longest = std::max(longest, result.length);
  squares += Uint128{result.queries} * result.queries;
  histogram.add(result.queries);
  if (const std::uint64_t bound = result.bound.value_or(0); bound > 0)
    bound_share = std::max(bound_share.value_or(0), share_of(result.queries, bound));
}

void Statistics::add(const Statistics& later) {
  note_costliest(later.most, later.costliest_id);
  Costs::add(later);
  least = std::min(least, later.least);
  shortest = std::min(shortest, later.shortest);
  longest = std::max(longest, later.longest);
  squares += later.squares;
  histogram.add(later.histogram);
  bound_share = std::max(bound_share, later.bound_share);
}

double Statistics::quantile(double share) const {
  return std::clamp(histogram.quantile(share), static_cast<double>(least), static_cast<double>(most));
}

}  // namespace wordrec
