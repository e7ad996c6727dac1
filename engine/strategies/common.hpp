#pragma once

// What every strategy uses. A strategy is a struct with
//   info                  its StrategyInfo
//   bound(n, k)           its proven worst case, for k >= 1
//   solve(oracle, k)      the word, for k >= 1; a template, written once for the fast and plain oracles

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>

#include "oracles/ledger.hpp"
#include "support/numbers/integer_math.hpp"
#include "wordrec/oracle.hpp"
#include "words/letters.hpp"

namespace wordrec::strategy {

using Bound = std::optional<std::uint64_t>;

/// What grows faster than n + k in a game over many letters, in steps of about a nanosecond. The figures are
/// from random words, and can be ten times too high where the pairs are short.
struct Work {
  /// Which pairs the first two figures count for. Open ones are those that the commoner letters leave
  /// undecided.
  enum class Pairs : std::uint8_t { all, open, few };

  double per_pair = 0;    ///< For each two letters that occur.
  double per_block = 0;   ///< For each occurrence of the rarer letter of a pair.
  double per_choice = 0;  ///< For each letter of the word, times the letters that occur.
  Pairs pairs = Pairs::all;
  /// What follows from the length and the whole alphabet.
  double (*of_sizes)(std::size_t n, std::size_t k) = nullptr;
};

struct StrategyInfo {
  std::string_view name;
  Model model;
  std::string_view bound;
  std::string_view source;
  Work work = {};
  std::size_t most_letters = max_wide_alphabet_size;
  /// The first release that had it. A checkpoint made with "-s all" names only those of its own release.
  int since = 1;
  /// Over more letters than this, a game needs several times the memory.
  std::size_t few_letters = max_alphabet_size;
  /// For a model whose tables grow faster than the word until they have this size.
  std::size_t most_table_bytes = 0;
};

/// The largest x in low..high that passes a monotone test. `low` is taken to pass.
template <class Test>
[[gnu::always_inline]] inline std::size_t bisect(std::size_t low, std::size_t high, const Test& passes) {
  while (low < high) {
    const std::size_t middle = (low + high + 1) / 2;
    const bool yes = passes(middle);
    low = yes ? middle : low;
    high = yes ? high : middle - 1;
  }
  return low;
}

/// The same on 0..most, by trying 1, 2, 4, ... first: 1 test if x = 0, else at most 2 floor(log x) + 2.
template <class Test>
[[gnu::always_inline]] inline std::size_t gallop(std::size_t most, const Test& passes) {
  std::size_t next = 1;
  while (next <= most && passes(next)) next *= 2;
  return bisect(next / 2, std::min(next - 1, most), passes);
}

}  // namespace wordrec::strategy
