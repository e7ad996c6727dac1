#pragma once

// The kernels of transform_kernels.hpp, written once. As in lanes.hpp, each instruction set has its own copy:
//   Isa::Reals                  doubles, as many as Isa::Vector has lanes
//   Isa::fused(a, b, c)         a b + c, rounded once
//   Isa::shift_lanes_up(v, w)   the last lane of w, and then v
//
// Sizes below are in units of the prime p, which is under 7/8 of 2^50. times() takes factors whose sizes have
// a product up to 2.2, and gives at most 0.5 + 0.22 of that product. reduced() gives at most 0.5.

#include "kernel/simd/transform_kernels.hpp"

namespace wordrec::kernel {

template <class Isa>
class TransformLanes {
  using Reals = typename Isa::Reals;
  using Vector = typename Isa::Vector;
  using Piece [[gnu::may_alias]] = std::int64_t;
  static constexpr std::size_t width = sizeof(Reals) / 8;
  using Digits = typename Isa::IntForEachReal;
  static constexpr std::size_t coefficient_bytes = 11 * width / 4;
  static constexpr std::uint64_t piece_mask = (std::uint64_t{1} << piece_bits) - 1;
  static constexpr double piece_unit = 0x1p44;
  /// Adding this rounds a number below 2^51 to an integer, which is then in the low bits.
  static constexpr double rounder = 0x1.8p52;
  /// So many points stay in the first cache.
  static constexpr std::size_t cached_points = 256;

 public:
  static constexpr TransformKernels kernels() {
    return {width, forward, make_factor, multiply, backward, sum_frames};
  }

 private:
  /// x = (x + digit) j / (t + j) by long division, from the last digit to the first. Each quotient is only
  /// near the true one, but its remainder is exact and goes on to the next word. Since j <= t, a word stays
  /// below 1.3 units of the one before, and no carry is ever due.
  ///
  /// Each word lags one digit behind the word before it, so that none has to wait for a remainder.
  static void sum_frames(const LaneFrames& frames, double* words) {
    // So few words nearly fit the registers, and are enough for most frames.
    constexpr std::size_t few_words = 15;
    frames.last_word < few_words ? sum_frames_in<few_words, 3>(frames, words)
                                 : sum_frames_in<most_frame_words + 1, 4>(frames, words);
  }

  /// The words are worked on or left out in bands, which saves a branch for each.
  template <std::size_t Words, std::size_t Band>
  [[gnu::noinline]] static void sum_frames_in(const LaneFrames& frames, double* words) {
    struct Step {
      Reals j, divisor, inverse;
    };
    constexpr std::size_t burst = 48;
    // Word w takes the step of w digits ago, which is w places further on.
    Step steps[burst + Words];
    const Step idle{all(1), all(1), all(1)};
    for (std::size_t word = 0; word < Words; ++word) steps[burst + word] = idle;
    Reals x[Words] = {};
    Reals carried[Words + 1] = {};
    const Reals unit = all(static_cast<double>(std::int64_t{1} << frames.word_bits));
    const Reals t = all(static_cast<double>(static_cast<std::int64_t>(frames.t)));
    Reals j{};
    for (std::size_t lane = 0; lane < width; ++lane)
      j[lane] = static_cast<double>(
          static_cast<std::int64_t>(frames.digit_count - frames.begins[lane] - frames.depth));
    const std::size_t last_word = frames.last_word;
    // Word w is at the depth turn + w - last_word, and idles once that is negative.
    std::size_t first_turns[Words / Band] = {SIZE_MAX};
    for (std::size_t first = Band; first <= last_word; first += Band) {
      const auto bits = static_cast<double>(frames.bits - (first - 1) * frames.word_bits);
      first_turns[first / Band] =
          static_cast<std::size_t>(bits * frames.digits_per_bit) + 1 + last_word - first;
    }
    for (std::size_t turn = frames.depth + last_word; turn > 0;) {
      const std::size_t turns = turn < burst ? turn : burst;
      const std::size_t digits_left = turn > last_word ? turn - last_word : 0;
      const std::size_t count = digits_left < burst ? digits_left : burst;
      Digits digits[burst];
      load_digits(frames, digits_left - count, count, digits);
      for (std::size_t done = 0; done < turns; ++done) {
        Step* const step = &steps[burst - 1 - done];
        --turn;
        if (done < count) {
          // Past the last digit j is 0.
          j += 1;
          const Reals own_j = j > 0 ? j : Reals{};
          *step = {own_j, own_j + t, 1 / (own_j + t)};
          x[0] += __builtin_convertvector(digits[count - 1 - done], Reals);
        } else {
          *step = idle;
        }
#pragma GCC unroll 8
        for (std::size_t band = 0; band < Words; band += Band) {
          const std::size_t first = Words - Band - band;
          // A band goes on for one idle turn, which clears its remainders.
          if (__builtin_expect(turn + first + Band < last_word, false)) break;
          // The first bands work the most turns, and so should get the registers.
          if (first > 0 && __builtin_expect(turn >= first_turns[first / Band], first >= 3 * Band)) continue;
#pragma GCC unroll 4
          for (std::size_t back = 1; back <= Band; ++back) {
            const std::size_t word = first + Band - back;
            const Reals own = x[word] * step[word].j;
            x[word] = Isa::fused(carried[word] + own, step[word].inverse, all(rounder)) - rounder;
            carried[word + 1] = (Isa::fused(-x[word], step[word].divisor, carried[word]) + own) * unit;
          }
        }
      }
      for (std::size_t word = 0; turn > 0 && word < Words; ++word) steps[burst + word] = steps[word];
    }
#pragma GCC unroll 32
    for (std::size_t word = 0; word < Words; ++word) reinterpret_cast<Reals*>(words)[word] = x[word];
  }

  /// For each lane, so many digits from that depth on. Those past the last are 0.
  static void load_digits(const LaneFrames& frames, std::size_t depth, std::size_t count, Digits* digits) {
    for (std::size_t lane = 0; lane < width; ++lane) {
      const std::size_t first = frames.begins[lane] + depth;
      const std::size_t left = first < frames.digit_count ? frames.digit_count - first : 0;
      const std::size_t present = left < count ? left : count;
      std::size_t index = 0;
#pragma GCC unroll 4
      for (; index < present; ++index) digits[index][lane] = frames.digits[first + index];
      for (; index < count; ++index) digits[index][lane] = 0;
    }
  }

  explicit TransformLanes(const TransformTables& tables)
      : tables_(tables),
        low_roots_(reinterpret_cast<const Reals*>(tables.low_roots)),
        primes_(row(tables.primes)),
        reciprocals_(row(tables.reciprocals)) {}

  static Reals row(const double* entries) {
    Reals value;
    __builtin_memcpy(&value, entries, sizeof value);
    return value;
  }
  static Reals all(double value) { return value - Reals{}; }

  [[nodiscard, gnu::always_inline]] Reals reduced(Reals x) const {
    return Isa::fused(-(Isa::fused(x, reciprocals_, all(rounder)) - rounder), primes_, x);
  }
  /// The second term is what the rounded product has lost.
  [[nodiscard, gnu::always_inline]] Reals times(Reals a, Reals b) const {
    const Reals product = a * b;
    return reduced(product) + Isa::fused(a, b, -product);
  }

  [[nodiscard, gnu::always_inline]] Reals root(std::size_t node) const {
    const Reals low = low_roots_[node % (std::size_t{1} << low_root_bits)];
    if (node >> low_root_bits == 0) return low;
    return reduced(times(low, row(tables_.high_roots + (node >> low_root_bits) * width)));
  }
  /// Minus the inverse of a root is the root of the mirror node in the same row of the tree.
  [[nodiscard, gnu::always_inline]] Reals back_root(std::size_t node) const {
    return node == 0 ? all(-1) : root(node ^ (~std::size_t{0} >> 1 >> __builtin_clzll(node)));
  }

  /// As the size of a quarter, this has the loop for the smallest nodes compiled apart.
  struct One {
    constexpr operator std::size_t() const { return 1; }
  };

  /// Two levels of `count` neighbouring nodes. Sizes stay below 2.13.
  template <class Size>
  [[gnu::noinline]] void split_twice(Reals* x, Size quarter, std::size_t node, std::size_t count) const {
    const TransformLanes own = *this;  // A copy stays in registers.
    for (; count > 0; --count, ++node, x += 3 * quarter) {
      const Reals top = own.root(node);
      const Reals left = own.root(2 * node);
      const Reals right = own.root(2 * node + 1);
      for (const Reals* end = x + quarter; x != end; ++x) {
        const Reals a = own.reduced(x[0]);
        const Reals b = x[quarter];
        const Reals c = own.times(x[2 * quarter], top);
        const Reals d = own.times(x[3 * quarter], top);
        const Reals sum = own.times(b + d, left);
        const Reals difference = own.times(b - d, right);
        x[0] = a + c + sum;
        x[quarter] = a + c - sum;
        x[2 * quarter] = a - c + difference;
        x[3 * quarter] = a - c - difference;
      }
    }
  }

  /// Undoes that, but for a factor of 4. Sizes stay below 1.78.
  template <class Size>
  [[gnu::noinline]] void join_twice(Reals* x, Size quarter, std::size_t node, std::size_t count) const {
    const TransformLanes own = *this;
    for (; count > 0; --count, ++node, x += 3 * quarter) {
      const Reals top = own.back_root(node);
      const Reals left = own.back_root(2 * node);
      const Reals right = own.back_root(2 * node + 1);
      for (const Reals* end = x + quarter; x != end; ++x) {
        const Reals a = own.reduced(x[0] + x[quarter]);
        const Reals b = own.times(x[quarter] - x[0], left);
        const Reals c = own.reduced(x[2 * quarter] + x[3 * quarter]);
        const Reals d = own.times(x[3 * quarter] - x[2 * quarter], right);
        x[0] = a + c;
        x[quarter] = b + d;
        x[2 * quarter] = own.times(c - a, top);
        x[3 * quarter] = own.times(d - b, top);
      }
    }
  }

  /// One level, for the first `count` pairs.
  [[gnu::noinline]] void split_once(Reals* x, std::size_t half, std::size_t node, std::size_t count) const {
    const TransformLanes own = *this;
    const Reals top = root(node);
    for (const Reals* end = x + count; x != end; ++x) {
      const Reals a = own.reduced(x[0]);
      const Reals b = own.times(x[half], top);
      x[0] = a + b;
      x[half] = a - b;
    }
  }
  [[gnu::noinline]] void join_once(Reals* x, std::size_t half, std::size_t node, std::size_t count) const {
    const TransformLanes own = *this;
    const Reals top = back_root(node);
    for (const Reals* end = x + count; x != end; ++x) {
      const Reals sum = own.reduced(x[0] + x[half]);
      x[half] = own.times(x[half] - x[0], top);
      x[0] = sum;
    }
  }

  static bool has_odd_levels(std::size_t size) { return __builtin_ctzll(size) % 2 == 1; }

  /// From the coefficients of a node to its values, depth first.
  [[gnu::noinline]] void evaluate(Reals* x, std::size_t size, std::size_t node) const {
    if (has_odd_levels(size)) {
      split_once(x, size / 2, node, size / 2);
      for (std::size_t part = 0; part < 2; ++part) evaluate(x + part * size / 2, size / 2, 2 * node + part);
    } else if (size > cached_points) {
      split_twice(x, size / 4, node, 1);
      for (std::size_t part = 0; part < 4; ++part) evaluate(x + part * size / 4, size / 4, 4 * node + part);
    } else {
      std::size_t nodes = 1;
      for (; size > 4; size /= 4, nodes *= 4) split_twice(x, size / 4, node * nodes, nodes);
      split_twice(x, One(), node * nodes, nodes);
    }
  }

  /// Back again, times `size`.
  [[gnu::noinline]] void interpolate(Reals* x, std::size_t size, std::size_t node) const {
    if (has_odd_levels(size)) {
      for (std::size_t part = 0; part < 2; ++part)
        interpolate(x + part * size / 2, size / 2, 2 * node + part);
      join_once(x, size / 2, node, size / 2);
    } else if (size > cached_points) {
      for (std::size_t part = 0; part < 4; ++part)
        interpolate(x + part * size / 4, size / 4, 4 * node + part);
      join_twice(x, size / 4, node, 1);
    } else {
      join_twice(x, One(), node * size / 4, size / 4);
      for (std::size_t nodes = size / 16, quarter = 4; nodes > 0; nodes /= 4, quarter *= 4)
        join_twice(x, quarter, node * nodes, nodes);
    }
  }

  /// The first `wanted` values, from `given` coefficients. The others are zero, and need not be in memory.
  [[gnu::noinline]] void evaluate_part(Reals* x, std::size_t size, std::size_t node, std::size_t given,
                                       std::size_t wanted) const {
    if (wanted >= size && (4 * given > 3 * size || size == point_step)) {
      for (std::size_t i = given; i < size; ++i) x[i] = Reals{};
      return evaluate(x, size, node);
    }
    const std::size_t half = size / 2;
    const std::size_t pairs = given > half ? given - half : 0;
    split_once(x, half, node, pairs);
    given -= pairs;
    if (wanted > half) {
      for (std::size_t i = pairs; i < given; ++i) x[half + i] = x[i];
      evaluate_part(x + half, half, 2 * node + 1, given, wanted - half);
    }
    evaluate_part(x, half, 2 * node, given, wanted);
  }

  /// The truncated inverse of van der Hoeven (ISSAC 2004). x holds `known` values, and after them the later
  /// coefficients times `size`. The values become the first coefficients, on the same scale.
  [[gnu::noinline]] void interpolate_part(Reals* x, std::size_t size, std::size_t node,
                                          std::size_t known) const {
    if (known == 0) return;
    if (known == size) return interpolate(x, size, node);
    // The node's polynomial is u + x^half v, and those of its children are u + top v and u - top v.
    const TransformLanes own = *this;
    const std::size_t half = size / 2;
    const Reals top = root(node);
    if (known < half) {
      const Reals halves = row(tables_.halves);
      for (std::size_t i = known; i < half; ++i) x[i] = own.times(x[i] + own.times(x[half + i], top), halves);
      interpolate_part(x, half, 2 * node, known);
      for (std::size_t i = 0; i < known; ++i) x[i] = own.reduced(x[i] + x[i] - own.times(x[half + i], top));
      return;
    }
    interpolate(x, half, 2 * node);
    for (std::size_t i = known - half; i < half; ++i) {
      x[half + i] = own.reduced(x[i] - own.times(x[half + i], top));
      x[i] = own.reduced(x[i] + x[half + i]);
    }
    interpolate_part(x + half, half, 2 * node + 1, known - half);
    join_once(x, half, node, known - half);
  }

  /// A piece in every lane, given its bits.
  static Reals piece_from(Vector bits) {
    return reinterpret_cast<Reals>(bits | reinterpret_cast<Vector>(all(0x1p52))) - 0x1p52;
  }
  static Vector eight_bytes(const unsigned char* from) {
    std::uint64_t value = 0;
    __builtin_memcpy(&value, from, 8);
    return Vector{} + value;
  }

  /// By Horner's rule on the pieces. A product with a power of two is exact.
  [[nodiscard, gnu::always_inline]] Reals residues_of(const unsigned char* coefficient) const {
    Reals value{};
#pragma GCC unroll 2
    for (std::size_t end = coefficient_bytes; end > 0; end -= 11) {
      const Reals high = piece_from(eight_bytes(coefficient + end - 8) >> (64 - piece_bits));
      value = end == coefficient_bytes ? high : reduced(value * piece_unit) + high;
      value = reduced(value * piece_unit) + piece_from(eight_bytes(coefficient + end - 11) & piece_mask);
    }
    return value;
  }

  static void forward(const TransformShape& shape, const std::uint64_t* limbs, std::size_t count,
                      bool is_negative, double* points) {
    const TransformLanes own(*shape.tables);
    auto* x = reinterpret_cast<Reals*>(points);
    const auto* bytes = reinterpret_cast<const unsigned char*>(limbs);
    const std::size_t whole = 8 * count / coefficient_bytes;
    const std::size_t left_over = 8 * count % coefficient_bytes;
    const Reals sign = all(is_negative ? -1 : 1);
    for (std::size_t i = 0; i < whole; ++i) x[i] = own.residues_of(bytes + i * coefficient_bytes) * sign;
    if (left_over > 0) {
      unsigned char last[coefficient_bytes] = {};
      __builtin_memcpy(last, bytes + whole * coefficient_bytes, left_over);
      x[whole] = own.residues_of(last) * sign;
    }
    own.evaluate_part(x, std::size_t{1} << shape.levels, 0, whole + (left_over > 0 ? 1 : 0), shape.used);
  }

  static void make_factor(const TransformShape& shape, double* points) {
    const TransformLanes own(*shape.tables);
    const Reals scale = row(shape.tables->scales[shape.levels]);
    auto* x = reinterpret_cast<Reals*>(points);
    for (const Reals* end = x + shape.used; x != end; ++x) *x = own.reduced(own.times(*x, scale));
  }

  static void multiply(const TransformShape& shape, double* x, const double* a, const double* y,
                       const double* b) {
    const TransformLanes own(*shape.tables);
    const std::size_t end = shape.used * width;
    for (std::size_t at = 0; at < end; at += width) {
      Reals sum = own.times(row(x + at), row(a + at));
      if (y != nullptr) sum += own.times(row(y + at), row(b + at));
      *reinterpret_cast<Reals*>(x + at) = sum;
    }
  }

  /// The Chinese remainders: the factors were scaled so that a coefficient is the sum of x_i M / p_i, less a
  /// multiple of M. Each point becomes the pieces of its coefficient, with their carries still to be moved.
  [[gnu::noinline]] void turn_into_pieces(Reals* x, std::size_t count) const {
    const TransformLanes own = *this;
    for (std::size_t i = 0; i < count; ++i) x[i] = own.reduced(x[i]);
    const Reals high_rounder = all(rounder * piece_unit);
    Vector earlier[2] = {};
    for (std::size_t i = 0; i < count; ++i) {
      const auto* residues = reinterpret_cast<const double*>(x + i);
      // `high` gathers the multiples of 2^44 in the products, and `low` what they leave.
      Reals high = high_rounder;
      Reals low = all(rounder);
      Reals multiple{};
#pragma GCC unroll 8
      for (std::size_t prime = 0; prime < width; ++prime) {
        const Reals factor = all(residues[prime]);
        const Reals before = high;
        high = Isa::fused(factor, row(tables_.cofactors[prime]), before);
        low += Isa::fused(factor, row(tables_.cofactors[prime]), before - high);
        multiple = Isa::fused(factor, all(tables_.reciprocals[prime]), multiple);
      }
      multiple = multiple + rounder - rounder;
      low = Isa::fused(-multiple, row(tables_.lowest_of_modulus), low);
      high = Isa::fused(-multiple * piece_unit, row(tables_.rest_of_modulus), high);
      // The last high piece is the first of the coefficient after the next.
      const Vector highs = reinterpret_cast<Vector>(high) - reinterpret_cast<Vector>(high_rounder);
      x[i] = reinterpret_cast<Reals>(reinterpret_cast<Vector>(low) - reinterpret_cast<Vector>(all(rounder)) +
                                     Isa::shift_lanes_up(highs, earlier[0]));
      earlier[0] = earlier[1];
      earlier[1] = highs;
    }
  }

  static void backward(const TransformShape& shape, double* points, std::uint64_t* limbs) {
    const TransformLanes own(*shape.tables);
    auto* x = reinterpret_cast<Reals*>(points);
    const std::size_t size = std::size_t{1} << shape.levels;
    const std::size_t used = shape.used;
    for (std::size_t i = used; i < size; ++i) x[i] = Reals{};
    own.interpolate_part(x, size, 0, used);
    own.turn_into_pieces(x, used);

    // The upper half of each coefficient's pieces overlaps the next coefficient.
    auto* out = reinterpret_cast<unsigned char*>(limbs);
    std::int64_t carry = 0;
    std::int64_t overlaps[width / 2] = {};
    for (const auto *pieces = reinterpret_cast<const Piece*>(points), *end = pieces + used * width;
         pieces != end; pieces += width) {
#pragma GCC unroll 2
      for (std::size_t lane = 0; lane < width / 2; lane += 2, out += 11) {
        const std::int64_t low = pieces[lane] + overlaps[lane] + carry;
        const std::int64_t high = pieces[lane + 1] + overlaps[lane + 1] + (low >> piece_bits);
        carry = high >> piece_bits;
        const std::uint64_t first =
            (static_cast<std::uint64_t>(low) & piece_mask) | static_cast<std::uint64_t>(high) << piece_bits;
        const auto second = static_cast<std::uint32_t>(high >> (64 - piece_bits));
        __builtin_memcpy(out, &first, 8);
        __builtin_memcpy(out + 8, &second, 4);
        overlaps[lane] = pieces[lane + width / 2];
        overlaps[lane + 1] = pieces[lane + 1 + width / 2];
      }
    }
  }

  const TransformTables& tables_;
  const Reals* low_roots_;
  Reals primes_, reciprocals_;
};

}  // namespace wordrec::kernel
