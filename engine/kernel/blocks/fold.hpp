#pragma once

// Weighted sums of blocks by binary splitting, for groups (group_code.hpp) and for moments (moment_code.hpp).
// A group's value is its moment 0.

#include <gmpxx.h>

#include <cstdint>
#include <span>
#include <vector>

namespace wordrec::kernel {

/// Neighbouring digits, of weights W_low .. W_{high-1}: P / Q = W_high / W_low, and sums[c] / Q is what they
/// add to moment first + c, divided by W_low. Long ones use idle threads.
struct Fold {
  std::uint64_t low = 0, high = 0;
  mpz_class p, q;
  std::vector<mpz_class> sums;
  /// How often each of the first primes has been cancelled from all of these. Without that they would take
  /// log m bits for each digit, where the moments themselves take 2.
  std::vector<std::uint32_t> cancelled;

  /// Folds digits begin..end-1 of a side, for `count` moments from `first`.
  void make(std::uint64_t t, std::span<const std::int32_t> side, std::size_t begin, std::size_t end,
            std::size_t first, std::size_t count);
  /// Takes in the digits just below these, and spoils their fold.
  void join(std::uint64_t t, Fold& lower);
  /// The moments themselves. It spoils the fold. @pre low is 0
  void finish(std::span<mpz_class> moments);
};

/// Sets row[a] to binom(x, a), which is also defined for a negative x. It moves the origin of moments by x.
void fill_binomials(std::int64_t x, std::span<mpz_class> row);

}  // namespace wordrec::kernel
