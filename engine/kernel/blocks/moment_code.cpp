#include "kernel/blocks/moment_code.hpp"

#include <algorithm>
#include <array>

#include "support/numbers/integer_math.hpp"
#include "support/threads/cancellation.hpp"

namespace wordrec::kernel {
namespace {

constexpr std::size_t leaf_digits = 40;
constexpr std::size_t most_small_moments = 16;

const std::vector<std::uint32_t>& primes() {
  static const std::vector<std::uint32_t> all = [] {
    constexpr std::size_t limit = 1 << 20;
    std::vector<std::uint32_t> found;
    std::vector<bool> is_multiple(limit);
    for (std::size_t p = 2; p < limit; ++p) {
      if (is_multiple[p]) continue;
      found.push_back(static_cast<std::uint32_t>(p));
      for (std::size_t multiple = p * p; multiple < limit; multiple += p) is_multiple[multiple] = true;
    }
    return found;
  }();
  return all;
}

/// How often `prime` divides (low + 1) (low + 2) ... high, by Legendre's formula.
std::uint32_t power_in_product(std::uint32_t prime, std::uint64_t low, std::uint64_t high) {
  std::uint32_t power = 0;
  auto below = static_cast<std::uint32_t>(low);
  for (auto above = static_cast<std::uint32_t>(high); above >= prime && above != below;) {
    above /= prime;
    below /= prime;
    power += above - below;
  }
  return power;
}

void multiply_all(std::span<const std::uint64_t> factors, mpz_class& product) {
  if (factors.size() <= 16) {
    product = 1;
    for (const std::uint64_t factor : factors) product *= factor;
    return;
  }
  mpz_class other;
  multiply_all(factors.first(factors.size() / 2), product);
  multiply_all(factors.subspan(factors.size() / 2), other);
  product *= other;
}

/// Collects small factors, as many to a limb as fit.
class Factors {
 public:
  void add(std::uint64_t factor) {
    if (std::uint64_t product = 0; __builtin_mul_overflow(limbs_.back(), factor, &product)) {
      limbs_.push_back(factor);
    } else {
      limbs_.back() = product;
    }
  }

  /// Also starts afresh.
  void multiply(mpz_class& product) {
    multiply_all(limbs_, product);
    limbs_.assign(1, 1);
  }

 private:
  std::vector<std::uint64_t> limbs_{1};
};

/// `limbs` are in two's complement, and are spoiled.
void assign_signed(mpz_class& to, mp_limb_t* limbs, mp_size_t size) {
  const bool is_negative = limbs[size - 1] >> 63 != 0;
  if (is_negative) mpn_neg(limbs, limbs, size);
  mpn_copyi(mpz_limbs_write(to.get_mpz_t(), size), limbs, size);
  mpz_limbs_finish(to.get_mpz_t(), is_negative ? -size : size);
}

/// The moments of a few digits about the first of them, times Q / W_low. It takes the digits from the last:
/// since binom(i + 1, a) = binom(i, a) + binom(i, a - 1), each moves the origin by additions alone.
void sum_leaf(std::uint64_t t, std::span<const std::int32_t> digits, const FoldedMoments& fold,
              std::span<mpz_class> moments) {
  thread_local std::vector<mp_limb_t> limbs;
  const auto weight_size = static_cast<mp_size_t>((mpz_sizeinbase(fold.p.get_mpz_t(), 2) + 31) / 64 + 1);
  const mp_size_t size = weight_size + 1;
  limbs.assign((moments.size() + 1) * size, 0);
  mp_limb_t* sums = limbs.data();
  mp_limb_t* weight = sums + moments.size() * size;
  mpn_copyi(weight, mpz_limbs_read(fold.q.get_mpz_t()), static_cast<mp_size_t>(mpz_size(fold.q.get_mpz_t())));
  for (std::uint64_t j = fold.low; j < fold.high; ++j) {
    for (std::size_t a = moments.size() - 1; a > 0; --a)
      mpn_add_n(sums + a * size, sums + a * size, sums + (a - 1) * size, size);
    const std::int64_t digit = digits[fold.high - 1 - j];
    if (digit > 0) mpn_addmul_1(sums, weight, size, digit);
    if (digit < 0) mpn_submul_1(sums, weight, size, -digit);
    mpn_mul_1(weight, weight, weight_size, t + j + 1);
    mpn_divexact_1(weight, weight, weight_size, j + 1);
  }
  for (std::size_t a = 0; a < moments.size(); ++a) assign_signed(moments[a], sums + a * size, size);
}

void fold_leaf(std::uint64_t t, std::span<const std::int32_t> digits, std::size_t begin, std::size_t first,
               FoldedMoments& fold) {
  thread_local Factors factors;
  thread_local std::vector<mpz_class> local;
  thread_local std::vector<mpz_class> shift;
  for (std::uint64_t j = fold.low + 1; j <= fold.high; ++j) factors.add(t + j);
  factors.multiply(fold.p);
  for (std::uint64_t j = fold.low + 1; j <= fold.high; ++j) factors.add(j);
  factors.multiply(fold.q);
  for (mpz_class& sum : fold.sums) sum = 0;
  if (std::all_of(digits.begin(), digits.end(), [](std::int32_t digit) { return digit == 0; })) return;

  const std::size_t end = first + fold.sums.size();
  local.resize(std::max(local.size(), end));
  shift.resize(local.size());
  sum_leaf(t, digits, fold, {local.data(), end});
  fill_binomials(static_cast<std::int64_t>(begin), {shift.data(), end});
  // Vandermonde's identity: binom(begin + i, a) is the sum of binom(begin, a - c) binom(i, c).
  for (std::size_t a = first; a < end; ++a) {
    for (std::size_t c = 0; c <= a; ++c)
      mpz_addmul(fold.sums[a - first].get_mpz_t(), local[c].get_mpz_t(), shift[a - c].get_mpz_t());
  }
}

/// As sum_leaf, for a whole side in machine words.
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

void fill_binomials(std::int64_t x, std::span<mpz_class> row) {
  row[0] = 1;
  for (std::size_t a = 1; a < row.size(); ++a) {
    mpz_mul_si(row[a].get_mpz_t(), row[a - 1].get_mpz_t(), x + 1 - static_cast<std::int64_t>(a));
    mpz_divexact_ui(row[a].get_mpz_t(), row[a].get_mpz_t(), a);
  }
}

bool moments_fit(std::uint64_t t, std::size_t b, std::uint64_t sum, std::size_t count, std::size_t bits) {
  // A weight has at most t + b bits, and binom(i, a) at most b, or log b for each a.
  return t + b + std::bit_width(sum) + std::min(b, (count - 1) * std::bit_width(b)) <= bits;
}

void FoldedMoments::fold(std::uint64_t t, std::span<const std::int32_t> side, std::size_t begin,
                         std::size_t end, std::size_t first, std::size_t count) {
  if (end - begin <= leaf_digits) {
    low = side.size() - end;
    high = side.size() - begin;
    sums.resize(count);
    cancelled.clear();
    return fold_leaf(t, side.subspan(begin, end - begin), begin, first, *this);
  }
  stop_if_cancelled();
  const std::size_t middle = (begin + end) / 2;
  FoldedMoments lower;
  fold(t, side, begin, middle, first, count);
  lower.fold(t, side, middle, end, first, count);
  join(t, lower);
}

void FoldedMoments::join(std::uint64_t t, FoldedMoments& lower) {
  // Each term of the join has this Q or the lower P as a factor, so what those two share can be cancelled.
  // Products of so many neighbouring numbers share mostly the primes up to their number.
  if (const std::uint64_t digits = high - lower.low; digits > 2 * leaf_digits) {
    const auto count = static_cast<std::size_t>(
        std::upper_bound(primes().begin(), primes().end(), 2 * digits) - primes().begin());
    cancelled.resize(count);
    lower.cancelled.resize(count);
    Factors factors;
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint32_t prime = primes()[i];
      std::uint32_t shared = power_in_product(prime, low, high) - cancelled[i];
      if (shared > 0)
        shared =
            std::min(shared, power_in_product(prime, t + lower.low, t + lower.high) - lower.cancelled[i]);
      cancelled[i] += lower.cancelled[i] + shared;
      for (; shared > 0; --shared) factors.add(prime);
    }
    mpz_class common;
    factors.multiply(common);
    mpz_divexact(q.get_mpz_t(), q.get_mpz_t(), common.get_mpz_t());
    mpz_divexact(lower.p.get_mpz_t(), lower.p.get_mpz_t(), common.get_mpz_t());
  }
  for (std::size_t c = 0; c < sums.size(); ++c) {
    stop_if_cancelled();
    sums[c] *= lower.p;
    mpz_addmul(sums[c].get_mpz_t(), lower.sums[c].get_mpz_t(), q.get_mpz_t());
    lower.sums[c] = mpz_class();
  }
  p *= lower.p;
  q *= lower.q;
  low = lower.low;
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
  FoldedMoments folded;
  folded.fold(t, digits, begin, digits.size(), first, moments.size());
  for (std::size_t c = 0; c < moments.size(); ++c)
    mpz_divexact(moments[c].get_mpz_t(), folded.sums[c].get_mpz_t(), folded.q.get_mpz_t());
}

}  // namespace wordrec::kernel
