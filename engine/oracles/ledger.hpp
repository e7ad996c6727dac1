#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include "oracles/foul_play.hpp"
#include "support/numbers/integer_math.hpp"

namespace wordrec {

enum class Side : std::uint8_t { left, right };

/// The named steps of the strategies.
enum class Phase : std::uint8_t {
  letters,
  long_blocks,
  groups,
  moments,
  blocks,
  verify,
  fallback,
  insert,
  merge,
  pairs,
  longest_run,
  right,
  suffix,
  left,
  other,
};
inline constexpr std::array<std::string_view, 15> phase_names{
    "letters", "long_blocks", "windows",     "moments", "blocks", "verify", "fallback", "insert",
    "merge",   "pairs",       "longest_run", "right",   "suffix", "left",   "queries"};

/// Queries asked, with their total and greatest length.
template <class Sum>
struct BasicTally {
  std::uint64_t queries = 0;
  Sum letters = 0;
  std::uint64_t longest = 0;

  void count(std::uint64_t length) {
    ++queries;
    letters += length;
    longest = std::max(longest, length);
  }
  /// So many queries, each one letter shorter than the one before.
  void count_falling(std::uint64_t number, std::uint64_t first_length) {
    queries += number;
    letters += number * first_length - number * (number - 1) / 2;
    longest = std::max(longest, first_length);
  }

  bool operator==(const BasicTally&) const = default;
};
/// For one pass over a word or pair: the lengths of its 2^32 queries fit 64 bits.
using Tally = BasicTally<std::uint64_t>;
using GameTally = BasicTally<Uint128>;

/// The cost of one game.
struct Ledger {
  GameTally total;
  std::array<std::uint64_t, phase_names.size()> phases{};

  template <class Sum>
  void add(Phase phase, BasicTally<Sum> tally) {
    total.queries += tally.queries;
    total.letters += tally.letters;
    total.longest = std::max(total.longest, tally.longest);
    phases[static_cast<std::size_t>(phase)] += tally.queries;
  }
  void add(const Ledger& other) {
    total = {total.queries + other.total.queries, total.letters + other.total.letters,
             std::max(total.longest, other.total.longest)};
    for (std::size_t phase = 0; phase < phases.size(); ++phase) phases[phase] += other.phases[phase];
  }
  bool operator==(const Ledger&) const = default;
};

}  // namespace wordrec
