#pragma once

#include <numeric>

#include "kernel/blocks/group_code.hpp"
#include "oracles/count/asked_group.hpp"
#include "strategies/pairs.hpp"

namespace wordrec::strategy {

/// The paper's Recblocks: appends to `found` each of blocks first..last that has at least `least` zeros.
template <CountPair PairQueries>
void recblocks(PairQueries& queries, Phase phase, std::size_t least, std::size_t first, std::size_t last,
               Buffer<std::uint32_t>& found) {
  if (!queries.ask_has_zeros(phase, first, last, least)) return;
  if (first == last) return found.push_back(static_cast<std::uint32_t>(first));
  const std::size_t middle = (first + last) / 2;
  recblocks(queries, phase, least, first, middle, found);
  recblocks(queries, phase, least, middle + 1, last, found);
}

/// Finds the blocks of at least `least` zeros, and asks the length of each.
template <CountPair PairQueries>
void find_long_blocks(PairQueries& queries, Phase phase, std::size_t ones, std::size_t least) {
  Buffer<std::uint32_t> found;
  recblocks(queries, phase, least, 0, ones, found);
  for (const std::uint32_t block : found)
    queries.guess()[block] = static_cast<std::uint32_t>(queries.ask_block(phase, block));
}

/// Reads the unknown blocks among the first `end` from one side, one query each; see read_groups.
template <Side From, CountPair PairQueries>
[[gnu::flatten]] bool read_blocks(PairQueries& queries, Phase phase, std::size_t end,
                                  std::size_t& zeros_left) {
  return queries.template scan<From>(phase).ask_blocks(end, zeros_left);
}

/// Reads the first `end` blocks from one side, `width` to a query (Lemma 2.4). Blocks already guessed
/// non-zero are known. False at the first group that is negative or has more than `zeros_left` new zeros.
template <Side From, CountPair PairQueries>
bool read_groups(PairQueries& queries, Phase phase, std::size_t end, std::size_t width,
                 std::size_t& zeros_left) {
  if (width == 1) return read_blocks<From>(queries, phase, end, zeros_left);
  auto scan = queries.template scan<From>(phase);
  Buffer<std::uint32_t> digits(width);
  AskedGroup answer;
  const bool are_short = kernel::ShortGroup::fits(scan.ones_beyond(1), width, zeros_left);
  while (scan.position() < end) {
    const std::span<std::uint32_t> group(digits.data(), std::min(width, end - scan.position()));
    std::size_t known = 0;
    while (known < group.size() && scan.guessed(known) != 0) ++known;
    if (known == group.size()) {
      std::fill(group.begin(), group.end(), 0);
    } else if (are_short) {
      const kernel::ShortGroup weights(scan.ones_beyond(group.size()), group.size());
      if (!weights.decode(scan.ask_short_group(weights), zeros_left, group.data())) return false;
    } else {
      const auto decode = [&](const auto& value) {
        return kernel::decode_group(scan.ones_beyond(group.size()), value, zeros_left, group);
      };
      if (!answer.ask(scan, group.size(), decode)) return false;
    }
    // Vector code would wait for digits that were only just stored.
    constexpr std::size_t few_digits = 32;
    if (rarely(group.size() > few_digits)) {
      zeros_left -= std::reduce(group.begin(), group.end());
      scan.settle_each(group);
      continue;
    }
    for (const std::uint32_t digit : group) {
      zeros_left -= digit;
      scan.settle(digit);
    }
  }
  return true;
}

/// The width at which greedy decoding is right if every unknown block has fewer than `least` zeros.
inline std::size_t group_width(std::size_t ones, std::size_t least) {
  return ones < 4 * least ? 1 : ones / (2 * least);
}

/// Theorem 2.1 for one pair, from an empty guess. `fallback` books all its queries under that phase.
template <CountOracle Oracle, CountPair PairQueries>
void solve_pair(Oracle& oracle, PairQueries& queries, const LetterPair& pair, bool fallback) {
  const std::size_t least = ceil_sqrt_n_log_n(pair.length());
  find_long_blocks(queries, fallback ? Phase::fallback : Phase::long_blocks, pair.ones, least);
  const Phase phase = fallback ? Phase::fallback : Phase::groups;
  const std::size_t width = group_width(pair.ones, least);
  const std::size_t left_blocks = pair.ones / 2 + 1;
  // Neither half weighs in the other's queries.
  oracle.both([&](std::size_t half) {
    std::size_t zeros = pair.zeros;
    if (!(half == 0 ? read_groups<Side::left>(queries, phase, left_blocks, width, zeros)
                    : read_groups<Side::right>(queries, phase, pair.ones + 1 - left_blocks, width, zeros))) {
      impossible_answers("a count is too small or too large for the letter counts");
    }
  });
}

template <CountPair PairQueries>
void forget_guess(PairQueries& queries) {
  std::fill(queries.guess().begin(), queries.guess().end(), 0);
}

/// Richomme and Rosenfeld, Theorem 2.1 and Corollary 2.6: find the few long blocks of each pair by halving,
/// then read the short ones as the digits of a few huge counts.
struct Count {
  static constexpr StrategyInfo info{.name = "count",
                                     .model = Model::count,
                                     .bound = "C(k,2)*(7*ceil(sqrt(n*log2(n)))+4)",
                                     .source = "Richomme and Rosenfeld 2023, section 2",
                                     .work = {.per_pair = 150, .per_block = 10, .per_choice = 0.5}};

  static Bound bound(std::size_t n, std::size_t k) {
    return k == 1 ? 1 : k * (k - 1) / 2 * (7 * ceil_sqrt_n_log_n(n) + 4);
  }

  template <CountOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    return solve_by_counts(
        oracle, k, [&](auto& queries, const LetterPair& pair) { solve_pair(oracle, queries, pair, false); });
  }
};

}  // namespace wordrec::strategy
