#pragma once

// The number-theoretic transform behind long products. As kernels.hpp, this holds no inline code.
//
// A number is a polynomial in 2^(22 lanes), and a *point* is a vector with a residue for each of `lanes`
// primes. So the transform is the scalar one on whole vectors, and moves nothing between lanes. Residues are
// doubles with a sign, and are reduced only as far as the next step needs.

#include <cstddef>
#include <cstdint>

namespace wordrec::kernel {

inline constexpr std::size_t most_transform_lanes = 8;
/// A coefficient has lanes / 2 pieces. Two pieces fill 11 bytes.
inline constexpr unsigned piece_bits = 44;
/// Transforms have at most 2^22 points, so a coefficient of a sum of two products has 2^22 terms of 176 bits.
/// Four primes of 49.8 bits hold that with its sign.
inline constexpr unsigned most_transform_levels = 22;
/// The number of points in use is a multiple of this.
inline constexpr std::size_t point_step = 16;
/// Larger indices of roots are split at this bit, which keeps the tables in the second cache.
inline constexpr unsigned low_root_bits = 13;

/// Each row has an entry for each prime, between -p/2 and p/2. M is the product of the primes.
struct TransformTables {
  using Row = double[most_transform_lanes];

  /// Root j belongs to the node that splits x^2n - root(j)^2, whose children are 2j and 2j + 1. It is
  /// low_roots[j % 2^low_root_bits] * high_roots[j / 2^low_root_bits]. These rows have no unused entries.
  const double *low_roots, *high_roots;
  Row primes, reciprocals, halves;
  /// The inverse of 2^levels M / p.
  Row scales[most_transform_levels + 1];
  /// Row i has the pieces of M / p_i, and the last two the lowest and the other pieces of M.
  Row cofactors[most_transform_lanes], lowest_of_modulus, rest_of_modulus;
};

/// Only the first `used` of the 2^levels points are computed, so time grows smoothly with the length.
struct TransformShape {
  const TransformTables* tables;
  unsigned levels;
  std::size_t used;
};

inline constexpr std::size_t most_frame_words = 31;

/// A frame of one moment for each lane; see kernel/blocks/frames_ahead.hpp. Its numbers are doubles too.
struct LaneFrames {
  const std::int32_t* digits;
  std::size_t digit_count;
  std::uint64_t t;
  std::size_t begins[most_transform_lanes];
  /// A frame is a whole part and some *words* after the point, each with a sign and about so many bits.
  /// @pre these and the bits of `digit_count` are at most 50 together, of which the latter at most 20.
  unsigned word_bits;
  /// So many bits after the point are wanted. They take the words up to the last.
  std::size_t bits, last_word;
  /// The digits that matter. It takes at most `digits_per_bit` of them for the weights to halve, so the later
  /// ones need fewer words.
  std::size_t depth;
  double digits_per_bit;
};

struct TransformKernels {
  std::size_t lanes;
  /// `points` has room for all 2^levels.
  void (*forward)(const TransformShape& shape, const std::uint64_t* limbs, std::size_t count,
                  bool is_negative, double* points);
  /// Readies the points of a number to be an a or a b below.
  void (*make_factor)(const TransformShape& shape, double* points);
  /// x = x a + y b, or x a if y is null.
  void (*multiply)(const TransformShape& shape, double* x, const double* a, const double* y, const double* b);
  /// Spoils the points, and writes the number in two's complement: 22 bits for each lane of each point in
  /// use, and one more byte that means nothing.
  void (*backward)(const TransformShape& shape, double* points, std::uint64_t* limbs);
  /// Writes a vector for the whole parts, and one for each word. A digit adds an error below one unit of its
  /// last word.
  void (*sum_frames)(const LaneFrames& frames, double* words);
};

}  // namespace wordrec::kernel
