#pragma once

// How count-lean reads one pair, with as few moments as it can.

#include <numeric>

#include "strategies/count/lean/lean_tuning.hpp"
#include "strategies/count/lean/side_candidates.hpp"
#include "strategies/count/moments/side_moments.hpp"

namespace wordrec::strategy {

/// How far some blocks can be trusted, given that the limits are true. Later values are worse.
enum class Trust : std::uint8_t { sure, likely, failed };

struct LeanReading {
  Trust trust = Trust::sure;
  std::size_t queries = 0;

  void add(const LeanReading& other) {
    trust = std::max(trust, other.trust);
    queries += other.queries;
  }
};

/// Whether the first moment is likely to leave only a few of a side's possibilities.
inline bool has_few_candidates(const PairSide& side, const PairLimits::OpenPart& open,
                               tuning::Listing listing) {
  if (open.bits > listing.most_bits * log_unit || !SideCandidates::can_hold(side.limits.pair())) return false;
  // Each zero before the first open one adds binom(m - 1 - first, t - 1) to that moment.
  const std::int64_t told = log_shuffles(side.blocks - 1 - open.first, side.ones_beyond() - 1);
  return open.bits <= tuning::always_listed_bits * log_unit ||
         open.bits <= told + listing.spare_bits * log_unit;
}

/// Lists the readings that have the first moment, and asks further moments until one is left.
template <CountPair PairQueries>
LeanReading read_by_listing(PairQueries& queries, const PairSide& side, std::size_t most_queries) {
  SideMoments moments(queries, side, Phase::moments);
  moments.ask_up_to(1);
  SideCandidates candidates(side, moments.last());
  while (candidates.size() > 1 && moments.count() < std::min(most_queries, SideCandidates::most_moments)) {
    moments.ask_up_to(moments.count() + 1);
    candidates.keep_if(moments.count() - 1, moments.last());
  }
  if (candidates.size() != 1) return {Trust::failed, moments.count()};
  candidates.adopt_first();
  return {Trust::sure, moments.count()};
}

/// Searches, and asks one moment more whenever that fails. It asks at most sure_moments(z) queries.
template <CountPair PairQueries>
LeanReading read_by_search(PairQueries& queries, const PairSide& side, const PairLimits::OpenPart& open,
                           tuning::Caution caution) {
  const LetterPair& pair = side.limits.pair();
  const std::size_t most = sure_moments(pair.zeros);
  SideMoments moments(queries, side, Phase::moments);
  std::optional<BlockModel> model;
  // Fewer moments than this hold too few bits. A free side has about its share of the zeros, and not all.
  const std::int64_t needed =
      side.limits.is_free() ? log_shuffles(side.blocks, pair.zeros * side.blocks / pair.ones) : open.bits;
  const auto first =
      static_cast<std::size_t>(1 + (needed + needed * caution.spare_eighths / 8) /
                                       (log_unit + log_shuffles(side.blocks - 1, side.ones_beyond())));
  for (std::size_t q = std::min(first, most);; ++q) {
    if (open.ones <= std::min(tuning::most_direct_queries(moments.count(), q), most - moments.count())) {
      ask_each_block(queries, side, Phase::blocks);
      return {Trust::sure, moments.count() + open.ones};
    }
    moments.ask_up_to(q);
    if (q == most) return {moments.round() ? Trust::sure : Trust::failed, q};
    // Rounding is sure to work once q is about log M, for longest block M. Of the search, that is not proved.
    if (!model) model.emplace(pair.zeros, pair.ones);
    if (moments.search(caution.margin, *model) ||
        (q >= tuning::first_rounding && std::has_single_bit(q) && moments.round()))
      return {Trust::likely, q};
  }
}

/// The blocks after a side, up to `end`, follow from the limits. The first of them depends on the side's
/// zeros.
inline void close_side(const PairSide& side, std::size_t end) {
  if (side.blocks == end) return;
  const std::span blocks =
      side.side == Side::left ? side.guess.first(side.blocks) : side.guess.last(side.blocks);
  const std::uint32_t known = side.limits.before_closed(side.side, side.blocks);
  side.guessed(side.blocks) = known - std::min(std::accumulate(blocks.begin(), blocks.end(), 0U), known);
}

template <CountPair PairQueries>
LeanReading read_lean_side(PairQueries& queries, const PairLimits& limits, Side from,
                           tuning::Caution caution) {
  const std::size_t half = blocks_of_side(from, limits.pair().ones);
  const PairLimits::OpenPart open = limits.open_part(from, half);
  if (open.ones == 0) return {};
  // The side ends with its last open block. The fewer blocks it has, the more their weights differ.
  const PairSide side{limits, from, open.end, queries.guess()};
  const LeanReading reading = has_few_candidates(side, open, tuning::side_listing)
                                  ? read_by_listing(queries, side, sure_moments(limits.pair().zeros))
                                  : read_by_search(queries, side, open, caution);
  close_side(side, half);
  return reading;
}

/// Fills the guess of a pair, in at most 2 sure_moments(z) queries.
template <CountOracle Oracle, CountPair PairQueries>
LeanReading read_lean_pair(Oracle& oracle, PairQueries& queries, const PairLimits& limits,
                           tuning::Caution caution) {
  const LetterPair& pair = limits.pair();
  limits.fill_middle(queries.guess());
  // If little is open, one side can take it all, and one query is then often enough.
  PairLimits::OpenPart open = limits.open_part(Side::left, pair.ones);
  if (open.ones == 0) return {};
  const Side nearer = open.end <= pair.ones - open.first ? Side::left : Side::right;
  if (nearer == Side::right) open = {open.ones, pair.ones - open.end, pair.ones - open.first, open.bits};
  const PairSide whole{limits, nearer, open.end, queries.guess()};
  LeanReading reading;
  std::size_t last_block = pair.ones / 2;
  if (has_few_candidates(whole, open, tuning::pair_listing)) {
    reading = read_by_listing(queries, whole, 2 * sure_moments(pair.zeros));
    last_block = block_at(nearer, whole.blocks, pair.ones);
  } else {
    std::array<LeanReading, 2> sides;
    const auto read_side = [&](std::size_t index) {
      sides[index] = read_lean_side(queries, limits, static_cast<Side>(index), caution);
    };
    constexpr std::size_t least_shared_ones = 1000;
    open.ones >= least_shared_ones ? oracle.both(read_side) : (read_side(0), read_side(1));
    reading.add(sides[0]);
    reading.add(sides[1]);
  }
  if (!fill_last_block(queries.guess(), last_block, pair.zeros) || !limits.allows(queries.guess()))
    reading.trust = Trust::failed;
  return reading;
}

}  // namespace wordrec::strategy
