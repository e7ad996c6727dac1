#include "kernel/blocks/moment_code.hpp"

#include <algorithm>
#include <cassert>

#include "kernel/blocks/fold.hpp"
#include "kernel/numbers/factors.hpp"
#include "support/memory/scratch.hpp"
#include "support/numbers/integer_math.hpp"

namespace wordrec::kernel {
namespace {

/// A whole side in machine words. False if that might overflow.
bool encode_small_side(std::uint64_t t, std::span<const std::int32_t> digits, std::size_t first,
                       std::span<mpz_class> moments) {
  const std::size_t ones = t + digits.size() - 1;
  if (ones > SmallBinomials::most || first + moments.size() > SmallBinomials::most) return false;
  // A zero adds the number of subwords 1^a 0 1^t through it, which is at most 2^ones.
  std::uint64_t zeros = 0;
  for (const std::int64_t digit : digits) zeros += std::abs(digit);
  if (ones + std::bit_width(zeros) > 126) return false;
  const SmallBinomials binomial;
  for (std::size_t a = first; a < first + moments.size(); ++a) {
    Int128 sum = 0;
    if (a == 0) {
      for (std::size_t i = 0; i < digits.size(); ++i) sum += digits[i] * binomial(ones - i, t);
    } else {
      for (std::size_t i = a; i < digits.size(); ++i)
        sum += digits[i] * binomial(i, a) * binomial(ones - i, t);
    }
    assign(moments[a - first], sum);
  }
  return true;
}

}  // namespace

void encode_moments(std::uint64_t t, std::span<const std::int32_t> digits, std::size_t first,
                    std::span<mpz_class> moments) {
  assert((t + digits.size()) >> 31 == 0);
  if (moments.empty() || encode_small_side(t, digits, first, moments)) return;
  const auto begin = static_cast<std::size_t>(
      std::find_if(digits.begin(), digits.end(), [](std::int32_t digit) { return digit != 0; }) -
      digits.begin());
  Scratch<Fold> fold;
  fold->make(t, digits, begin, digits.size(), first, moments.size());
  fold->finish(moments);
}

}  // namespace wordrec::kernel
