#include "kernel/numbers/transform_tables.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <span>
#include <utility>
#include <vector>

#include "support/numbers/integer_math.hpp"
#include "support/threads/made_once.hpp"

namespace wordrec::kernel {
namespace {

/// The greatest primes below 7/8 of 2^50 that are 1 modulo 2^24. Larger ones would need more reductions, and
/// smaller ones would not hold a coefficient.
constexpr std::array<std::uint64_t, most_transform_lanes> transform_primes{
    0x37FFFF2000001, 0x37FFFF0000001, 0x37FFFED000001, 0x37FFFCF000001,
    0x37FFFBA000001, 0x37FFFB1000001, 0x37FFF9C000001, 0x37FFF99000001};

struct Field {
  [[nodiscard]] std::uint64_t times(std::uint64_t a, std::uint64_t b) const {
    return static_cast<std::uint64_t>(Uint128{a} * b % prime);
  }
  [[nodiscard]] std::uint64_t power(std::uint64_t base, std::uint64_t exponent) const {
    std::uint64_t result = 1;
    for (; exponent > 0; exponent /= 2, base = times(base, base))
      result = exponent % 2 == 1 ? times(result, base) : result;
    return result;
  }
  /// Root 2^bit has the order 2^(bit + 2), and is the square of the next.
  [[nodiscard]] std::uint64_t root_of_bit(unsigned bit) const {
    std::uint64_t non_square = 2;
    while (power(non_square, prime / 2) == 1) ++non_square;
    return power(non_square, (prime - 1) >> (bit + 2));
  }
  [[nodiscard]] double centred(std::uint64_t x) const {
    return static_cast<double>(x) - static_cast<double>(x > prime / 2 ? prime : 0);
  }

  std::uint64_t prime;
};

/// Pieces with a sign, which are half as large. The last takes all that is left.
void write_pieces(mpz_class number, std::span<double> pieces) {
  for (double& piece : pieces.first(pieces.size() - 1)) {
    const mpz_class above = (number + (std::uint64_t{1} << (piece_bits - 1))) >> piece_bits;
    piece = mpz_class(number - (above << piece_bits)).get_d();
    number = above;
  }
  pieces.back() = number.get_d();
}

template <std::size_t Lanes>
class OwnedTables {
 public:
  OwnedTables() {
    tables.low_roots = low_roots_.data();
    tables.high_roots = high_roots_.data();
    mpz_class modulus = 1;
    for (std::size_t lane = 0; lane < Lanes; ++lane) modulus *= transform_primes[lane];
    std::array<double, Lanes + 1> pieces{};
    write_pieces(modulus, pieces);
    tables.lowest_of_modulus[0] = pieces[0];
    std::copy(pieces.begin() + 1, pieces.end(), tables.rest_of_modulus);
    for (std::size_t lane = 0; lane < Lanes; ++lane) fill_lane(lane, modulus / transform_primes[lane]);
  }

  TransformTables tables{};

 private:
  void fill_lane(std::size_t lane, const mpz_class& cofactor) {
    const Field field{transform_primes[lane]};
    const std::uint64_t half = field.prime / 2 + 1;
    tables.primes[lane] = static_cast<double>(field.prime);
    tables.reciprocals[lane] = 1 / tables.primes[lane];
    tables.halves[lane] = field.centred(half);
    write_pieces(cofactor, {tables.cofactors[lane], Lanes});
    std::uint64_t scale = field.power(mpz_fdiv_ui(cofactor.get_mpz_t(), field.prime), field.prime - 2);
    for (TransformTables::Row& row : tables.scales)
      row[lane] = field.centred(std::exchange(scale, field.times(scale, half)));
    fill_roots(field, 0, low_roots_, lane);
    fill_roots(field, low_root_bits, high_roots_, lane);
  }

  /// A root is the product of those of its bits.
  static void fill_roots(const Field& field, unsigned first_bit, std::span<double> rows, std::size_t lane) {
    std::vector<std::uint64_t> roots{1};
    for (unsigned bit = first_bit; roots.size() * Lanes < rows.size(); ++bit) {
      const std::uint64_t factor = field.root_of_bit(bit);
      for (std::size_t j = 0, count = roots.size(); j < count; ++j)
        roots.push_back(field.times(roots[j], factor));
    }
    for (std::size_t j = 0; j < roots.size(); ++j) rows[j * Lanes + lane] = field.centred(roots[j]);
  }

  alignas(64) std::array<double, (Lanes << low_root_bits)> low_roots_;
  std::array<double, (Lanes << (most_transform_levels - 1 - low_root_bits))> high_roots_;
};

}  // namespace

const TransformTables& transform_tables(std::size_t lanes) {
  assert(lanes == 4 || lanes == 8);
  if (lanes == 4) return made_once([] { return std::make_unique<OwnedTables<4>>(); })->tables;
  return made_once([] { return std::make_unique<OwnedTables<8>>(); })->tables;
}

}  // namespace wordrec::kernel
