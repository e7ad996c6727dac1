#pragma once

#include <array>

#include "kernel/blocks/group_code.hpp"
#include "strategies/pairs.hpp"

namespace wordrec::strategy {

/// The paper's Recblocks, then one query for each block of at least `least` zeros.
template <class Session>
void find_long_blocks(Session& session, Phase phase, std::size_t ones, std::size_t least) {
  // The ranges still to ask tile first..ones, so a stack of their ends describes them.
  std::array<std::uint32_t, 34> lasts;
  std::size_t depth = 0;
  Buffer<std::uint32_t> found;
  for (std::size_t first = 0, last = ones;;) {
    if (session.ask_has_zeros(phase, first, last, least)) {
      if (first < last) {
        lasts[depth++] = static_cast<std::uint32_t>(std::exchange(last, (first + last) / 2));
        continue;
      }
      found.push_back(static_cast<std::uint32_t>(first));
    }
    if (depth == 0) break;
    first = std::exchange(last, lasts[--depth]) + 1;
  }
  for (const std::uint32_t block : found)
    session.guess()[block] = static_cast<std::uint32_t>(session.ask_block(phase, block));
}

/// Reads the unknown blocks among the first `end` from one side, one query each; see read_groups.
template <Side From, class Session>
[[gnu::flatten]] bool read_blocks(Session& session, Phase phase, std::size_t end, std::size_t& zeros_left) {
  auto scan = session.template scan<From>(phase);
  std::size_t left = zeros_left;
  while (scan.position() < end) {
    if (rarely(scan.guessed(0) != 0)) {
      scan.settle(0);
      continue;
    }
    const auto block = static_cast<std::uint64_t>(scan.ask_block());  // A negative one becomes huge.
    if (block > left) return false;
    left -= block;
    scan.settle(static_cast<std::uint32_t>(block));
  }
  zeros_left = left;
  return true;
}

/// Reads the first `end` blocks from one side, `width` to a query (Lemma 2.4). Blocks already guessed
/// non-zero are known. False at the first group that is negative or has more than `zeros_left` new zeros.
template <Side From, class Session>
bool read_groups(Session& session, Phase phase, std::size_t end, std::size_t width, std::size_t& zeros_left) {
  if (width == 1) return read_blocks<From>(session, phase, end, zeros_left);
  auto scan = session.template scan<From>(phase);
  Buffer<std::uint32_t> digits(width);
  mpz_class answer;
  while (scan.position() < end) {
    const std::span<std::uint32_t> group(digits.data(), std::min(width, end - scan.position()));
    std::size_t known = 0;
    while (known < group.size() && scan.guessed(known) != 0) ++known;
    if (known == group.size()) {
      std::fill(group.begin(), group.end(), 0);
    } else {
      scan.ask_group(group.size(), answer);
      if (!kernel::decode_group(scan.ones_beyond(group.size()), answer, zeros_left, group)) return false;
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
template <class Oracle, class Session>
void solve_pair(Oracle& oracle, Session& session, const LetterPair& pair, bool fallback) {
  const std::size_t least = ceil_sqrt_n_log_n(pair.length());
  find_long_blocks(session, fallback ? Phase::fallback : Phase::long_blocks, pair.ones, least);
  const Phase phase = fallback ? Phase::fallback : Phase::groups;
  const std::size_t width = group_width(pair.ones, least);
  const std::size_t left_blocks = pair.ones / 2 + 1;
  // Neither half weighs in the other's queries.
  oracle.for_each(2, 2, [&](std::size_t half) {
    std::size_t zeros = pair.zeros;
    if (!(half == 0 ? read_groups<Side::left>(session, phase, left_blocks, width, zeros)
                    : read_groups<Side::right>(session, phase, pair.ones + 1 - left_blocks, width, zeros))) {
      impossible_answers("a count is too small or too large for the letter counts");
    }
  });
}

template <class Session>
void forget_guess(Session& session) {
  std::fill(session.guess().begin(), session.guess().end(), 0);
}

/// Richomme and Rosenfeld, Theorem 2.1 and Corollary 2.6: find the few long blocks of each pair by halving,
/// then read the short ones as the digits of a few huge counts.
struct Count {
  static constexpr StrategyInfo info{"count", Model::count, "C(k,2)*(7*ceil(sqrt(n*log2(n)))+4)",
                                     "Richomme and Rosenfeld 2023, section 2"};

  static Bound bound(std::size_t n, std::size_t k) {
    return k == 1 ? 1 : k * (k - 1) / 2 * (7 * ceil_sqrt_n_log_n(n) + 4);
  }

  template <class Oracle>
  static Letters solve(Oracle& oracle, std::size_t k) {
    return solve_by_counts(
        oracle, k, [&](auto& session, const LetterPair& pair) { solve_pair(oracle, session, pair, false); });
  }
};

}  // namespace wordrec::strategy
