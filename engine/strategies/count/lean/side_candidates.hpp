#pragma once

#include "strategies/count/moments/pair_limits.hpp"

namespace wordrec::strategy {

/// All readings of a side that has few possibilities. Unlike a search, this is sure.
class SideCandidates {
 public:
  static constexpr std::size_t most_moments = 8;

  /// Whether the numbers of a pair's sides are small enough. A moment counts subwords of m ones with one
  /// zero, so it is at most z 2^m.
  [[nodiscard]] static bool can_hold(const LetterPair& pair) {
    return pair.ones + std::bit_width(pair.zeros) < moment_bits - 8;
  }

  /// Those within the limits that have this first moment. All moments are relative to the side's guess.
  SideCandidates(const PairSide& side, const mpz_class& moment);

  /// Keeps those that also have this moment number `a`.
  void keep_if(std::size_t a, const mpz_class& moment);

  [[nodiscard]] std::size_t size() const { return count_; }
  /// Makes the first of them the side's guess.
  void adopt_first() const;

 private:
  static constexpr std::size_t moment_bits = 120;

  /// An open one. Each zero more before it adds `weight` to a moment.
  struct Open {
    Int128 weight;
    Int128 most_after;  ///< That the later ones can add to the first moment.
    std::uint32_t block, lower, upper;
    std::uint32_t guessed;  ///< The zeros before it in the guess.
  };

  /// Sets the weights for moment `a`, and returns what the zeros above the lower limits must add to it.
  std::optional<Int128> weigh(std::size_t a, const mpz_class& moment);
  void collect(std::size_t index, Int128 rest);

  const PairSide& side_;
  Buffer<Open> open_;
  /// For each candidate and each open one, the zeros before it.
  Buffer<std::uint32_t> sums_, current_;
  std::size_t count_ = 0;
};

}  // namespace wordrec::strategy
