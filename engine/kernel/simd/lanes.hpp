#pragma once

// Kernels written once in the compiler's vector types. Each instruction set instantiates them with a traits
// type from its own unnamed namespace, so no copy is shared between the sets:
//   Isa::Vector            64-bit lanes
//   Isa::equal_mask(p, c)  bit i is set iff p[i] == c, for 64 bytes
//   Isa::pairs_in(a, b)    how many pairs of a set bit of a and a higher one of b there are
//   Isa::multiply(a, b)    the products of the low 32 bits of the lanes

#include "kernel/simd/kernels.hpp"

namespace wordrec::kernel {

template <class Isa>
struct Lanes {
  using Vector = typename Isa::Vector;
  static constexpr std::size_t width = sizeof(Vector) / 8;

  static std::uint64_t ones_in(std::uint64_t bits) {
    return static_cast<std::uint64_t>(__builtin_popcountll(bits));
  }
  static std::uint64_t low_bits(std::size_t count) {
    return count >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << count) - 1;
  }
  static std::uint64_t load8(const void* from) {
    std::uint64_t value = 0;
    __builtin_memcpy(&value, from, 8);
    return value;
  }
  static Vector load(const std::uint64_t* from) {
    Vector value;
    __builtin_memcpy(&value, from, sizeof value);
    return value;
  }
  static void store(std::uint64_t* to, Vector value) { __builtin_memcpy(to, &value, sizeof value); }

  struct LaneMasks {
    std::uint64_t lanes[width << width];

    constexpr LaneMasks() : lanes() {
      for (std::size_t i = 0; i < width << width; ++i) lanes[i] = -(i / width >> i % width & 1);
    }
  };
  /// All ones in the lanes whose bit is set.
  static Vector lane_mask(std::size_t bits) {
    alignas(64) static constexpr LaneMasks masks;
    return load(masks.lanes + bits * width);
  }

  static std::size_t count_byte(const char* text, std::size_t size, char byte) {
    std::size_t count = 0;
    std::size_t at = 0;
    for (; at + 64 <= size; at += 64)
      count += ones_in(Isa::equal_mask(text + at, static_cast<std::uint8_t>(byte)));
    for (; at < size; ++at) count += text[at] == byte ? 1 : 0;
    return count;
  }

  static std::size_t make_plane(const std::uint8_t* word, std::size_t size, std::uint8_t letter,
                                std::uint64_t* plane) {
    std::size_t count = 0;
    for (std::size_t at = 0; at < size; at += 64) {
      const std::uint64_t bits = Isa::equal_mask(word + at, letter) & low_bits(size - at);
      *plane++ = bits;
      count += ones_in(bits);
    }
    return count;
  }

  static void zeros_before_ones(const std::uint64_t* zero, const std::uint64_t* one, std::size_t plane_size,
                                std::uint32_t* out) {
    std::uint64_t zeros = 0;
    for (std::size_t i = 0; i < plane_size; ++i) {
      for (std::uint64_t bits = one[i]; bits != 0; bits &= bits - 1) {
        *out++ = static_cast<std::uint32_t>(zeros + ones_in(zero[i] & (bits ^ (bits - 1))));
      }
      zeros += ones_in(zero[i]);
    }
  }

  static bool is_zero(const std::uint32_t* blocks, std::size_t count) {
    std::uint32_t any = 0;
    for (std::size_t i = 0; i < count; ++i) any |= blocks[i];
    return any == 0;
  }

  /// Compares eight ones with eight zeros, and moves past the eight that end first. No branch depends on
  /// which.
  static void rank_places(const std::uint32_t* zeros, std::size_t zero_count, const std::uint32_t* ones,
                          std::size_t one_count, std::uint32_t* out) {
    using Eight = std::int32_t __attribute__((vector_size(32)));
    std::size_t zero = 0;
    std::size_t one = 0;
    Eight before{};  // Of the present ones: the zeros that have been passed, and are less.
    while (one < one_count) {
      Eight own;
      __builtin_memcpy(&own, ones + one, sizeof own);
      const std::size_t last_one = one + 7 < one_count ? one + 7 : one_count - 1;
      if (zero + 8 > zero_count) {
        for (std::size_t i = zero; i < zero_count; ++i) before -= static_cast<std::int32_t>(zeros[i]) < own;
        __builtin_memcpy(out + one, &before, sizeof before);
        before = Eight{} + static_cast<std::int32_t>(zero);
        one += 8;
        continue;
      }
      Eight less{};
      for (std::size_t i = 0; i < 8; ++i) less += static_cast<std::int32_t>(zeros[zero + i]) < own;
      before -= less;
      __builtin_memcpy(out + one, &before, sizeof before);
      const std::int32_t passes_zeros = static_cast<std::int32_t>(zeros[zero + 7] - ones[last_one]) >> 31;
      before = (before & passes_zeros) + (static_cast<std::int32_t>(zero) & ~passes_zeros);
      zero += 8 & passes_zeros;
      one += 8 & ~passes_zeros;
    }
  }

  static void subtract_neighbours(const std::uint32_t* __restrict sums, std::size_t count,
                                  std::uint32_t* __restrict blocks) {
    for (std::size_t i = 0; i < count; ++i) blocks[i] = sums[i + 1] - sums[i];
  }

  static std::uint64_t add_blocks(std::uint32_t* __restrict sums, const std::uint32_t* __restrict blocks,
                                  std::size_t count) {
    std::uint64_t total = 0;
    for (std::size_t i = 0; i < count; ++i) {
      sums[i] += blocks[i];
      total += blocks[i];
    }
    return total;
  }

  /// Isa::pairs_in, given the bits of b under a | b, packed: the projection on both letters.
  static std::uint64_t pairs_in_projection(std::uint64_t x) {
    // A second letter at place p with i others before it follows p - i firsts. Each mask sums one bit of the
    // places.
    const std::uint64_t places = ones_in(x & 0xAAAAAAAAAAAAAAAA) + 2 * ones_in(x & 0xCCCCCCCCCCCCCCCC) +
                                 4 * ones_in(x & 0xF0F0F0F0F0F0F0F0) + 8 * ones_in(x & 0xFF00FF00FF00FF00) +
                                 16 * ones_in(x & 0xFFFF0000FFFF0000) + 32 * ones_in(x >> 32);
    return places - ones_in(x) * (ones_in(x) - 1) / 2;
  }

  /// The same without that projection.
  static std::uint64_t pairs_bit_by_bit(std::uint64_t firsts, std::uint64_t seconds) {
    std::uint64_t pairs = 0;
    for (; seconds != 0; seconds &= seconds - 1) pairs += ones_in(firsts & (seconds - 1) & ~seconds);
    return pairs;
  }

  static PairCounts count_pair(const std::uint8_t* word, std::size_t size, std::uint8_t first,
                               std::uint8_t second) {
    PairCounts counts{0, 0, 0};
    std::size_t at = 0;
    const auto add = [&counts](std::uint64_t firsts, std::uint64_t seconds) {
      const std::uint64_t found = ones_in(seconds);
      counts.pairs += counts.first * found + Isa::pairs_in(firsts, seconds);
      counts.first += ones_in(firsts);
      counts.second += found;
    };
    for (; at + 64 <= size; at += 64)
      add(Isa::equal_mask(word + at, first), Isa::equal_mask(word + at, second));
    if (at > 0 && at < size) {
      // The word may have no slack, so this reads its last 64 letters and drops those already seen.
      const std::size_t seen = at + 64 - size;
      add(Isa::equal_mask(word + size - 64, first) >> seen,
          Isa::equal_mask(word + size - 64, second) >> seen);
      return counts;
    }
    for (; at < size; ++at) {
      counts.first += word[at] == first ? 1 : 0;
      counts.second += word[at] == second ? 1 : 0;
      counts.pairs += word[at] == second ? counts.first : 0;
    }
    return counts;
  }

  /// One chunk in each lane. The length is a constant so that the matrix can stay in registers.
  template <std::size_t Length>
  static void lane_matrices(const std::uint8_t* word, std::size_t chunk_size, const std::uint8_t* pattern,
                            std::uint64_t* out) {
    Vector matrix[Length][Length] = {};
    Vector wanted[Length];
    for (std::size_t j = 0; j < Length; ++j) wanted[j] = Vector{} + pattern[j];
    for (std::size_t at = 0; at < chunk_size; at += 8) {
      Vector eight{};
#pragma GCC unroll 8
      for (std::size_t lane = 0; lane < width; ++lane) eight[lane] = load8(word + lane * chunk_size + at);
      for (int step = 0; step < 8; ++step, eight >>= 8) {
        const Vector letters = eight & 0xFF;
#pragma GCC unroll 16
        for (std::size_t back = 1; back <= Length; ++back) {
          const std::size_t j = Length - back;
          const auto hit = Isa::equal_lanes(letters, wanted[j]);
#pragma GCC unroll 16
          for (std::size_t i = 0; i < j; ++i) matrix[i][j] = Isa::add_if(hit, matrix[i][j], matrix[i][j - 1]);
          matrix[j][j] = Isa::add_if(hit, matrix[j][j], Vector{} + 1);
        }
      }
    }
#pragma GCC unroll 16
    for (std::size_t j = 0; j < Length; ++j) {
#pragma GCC unroll 16
      for (std::size_t i = 0; i <= j; ++i) store(out + (i * Length + j) * chunks_per_call, matrix[i][j]);
    }
  }

  template <std::size_t Length = longest_short_pattern>
  static void chunk_matrices(const std::uint8_t* word, std::size_t chunk_size, const std::uint8_t* pattern,
                             std::size_t length, std::uint64_t* out) {
    if constexpr (Length > 1) {
      if (length < Length) return chunk_matrices<Length - 1>(word, chunk_size, pattern, length, out);
    }
    for (std::size_t chunk = 0; chunk < chunks_per_call; chunk += width) {
      lane_matrices<Length>(word + chunk * chunk_size, chunk_size, pattern, out + chunk);
    }
  }

  static void add_limbs(std::uint64_t* to, const std::uint64_t* from, std::size_t count, Vector& seen) {
    for (std::size_t limb = 0; limb < count; limb += width) {
      const Vector sum = load(to + limb) + load(from + limb);
      store(to + limb, sum);
      seen |= sum;
    }
  }

  static bool add_rows(const Rows& rows, const std::uint32_t* targets, std::size_t count) {
    const Rows table = rows;
    Vector seen{};
    for (std::size_t i = 0; i < count; ++i) {
      std::uint64_t* row = table.limbs + targets[i] * table.stride;
      add_limbs(row, row - table.stride, table.slices[targets[i] - 1] * limbs_per_slice, seen);
    }
    return Isa::any_top_bit(seen);
  }

  /// Each letter at most doubles a limb, so between carries the limbs are independent for this many.
  static constexpr std::size_t letters_between_carries = 63 - limb_bits;

  /// Takes `Group` limbs through a few letters, and passes on their carries.
  template <std::size_t Vectors, std::size_t Group>
  [[gnu::always_inline]] static void run_limbs(std::uint64_t* limbs, bool is_lowest,
                                               Vector (&carries)[Vectors], const std::uint8_t* masks,
                                               const std::uint8_t* word, std::size_t size) {
    Vector rows[Group][Vectors];
#pragma GCC unroll 32
    for (std::size_t i = 0; i < Group * Vectors; ++i)
      rows[i / Vectors][i % Vectors] = load(limbs + i * width);
    const Vector empty_pattern = Vector{} + (is_lowest ? 1 : 0);
    for (std::size_t at = 0; at < size; ++at) {
      const std::uint8_t* own = masks + word[at] * Vectors;
      Vector wrapped[Group];
#pragma GCC unroll 4
      for (std::size_t g = 0; g < Group; ++g) {
        wrapped[g] = Isa::shift_lanes_up(rows[g][Vectors - 1], g == 0 ? empty_pattern : Vector{});
      }
#pragma GCC unroll 16
      for (std::size_t back = 1; back <= Vectors; ++back) {
        const std::size_t v = Vectors - back;
        const auto hit = Isa::lane_mask(own + v);
#pragma GCC unroll 4
        for (std::size_t g = 0; g < Group; ++g)
          rows[g][v] = Isa::add_if(hit, rows[g][v], v > 0 ? rows[g][v - 1] : wrapped[g]);
      }
    }
#pragma GCC unroll 32
    for (std::size_t i = 0; i < Group * Vectors; ++i) {
      const Vector value = rows[i / Vectors][i % Vectors];
      store(limbs + i * width, (value & low_bits(limb_bits)) + carries[i % Vectors]);
      carries[i % Vectors] = value >> limb_bits;
    }
  }

  template <std::size_t Choice = 0>
  static std::size_t run_in_lanes(const LaneTable& table, const std::uint8_t* word, std::size_t size) {
    constexpr std::size_t vectors = lane_table_sizes[Choice];
    if constexpr (Choice + 1 < sizeof lane_table_sizes / sizeof vectors) {
      if (table.vectors != vectors) return run_in_lanes<Choice + 1>(table, word, size);
    }
    // As many limbs at a time as the registers hold, so that no addition waits for the one before.
    constexpr std::size_t fitting = (width == 8 ? 24 : 12) / (vectors + 1);
    constexpr std::size_t group = fitting < 1 ? 1 : fitting > 4 ? 4 : fitting;
    constexpr std::size_t stride = vectors * width;
    for (std::size_t at = 0; at < size;) {
      const std::size_t count = size - at < letters_between_carries ? size - at : letters_between_carries;
      Vector carries[vectors] = {};
      std::size_t limb = 0;
      for (; limb + group <= table.limb_count; limb += group) {
        run_limbs<vectors, group>(table.limbs + limb * stride, limb == 0, carries, table.masks, word + at,
                                  count);
      }
      if (group > 2 && limb + 2 <= table.limb_count) {
        run_limbs<vectors, 2>(table.limbs + limb * stride, limb == 0, carries, table.masks, word + at, count);
        limb += 2;
      }
      if (group > 1 && limb < table.limb_count) {
        run_limbs<vectors, 1>(table.limbs + limb * stride, limb == 0, carries, table.masks, word + at, count);
      }
      at += count;
      Vector any{};
      for (std::size_t v = 0; v < vectors; ++v) any |= carries[v];
      if (!Isa::any_top_bit(Vector{} - any)) continue;
      for (std::size_t v = 0; v < vectors; ++v)
        store(table.limbs + table.limb_count * stride + v * width, carries[v]);
      return at;
    }
    return size;
  }

  static void carry(std::uint64_t* limbs, std::size_t slices) {
    Vector below{};
    for (std::size_t limb = 0; limb < slices * limbs_per_slice; limb += width) {
      const Vector value = load(limbs + limb);
      const Vector carries = value >> limb_bits;
      store(limbs + limb, (value & low_bits(limb_bits)) + Isa::shift_lanes_up(carries, below));
      below = carries;
    }
  }

  /// The running value stays in registers, which is why its size is a constant.
  template <std::size_t Vectors, bool Carries>
  static void sweep_vectors(const RowSweep& given, std::size_t first_limb) {
    const RowSweep sweep = given;
    std::uint64_t* out = sweep.values + first_limb;
    Vector value[Vectors];
    for (std::size_t v = 0; v < Vectors; ++v) value[v] = load(out + v * width);
    for (std::size_t i = 0; i < sweep.count; ++i) {
      const std::uint64_t* before = sweep.before + sweep.ranks[i] * sweep.limbs + first_limb;
      out += sweep.limbs;
      Vector below{};
#pragma GCC unroll 8
      for (std::size_t v = 0; v < Vectors; ++v) {
        value[v] += load(before + v * width);
        const Vector carries = value[v] >> sweep_limb_bits;
        store(out + v * width,
              Carries ? (value[v] & low_bits(sweep_limb_bits)) + Isa::shift_lanes_up(carries, below)
                      : value[v]);
        below = carries;
      }
    }
  }

  template <std::size_t Vectors = 8>
  static void sweep_row(const RowSweep& sweep) {
    if constexpr (Vectors > 1) {
      if (sweep.limbs < Vectors * width) return sweep_row<Vectors - 1>(sweep);
    }
    if (sweep.limbs == Vectors * width)
      return sweep.carries ? sweep_vectors<Vectors, true>(sweep, 0) : sweep_vectors<Vectors, false>(sweep, 0);
    // Wider numbers go in parts, and their carries follow in a pass of their own.
    std::size_t limb = 0;
    for (; limb + Vectors * width <= sweep.limbs; limb += Vectors * width)
      sweep_vectors<Vectors, false>(sweep, limb);
    for (; limb < sweep.limbs; limb += width) sweep_vectors<1, false>(sweep, limb);
    Vector below{};  // No number has a carry out of its last limb.
    for (limb = sweep.limbs; sweep.carries && limb < (sweep.count + 1) * sweep.limbs; limb += width) {
      const Vector value = load(sweep.values + limb);
      store(sweep.values + limb,
            (value & low_bits(sweep_limb_bits)) + Isa::shift_lanes_up(value >> sweep_limb_bits, below));
      below = value >> sweep_limb_bits;
    }
  }

  static void horner(std::uint64_t* x, const HornerStep* steps, const std::int32_t* digits, std::size_t count,
                     std::uint32_t factor) {
    for (std::size_t i = 0; i < count; ++i, --factor) {
      const HornerStep step = steps[i];
      const Vector factors = Vector{} + factor;
      const Vector digit = Vector{} + static_cast<std::uint32_t>(digits[i]);
      Vector below{};
      const auto settle = [&](std::size_t limb, Vector product) {
        store(x + limb, (product & low_bits(horner_limb_bits)) +
                            Isa::shift_lanes_up(product >> horner_limb_bits, below));
        below = product >> horner_limb_bits;
      };
      std::size_t limb = 0;
      for (; limb < step.addend_limbs; limb += width)
        settle(limb, Isa::multiply(load(x + limb), factors) + Isa::multiply(load(step.addend + limb), digit));
      for (; limb < step.limbs; limb += width) settle(limb, Isa::multiply(load(x + limb), factors));
    }
  }

  /// The levels of `tree` follow each other, from the shortest.
  static void extend_subtree(const std::uint8_t* word, std::size_t size, std::size_t k, std::size_t depth,
                             std::uint8_t letter, const std::uint64_t* gains, std::size_t stride,
                             std::uint64_t* tree) {
    std::size_t sizes[64] = {width};
    std::size_t starts[64] = {0};
    for (std::size_t level = 0; level < depth; ++level) {
      starts[level + 1] = starts[level] + sizes[level];
      sizes[level + 1] = sizes[level] * k;
    }
    for (std::size_t at = 0; at < size; ++at) {
      for (std::size_t level = depth; level-- > 0;) {
        const std::size_t count = sizes[level];
        const std::uint64_t* from = tree + starts[level];
        std::uint64_t* to = tree + starts[level + 1] + word[at] * count;
        std::size_t i = 0;
        for (; i + 4 * width <= count; i += 4 * width) {
#pragma GCC unroll 4
          for (std::size_t j = 0; j < 4 * width; j += width)
            store(to + i + j, load(to + i + j) + load(from + i + j));
        }
        for (; i < count; i += width) store(to + i, load(to + i) + load(from + i));
      }
      store(tree, load(tree) + (load(gains + at * stride) & -std::uint64_t{word[at] == letter}));
    }
  }

  static void extend_deck(const std::uint8_t* word, std::size_t size, std::size_t k, std::size_t length,
                          std::uint64_t* const* levels) {
    std::size_t sizes[64];
    sizes[0] = 1;
    for (std::size_t level = 1; level < length; ++level) sizes[level] = sizes[level - 1] * k;
    for (std::size_t at = 0; at < size; ++at) {
      for (std::size_t level = length; level-- > 0;) {
        const std::size_t count = sizes[level];
        const std::uint64_t* from = levels[level];
        std::uint64_t* to = levels[level + 1] + word[at] * count;
        std::size_t i = 0;
        for (; i + width <= count; i += width) store(to + i, load(to + i) + load(from + i));
        for (; i < count; ++i) to[i] += from[i];
      }
    }
  }
};

/// The table of an instruction set, from its own kernels and the shared ones.
template <class Isa>
constexpr Kernels kernels_of(const char* name, const TransformKernels* transform = nullptr) {
  using Shared = Lanes<Isa>;
  return {.name = name,
          .lanes = Shared::width,
          .count_byte = Shared::count_byte,
          .copy_allowed = Isa::copy_allowed,
          .find_ascii = Isa::find_ascii,
          .translate = Isa::translate,
          .make_plane = Shared::make_plane,
          .zeros_before_ones = Shared::zeros_before_ones,
          .rank_places = Shared::rank_places,
          .is_zero = Shared::is_zero,
          .subtract_neighbours = Shared::subtract_neighbours,
          .add_blocks = Shared::add_blocks,
          .is_projection = Isa::is_projection,
          .project = Isa::project,
          .interleave = Isa::interleave,
          .count_pair = Shared::count_pair,
          .chunk_matrices = Shared::template chunk_matrices<>,
          .add_rows = Shared::add_rows,
          .run_in_lanes = Shared::template run_in_lanes<>,
          .carry = Shared::carry,
          .sweep_row = Shared::template sweep_row<>,
          .horner = Shared::horner,
          .extend_subtree = Shared::extend_subtree,
          .extend_deck = Shared::extend_deck,
          .transform = transform};
}

}  // namespace wordrec::kernel
