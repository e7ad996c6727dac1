#pragma once

// The tuned numbers of count-lean, from trials on genomes, reads and proteins. They decide which queries it
// asks, so they can never change.

#include <algorithm>

#include "support/numbers/integer_math.hpp"

namespace wordrec::strategy::tuning {

/// Listing every reading is sure and takes the fewest queries, but its time doubles with each open bit.
struct Listing {
  std::int64_t most_bits;   ///< Open before the first moment.
  std::int64_t spare_bits;  ///< That the first moment may leave open. They cost further moments.
};
inline constexpr Listing side_listing{26, 4};
/// One side that covers a whole pair saves a query, but its weights differ less, so less may be open.
inline constexpr Listing pair_listing{16, 0};
/// So few readings are listed quickly, however little the first moment tells.
inline constexpr std::int64_t always_listed_bits = 8;
/// Rounding from fewer moments than this hardly ever works where the search has failed.
inline constexpr std::size_t first_rounding = 8;

/// Up to so many open blocks are asked one by one, which is sure, since a search from q moments would likely
/// cost as many queries. Moments that were asked already make going on the cheaper.
constexpr std::size_t most_direct_queries(std::size_t asked, std::size_t q) {
  return asked == 0 ? q + 1 : 2 + q / 2;
}

struct Caution {
  /// A runner-up within so many bits of the best costs one more moment; see search_moments.
  std::int64_t margin;
  /// The first search gets so many eighths more bits than the blocks hold. With too few it mostly fails,
  /// which wastes time; more could waste a query.
  std::int64_t spare_eighths;
};

/// A misread pair loses the whole bet, so the margin is 6 bits, and grows by a little over one for each
/// doubling of the pairs.
constexpr Caution lean_caution(std::size_t pairs) {
  return {std::max(6 * log_unit, 7 * log_unit / 2 + fixed_log2(pairs + 1) * 9 / 8), 1};
}

}  // namespace wordrec::strategy::tuning
