#include "kernel/numbers/factors.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <vector>

#include "kernel/numbers/product.hpp"
#include "support/threads/cancellation.hpp"
#include "support/threads/made_once.hpp"

namespace wordrec::kernel {
namespace {

/// So many numbers at a time stay in the second cache.
constexpr std::uint64_t sieve_segment = 1 << 16;

std::vector<SmallPrime> primes_below(std::size_t limit) {
  std::vector<SmallPrime> found;
  std::vector<bool> is_multiple(limit);
  for (std::size_t p = 2; p < limit; ++p) {
    if (is_multiple[p]) continue;
    found.emplace_back(static_cast<std::uint32_t>(p));
    for (std::size_t multiple = p * p; multiple < limit; multiple += p) is_multiple[multiple] = true;
  }
  return found;
}

/// Calls visit(prime) for the primes in first..last. @pre first > sqrt(last), and `sieving` reaches that
/// root.
template <class Visit>
void for_each_prime(std::uint64_t first, std::uint64_t last, std::span<const SmallPrime> sieving,
                    const Visit& visit) {
  RawBuffer<std::uint8_t> is_multiple(sieve_segment);
  for (; first <= last; first += sieve_segment) {
    stop_if_cancelled();
    const std::uint64_t count = std::min(sieve_segment, last + 1 - first);
    std::fill_n(is_multiple.data(), count, 0);
    for (const SmallPrime prime : sieving) {
      const std::uint64_t step = prime.value();
      for (std::uint64_t at = (prime.quotient_of(static_cast<std::uint32_t>(first - 1)) + 1) * step - first;
           at < count; at += step)
        is_multiple[at] = 1;
    }
    for (std::uint64_t at = 0; at < count; ++at) {
      if (is_multiple[at] == 0) visit(static_cast<std::uint32_t>(first + at));
    }
  }
}

/// The prime factors past `sieving` of first..last, for those that are greater than `least`. A number has at
/// most one. @pre `sieving` reaches sqrt(last).
void add_large_factors(std::uint64_t first, std::uint64_t last, std::span<const SmallPrime> sieving,
                       std::uint64_t least, Factors& factors) {
  RawBuffer<std::uint32_t> rests(sieve_segment);
  for (; first <= last; first += sieve_segment) {
    stop_if_cancelled();
    const std::uint64_t count = std::min(sieve_segment, last + 1 - first);
    std::iota(rests.data(), rests.data() + count, static_cast<std::uint32_t>(first));
    for (const SmallPrime prime : sieving) {
      for (std::uint64_t power = prime.value(); power <= last; power *= prime.value()) {
        for (std::uint64_t at = power - 1 - (first - 1) % power; at < count; at += power)
          rests[at] = prime.quotient_of(rests[at]);
      }
    }
    for (const std::uint32_t rest : rests.view().first(count)) factors.add(rest > least ? rest : 1);
  }
}

}  // namespace

mpz_class Factors::product() && {
  limbs_.resize(full_);
  limbs_.push_back(last_);
  mpz_class product;
  multiply_all(limbs_.view(), product);
  return product;
}

std::span<const SmallPrime> small_primes(std::uint64_t limit) {
  // Short words need not wait for the long list.
  constexpr std::size_t short_list = 1 << 13;
  const auto up_to_limit = [limit](std::span<const SmallPrime> primes) {
    return std::span(primes.begin(),
                     std::partition_point(primes.begin(), primes.end(),
                                          [&](SmallPrime prime) { return prime.value() <= limit; }));
  };
  if (limit < short_list) return up_to_limit(made_once([] { return primes_below(short_list); }));
  return up_to_limit(made_once([] { return primes_below(1 << 20); }));
}

SmallBinomials::SmallBinomials()
    : table_(made_once([] {
               constexpr std::size_t size = most + 1;
               std::vector<Int128> table(size * size);
               std::fill_n(table.begin(), size, 1);
               for (std::size_t k = 1; k < size; ++k) {
                 for (std::size_t n = k; n < size; ++n)
                   table[k * size + n] = table[k * size + n - 1] + table[(k - 1) * size + n - 1];
               }
               return table;
             }).data()) {}

void binomial(mpz_class& value, std::uint64_t n, std::uint64_t k) {
  assert(n >> 32 == 0);
  if (k <= n && n <= SmallBinomials::most) return assign(value, SmallBinomials()(n, k));
  if (k > n || std::min(k, n - k) < least_factored_binomial) return mpz_bin_uiui(value.get_mpz_t(), n, k);
  k = std::min(k, n - k);
  // It is (n - k + 1) ... n over k!. A prime past the root of n divides each of those at most once, and one
  // past k cannot cancel.
  const std::uint64_t root = ceil_sqrt(n);
  const std::span<const SmallPrime> sieving = small_primes(root);
  Factors factors;
  for (const SmallPrime prime : sieving) {
    for (auto power = prime.power_in_product(n - k, n) - prime.power_in_product(0, k); power > 0; --power)
      factors.add(prime.value());
  }
  for_each_prime(root + 1, k, sieving, [&](std::uint32_t prime) {
    if (static_cast<std::uint32_t>(n) % prime < static_cast<std::uint32_t>(k) % prime) factors.add(prime);
  });
  add_large_factors(n - k + 1, n, sieving, std::max(root, k), factors);
  value = std::move(factors).product();
}

}  // namespace wordrec::kernel
