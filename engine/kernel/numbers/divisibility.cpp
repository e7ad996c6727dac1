#include "kernel/numbers/divisibility.hpp"

#include <array>
#include <vector>

#include "kernel/numbers/limb_divisor.hpp"
#include "kernel/numbers/product.hpp"
#include "support/threads/cancellation.hpp"

namespace wordrec::kernel {
namespace {

/// So many are tested side by side, since each is one long chain of products.
constexpr std::size_t candidates_at_once = 8;
/// Up to so many limbs, testing each candidate is quicker than halving the number first.
constexpr std::size_t short_number = 64;

std::uint64_t odd_part(std::uint64_t x) { return x >> std::countr_zero(x); }

/// Modulo 2^64, by Newton's method.
std::uint64_t inverse_of(std::uint64_t odd) {
  std::uint64_t inverse = (3 * odd) ^ 2;
  for (int right_bits = 5; right_bits < 64; right_bits *= 2) inverse *= 2 - odd * inverse;
  return inverse;
}

/// By Hensel's division, from the low end: it leaves 0 or the divisor just if the division is exact.
void strike_directly(const mpz_class& number, std::span<std::uint64_t> candidates) {
  const std::span<const mp_limb_t> limbs(mpz_limbs_read(number.get_mpz_t()), mpz_size(number.get_mpz_t()));
  for (std::size_t first = 0; first < candidates.size(); first += candidates_at_once) {
    const std::span own = candidates.subspan(first, std::min(candidates_at_once, candidates.size() - first));
    std::array<mp_limb_t, candidates_at_once> odd{};
    std::array<mp_limb_t, candidates_at_once> inverse{};
    std::array<mp_limb_t, candidates_at_once> carry{};
    for (std::size_t i = 0; i < candidates_at_once; ++i)
      inverse[i] = inverse_of(odd[i] = i < own.size() ? odd_part(own[i]) : 1);
    for (const mp_limb_t limb : limbs) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < candidates_at_once; ++i) {
        const mp_limb_t quotient = (limb - carry[i]) * inverse[i];
        carry[i] = static_cast<mp_limb_t>(Uint128{quotient} * odd[i] >> 64) + (limb < carry[i] ? 1 : 0);
      }
    }
    for (std::size_t i = 0; i < own.size(); ++i) own[i] = carry[i] == 0 || carry[i] == odd[i] ? own[i] : 0;
  }
}

/// A product tree over some candidates, as a heap.
class RemainderTree {
 public:
  explicit RemainderTree(std::size_t leaves) : products_(2 * leaves) {}

  void strike(const mpz_class& number, std::span<std::uint64_t> candidates) {
    multiply_up(1, candidates);
    divide_down(1, number, candidates);
  }

 private:
  [[nodiscard]] bool is_leaf(std::size_t node) const { return 2 * node >= products_.size(); }

  void multiply_up(std::size_t node, std::span<const std::uint64_t> candidates) {
    if (is_leaf(node)) return multiply_all(candidates, products_[node]);
    multiply_up(2 * node, candidates.first(candidates.size() / 2));
    multiply_up(2 * node + 1, candidates.subspan(candidates.size() / 2));
    multiply(products_[node], products_[2 * node], products_[2 * node + 1]);
  }

  void divide_down(std::size_t node, const mpz_class& number, std::span<std::uint64_t> candidates) {
    mpz_class& remainder = products_[node];
    remainder = number % remainder;
    if (is_leaf(node)) return strike_directly(remainder, candidates);
    divide_down(2 * node, remainder, candidates.first(candidates.size() / 2));
    divide_down(2 * node + 1, remainder, candidates.subspan(candidates.size() / 2));
  }

  std::vector<mpz_class> products_;
};

}  // namespace

void strike_non_divisors(const mpz_class& number, std::span<std::uint64_t> candidates) {
  const std::size_t limbs = mpz_size(number.get_mpz_t());
  if (limbs <= 2 * short_number) {
    strike_directly(number, candidates);
  } else {
    // A candidate has about half a limb, so each tree has a product of up to half the number's length.
    RemainderTree tree(std::bit_floor(limbs / short_number));
    for (std::size_t first = 0; first < candidates.size(); first += limbs) {
      stop_if_cancelled();
      tree.strike(number, candidates.subspan(first, std::min(limbs, candidates.size() - first)));
    }
  }
  // Only the odd parts have been tested.
  const auto twos = mpz_scan1(number.get_mpz_t(), 0);
  for (std::uint64_t& candidate : candidates)
    candidate = static_cast<mp_bitcnt_t>(std::countr_zero(candidate)) <= twos ? candidate : 0;
}

}  // namespace wordrec::kernel
