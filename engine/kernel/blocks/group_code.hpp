#pragma once

// The number system of the count strategies (the paper's Lemma 2.3). In C(w, 0 1^t), a block that has t + j
// ones after it weighs W_j = binom(t + j, j). A group of r blocks is read from j = r - 1 down to j = 0, so
// digits[0] has the greatest weight.

#include <gmpxx.h>

#include <cstdint>
#include <span>

#include "kernel/blocks/framed_answer.hpp"

namespace wordrec::kernel {

/// value = the sum of digit * weight. Quasi-linear in the size of the result.
void encode_group(std::uint64_t t, std::span<const std::int32_t> digits, mpz_class& value);

/// The greedy digits of `value`: each as large as the rest allows. False, with the digits unspecified, if
/// `value` is negative or they sum to more than `most`. Quasi-linear. @pre !digits.empty(), most < 2^31
[[nodiscard]] bool decode_group(std::uint64_t t, const mpz_class& value, std::uint64_t most,
                                std::span<std::uint32_t> digits);

/// The same from frames. Linear if these are the true digits.
[[nodiscard]] bool decode_group(std::uint64_t t, const FramedAnswer& value, std::uint64_t most,
                                std::span<std::uint32_t> digits);

/// The same by one long division for each digit.
[[nodiscard]] bool decode_group_by_division(std::uint64_t t, const mpz_class& value, std::uint64_t most,
                                            std::span<std::uint32_t> digits);

/// Block lengths are below 2^31, so they read the same with a sign.
[[nodiscard]] inline std::span<const std::int32_t> as_signed(std::span<const std::uint32_t> digits) {
  return {reinterpret_cast<const std::int32_t*>(digits.data()), digits.size()};
}

}  // namespace wordrec::kernel
