// The kernels for any 64-bit little-endian processor.

#include "kernel/simd/lanes.hpp"

namespace wordrec::kernel {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && sizeof(std::size_t) == 8);

struct Portable {
  using Vector = std::uint64_t __attribute__((vector_size(16)));

  static Vector equal_lanes(Vector a, Vector b) { return reinterpret_cast<Vector>(a == b); }
  static Vector lane_mask(const std::uint8_t* bits) { return Lanes<Portable>::lane_mask(*bits); }
  static Vector add_if(Vector hit, Vector to, Vector from) { return to + (from & hit); }
  static bool any_top_bit(Vector v) { return (v[0] | v[1]) >> 63 != 0; }
  static Vector shift_lanes_up(Vector v, Vector below) { return Vector{below[1], v[0]}; }

  static std::uint64_t equal_mask(const void* bytes, std::uint8_t letter) {
    constexpr std::uint64_t low_seven = 0x7F7F7F7F7F7F7F7F;
    std::uint64_t mask = 0;
    for (std::size_t at = 0; at < 64; at += 8) {
      const std::uint64_t x =
          Lanes<Portable>::load8(static_cast<const char*>(bytes) + at) ^ (0x0101010101010101U * letter);
      const std::uint64_t top_if_zero = ~(((x & low_seven) + low_seven) | x | low_seven);
      mask |= (top_if_zero * 0x0002040810204081 >> 56) << at;  // The product gathers the eight top bits.
    }
    return mask;
  }

  static std::uint64_t extract(std::uint64_t bits, std::uint64_t mask) {
    std::uint64_t packed = 0;
    for (unsigned place = 0; mask != 0; mask &= mask - 1, ++place) {
      packed |= (bits >> __builtin_ctzll(mask) & 1) << place;
    }
    return packed;
  }

  static Copied copy_allowed(const char* text, std::size_t size, const ByteSet& allowed, char* out) {
    std::size_t at = 0;
    std::size_t kept = 0;
    for (; at < size; ++at) {
      const auto c = static_cast<unsigned char>(text[at]);
      if ((allowed.rows[c % 16] >> (c / 16) & 1) == 0) break;
      out[kept] = text[at];
      kept += c != '\n' ? 1 : 0;
    }
    return {at, kept};
  }

  static bool find_ascii(const std::uint8_t* text, std::size_t size, AsciiSet* found) {
    std::uint8_t seen[256] = {};
    for (std::size_t at = 0; at < size; ++at) seen[text[at]] = 1;
    *found = {{equal_mask(seen, 1), equal_mask(seen + 64, 1)}};
    return (equal_mask(seen + 128, 1) | equal_mask(seen + 192, 1)) == 0;
  }

  static void translate(const std::uint8_t* text, std::size_t size, const std::uint8_t* table,
                        std::uint8_t* out) {
    for (std::size_t at = 0; at < size; ++at) out[at] = table[text[at]];
  }

  static void zeros_before_ones(const std::uint64_t* zero, const std::uint64_t* one, std::size_t plane_size,
                                std::uint32_t* out) {
    Lanes<Portable>::zeros_before_ones(zero, one, plane_size, out);
  }

  static std::uint64_t add_blocks(std::uint32_t* sums, const std::uint32_t* blocks, std::size_t count) {
    return Lanes<Portable>::add_blocks(sums, blocks, count);
  }

  static bool is_projection(const std::uint8_t* word, const std::uint64_t* plane, std::size_t plane_size,
                            const std::uint8_t* expected) {
    for (std::size_t i = 0; i < plane_size; ++i, word += 64) {
      for (std::uint64_t bits = plane[i]; bits != 0; bits &= bits - 1) {
        if (word[__builtin_ctzll(bits)] != *expected++) return false;
      }
    }
    return true;
  }

  static void project(const std::uint64_t* zero, const std::uint64_t* one, std::size_t plane_size,
                      std::uint8_t* out) {
    for (std::size_t i = 0; i < plane_size; ++i) {
      const std::uint64_t ones = one[i];
      for (std::uint64_t bits = zero[i] | ones; bits != 0; bits &= bits - 1) {
        *out++ = ones >> __builtin_ctzll(bits) & 1;
      }
    }
  }

  static void interleave(std::uint8_t* order, std::size_t size, const std::uint8_t* zeros,
                         const std::uint8_t* ones) {
    for (std::size_t at = 0; at < size; ++at) {
      const int is_one = order[at];
      order[at] = static_cast<std::uint8_t>((*ones & -is_one) | (*zeros & (is_one - 1)));
      ones += is_one;
      zeros += 1 - is_one;
    }
  }
};

}  // namespace

constinit const Kernels portable_kernels = kernels_of<Portable>("portable");

}  // namespace wordrec::kernel
