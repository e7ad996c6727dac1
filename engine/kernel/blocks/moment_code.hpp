#pragma once

// The moments of a side (docs/log-queries.md). A side has b blocks, with t ones after the last. Block i has
// j = b - 1 - i blocks of the side after it, and weighs W_j = binom(t + j, j), as in group_code.hpp. Moment a
// is C(w, 1^a 0 1^t): the sum of digit_i * W_j * binom(i, a).

#include <gmpxx.h>

#include <cstdint>
#include <span>
#include <vector>

namespace wordrec::kernel {

/// Sets moments[c] to moment first + c. Quasi-linear in the size of the results. @pre t + b < 2^31
void encode_moments(std::uint64_t t, std::span<const std::int32_t> digits, std::size_t first,
                    std::span<mpz_class> moments);

/// Whether the moments below `count` of any side of b digits with this sum fit in so many bits.
[[nodiscard]] bool moments_fit(std::uint64_t t, std::size_t b, std::uint64_t sum, std::size_t count,
                               std::size_t bits);

/// Neighbouring digits, of weights W_low .. W_{high-1}, folded by binary splitting: P / Q = W_high / W_low,
/// and sums[c] / Q is what they add to moment first + c, divided by W_low.
struct FoldedMoments {
  std::uint64_t low = 0, high = 0;
  mpz_class p, q;
  std::vector<mpz_class> sums;
  /// How often each of the first primes has been cancelled from all of these. Without that they would take
  /// log m bits for each digit, where the moments themselves take 2.
  std::vector<std::uint32_t> cancelled;

  /// Folds digits begin..end-1 of a side, for `count` moments from `first`.
  void fold(std::uint64_t t, std::span<const std::int32_t> side, std::size_t begin, std::size_t end,
            std::size_t first, std::size_t count);

  /// Takes in the digits just below these, and spoils their fold.
  void join(std::uint64_t t, FoldedMoments& lower);
};

/// Sets row[a] to binom(x, a), which is also defined for a negative x. It moves the origin of moments by x.
void fill_binomials(std::int64_t x, std::span<mpz_class> row);

}  // namespace wordrec::kernel
