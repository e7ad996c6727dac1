#include "kernel/blocks/moment_code.hpp"

#include <algorithm>
#include <array>

#include "kernel/blocks/fold.hpp"
#include "support/memory/scratch.hpp"
#include "support/numbers/integer_math.hpp"

namespace wordrec::kernel {
namespace {

constexpr std::size_t most_small_moments = 16;

/// A whole side in machine words. It takes the digits from the last: since binom(i + 1, a) = binom(i, a) +
/// binom(i, a - 1), each moves the origin by additions alone.
void encode_small_side(std::uint64_t t, std::span<const std::int32_t> digits, std::size_t first,
                       std::span<mpz_class> moments) {
  std::array<Int128, most_small_moments> sums;
  const std::size_t end = first + moments.size();
  std::fill_n(sums.begin(), end, 0);
  Uint128 weight = 1;
  for (std::size_t j = 0; j < digits.size(); ++j) {
    for (std::size_t a = end - 1; a > 0; --a) sums[a] += sums[a - 1];
    sums[0] += digits[digits.size() - 1 - j] * static_cast<Int128>(weight);
    weight *= t + j + 1;
    weight = weight >> 64 == 0 ? static_cast<std::uint64_t>(weight) / (j + 1)
                               : weight / (j + 1);  // The first is quicker.
  }
  for (std::size_t a = first; a < end; ++a) assign(moments[a - first], sums[a]);
}

}  // namespace

bool moments_fit(std::uint64_t t, std::size_t b, std::uint64_t sum, std::size_t count, std::size_t bits) {
  // A weight has at most t + b bits, and binom(i, a) at most b, or log b for each a.
  return t + b + std::bit_width(sum) + std::min(b, (count - 1) * std::bit_width(b)) <= bits;
}

void encode_moments(std::uint64_t t, std::span<const std::int32_t> digits, std::size_t first,
                    std::span<mpz_class> moments) {
  if (moments.empty()) return;
  const std::size_t end = first + moments.size();
  if (end <= most_small_moments && moments_fit(t, digits.size(), 0, end, 127 - 32))
    return encode_small_side(t, digits, first, moments);
  const auto begin = static_cast<std::size_t>(
      std::find_if(digits.begin(), digits.end(), [](std::int32_t digit) { return digit != 0; }) -
      digits.begin());
  Scratch<Fold> fold;
  fold->make(t, digits, begin, digits.size(), first, moments.size());
  fold->finish(moments);
}

}  // namespace wordrec::kernel
