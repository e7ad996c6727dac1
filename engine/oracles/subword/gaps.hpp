#pragma once

#include <span>

#include "oracles/subword/interleaving.hpp"

namespace wordrec {

/// So many copies of the inserted letter in one gap.
struct GapCount {
  std::uint32_t gap, count;
};

/// The gaps of a word B, into which a letter x is to go. Gap g lies before B[g], and the last one after B. It
/// holds only what the strategy itself put there, and the gaps of both subword oracles build on it.
class Gaps {
 public:
  /// It takes B, so that no strategy can change it between two queries.
  Gaps(WideLetter letter, Projection base) : letter_(letter), base_(std::move(base)) {}

  [[nodiscard]] AnyView base() const { return base_.word(); }

  /// B[0, first) x^count B[last, N). @throws std::logic_error unless first <= last <= N.
  [[nodiscard]] AnyWord spell_range(std::size_t first, std::size_t last, std::size_t count) const;
  /// B with so many x in each of these gaps. @throws std::logic_error unless they exist, and rise.
  [[nodiscard]] AnyWord spell_all(std::span<const GapCount> counts) const;

  /// B with counts[g] copies of x in each gap g. @throws std::logic_error unless there are N + 1 counts.
  [[nodiscard]] Projection finish(std::span<const std::uint32_t> counts) const;

  [[noreturn]] static void refuse() { misuse("a query is about gaps that the word does not have"); }

 protected:
  [[nodiscard]] MergeSides sides() const { return {nullptr, &base_, letter_}; }

 private:
  WideLetter letter_;
  Projection base_;
};

}  // namespace wordrec
