#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "wordrec/oracle.hpp"

namespace wordrec {

/// A way to find the hidden word. Derive from it to play a strategy of your own.
class Strategy {
 public:
  virtual ~Strategy() = default;
  [[nodiscard]] virtual std::string_view name() const = 0;
  [[nodiscard]] virtual Model model() const = 0;
  /// The proven greatest number of queries for n letters over an alphabet of k, if there is one.
  [[nodiscard]] virtual std::optional<std::uint64_t> bound(std::size_t /*n*/, std::size_t /*k*/) const {
    return std::nullopt;
  }
  [[nodiscard]] virtual Word reconstruct(Queries& queries) const = 0;
  /// A game over more than 256 letters calls this instead. @throws LimitError unless it is overridden.
  [[nodiscard]] virtual WideWord reconstruct_wide(Queries& queries) const;
  /// Whether it gets Queries::length() in any model, as the strategies of optimum() do.
  [[nodiscard]] virtual bool is_told_length() const { return false; }
};

/// A strategy for any alphabet, which needs only reconstruct_wide().
class WideStrategy : public Strategy {
 public:
  [[nodiscard]] Word reconstruct(Queries& queries) const final;
  [[nodiscard]] WideWord reconstruct_wide(Queries& queries) const override = 0;
};

/// The built-in strategies. They live as long as the program, and threads may share them.
[[nodiscard]] const std::vector<const Strategy*>& strategies();
/// @throws UsageError if no built-in strategy has this name.
[[nodiscard]] const Strategy& find_strategy(std::string_view name);

struct StrategyDescription {
  std::string_view bound;  ///< A formula in n and k, or "NA".
  std::string_view source;
};

/// @throws UsageError if no built-in strategy has this name.
[[nodiscard]] StrategyDescription describe_strategy(std::string_view name);

/// The word that a strategy returned, and what it cost.
struct Outcome {
  Word word;
  std::uint64_t queries = 0;
  mpz_class query_letters;  ///< Total length of the queries as spelled out.
  std::uint64_t longest_query = 0;
  std::vector<std::pair<std::string, std::uint64_t>> phases;  ///< Queries per named step.
};

inline constexpr std::uint64_t default_max_work = 5'000'000'000'000;

struct PlayOptions {
  /// Over more than 256 letters, a game whose estimate is past this many steps is refused at once. One that
  /// passes and then takes four times as many is stopped. A step takes about a nanosecond.
  std::uint64_t max_work = default_max_work;
  /// Forms and decodes each long count in full, as a game against a real oracle must. The outcome is the
  /// same, but it takes longer.
  bool whole_answers = false;
  /// With either of these, each query is spelled out.
  std::optional<std::uint64_t> max_queries = std::nullopt;
  QueryObserver on_query = nullptr;
};

/// Plays `strategy` against the built-in oracle for `hidden`. Compare Outcome::word with `hidden` to verify.
/// @throws UsageError if a letter is not below `alphabet_size`; LimitError past the limits of word.hpp or
///         of the strategy.
/// @par Cost     A built-in strategy takes near-constant time for a yes/no query, and arithmetic on long
///               numbers for a count. Any other is quick in the yes/no and factor models while its queries
///               share long ends.
/// @par Threads  Spreads a long word over the current oneTBB arena. Calls may run concurrently.
/// @par Example  `count` finds GATTACA over ACGT in 27 queries.
[[nodiscard]] Outcome play(const Strategy& strategy, WordView hidden, std::size_t alphabet_size);

/// Plays `strategy` against `oracle`, by exactly the queries that play() counts.
/// @throws OracleError if the answers fit no word; LimitError past `max_queries`; UsageError if a factor
///         model has no `length`.
[[nodiscard]] Outcome solve(const Strategy& strategy, Oracle& oracle, std::size_t alphabet_size,
                            const SolveOptions& options = {});

/// As Outcome.
struct WideOutcome {
  WideWord word;
  std::uint64_t queries = 0;
  mpz_class query_letters;
  std::uint64_t longest_query = 0;
  std::vector<std::pair<std::string, std::uint64_t>> phases;
};

/// As play() and solve(), for up to 2^20 letters. Up to 256 they ask the same queries as those.
/// @throws LimitError past `max_work` too, with the strategies that would do.
[[nodiscard]] WideOutcome play_wide(const Strategy& strategy, WideView hidden, std::size_t alphabet_size,
                                    const PlayOptions& options = {});
[[nodiscard]] WideOutcome solve_wide(const Strategy& strategy, Oracle& oracle, std::size_t alphabet_size,
                                     const SolveOptions& options = {});

}  // namespace wordrec
