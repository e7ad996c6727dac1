#pragma once

#include <array>

#include "results/rows/results.hpp"
#include "support/numbers/integer_math.hpp"

namespace wordrec {

/// What queries are divided by; see docs/comparing.md.
enum class Unit : std::uint8_t { letter, input_letter, bit, word, shuffled };
inline constexpr std::array<std::string_view, 5> unit_names{"letter", "input-letter", "bit", "word",
                                                            "shuffled"};

/// Whether words take other numbers of queries than their shuffles do.
///
/// It is a permutation test within each word. If the order of the letters does not matter, then the word's
/// own count is a random one of the N + 1 counts of the word and its shuffles. The mean and the variance of
/// that draw are exact, and their sums over the words give a normal z.
class ShuffleTest {
 public:
  /// Passes over a row without shuffles.
  void add(const Result& result);
  void add(const ShuffleTest& other);

  [[nodiscard]] std::uint64_t words() const { return words_; }
  /// The sum of the words' `shuffled_mean`.
  [[nodiscard]] double expected() const;
  [[nodiscard]] std::optional<double> ratio() const;
  /// Nothing if no word differs from any of its shuffles.
  [[nodiscard]] std::optional<double> z() const;
  /// Two-sided.
  [[nodiscard]] std::optional<double> p_value() const;

 private:
  std::uint64_t words_ = 0;
  /// In fixed point, so that they do not depend on the order of the rows.
  Int128 queries_ = 0, means_ = 0, excess_ = 0, variance_ = 0;
};

/// Sums over some rows. They are integers, so the order of the rows does not matter.
struct Costs {
  std::uint64_t words = 0, bounded_words = 0, words_with_entropy = 0;
  Uint128 queries = 0, bounds = 0, info_bounds = 0;
  Uint128 letters = 0, input_letters = 0;
  Uint128 entropies = 0, bits = 0;  ///< In millionths.
  ShuffleTest shuffles;

  void add(const Result& result);
  void add(const Costs& other);

  /// How many of the rows have the columns for this unit.
  [[nodiscard]] std::uint64_t words_with(Unit unit) const;
  /// `sum` over the amount of the unit. Nothing if that is 0, or if some row lacks it.
  [[nodiscard]] std::optional<double> per(Unit unit, Uint128 sum) const;
  [[nodiscard]] std::optional<double> per(Unit unit) const { return per(unit, queries); }
};

/// The queries of one word in a unit, as Costs::per has them.
[[nodiscard]] std::optional<double> cost_of(const Result& result, Unit unit);

/// For all rows of a table: a warning if some lack the unit. @throws UsageError if all do.
[[nodiscard]] std::optional<std::string> doubt_about_unit(const Costs& all, Unit unit);

}  // namespace wordrec
