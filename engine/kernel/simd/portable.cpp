// The kernels for any 64-bit little-endian processor. The compiler's 16-byte vectors become SSE2 or NEON.

#if defined(__ARM_NEON)
#include <arm_neon.h>
#elif defined(__SSE2__)
#include <emmintrin.h>
#endif

#include "kernel/simd/byte_tables.hpp"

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

  using Bytes = std::uint8_t __attribute__((vector_size(16)));

  static Bytes load_bytes(const void* from) {
    Bytes bytes;
    __builtin_memcpy(&bytes, from, sizeof bytes);
    return bytes;
  }

  /// The compiler finds neither of these two by itself.
  static Vector multiply(Vector a, Vector b) {
#if defined(__ARM_NEON)
    return vmull_u32(vmovn_u64(a), vmovn_u64(b));
#elif defined(__SSE2__)
    return reinterpret_cast<Vector>(
        _mm_mul_epu32(reinterpret_cast<__m128i>(a), reinterpret_cast<__m128i>(b)));
#else
    return a * b;
#endif
  }

  /// One bit for each byte, which is 0 or 0xFF.
  static std::uint64_t bits_of(Bytes flags) {
#if defined(__SSE2__)
    return static_cast<std::uint64_t>(_mm_movemask_epi8(reinterpret_cast<__m128i>(flags)));
#else
    // The product sums the eight bytes of a half in its top byte.
    const Vector own_bits = reinterpret_cast<Vector>(flags) & 0x8040201008040201;
    return own_bits[0] * 0x0101010101010101 >> 56 | own_bits[1] * 0x0101010101010101 >> 56 << 8;
#endif
  }

  static std::uint64_t equal_mask(const void* bytes, std::uint8_t letter) {
    std::uint64_t mask = 0;
    for (std::size_t at = 0; at < 64; at += 16)
      mask |= bits_of(reinterpret_cast<Bytes>(load_bytes(static_cast<const char*>(bytes) + at) == letter))
              << at;
    return mask;
  }

  static std::uint64_t pairs_in(std::uint64_t a, std::uint64_t b) {
    return Lanes<Portable>::pairs_bit_by_bit(a, b);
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

#if defined(__ARM_NEON)
/// Every 64-bit ARM has byte shuffles, which the first x86-64 processors lack.
struct Neon : Portable {
  static std::uint64_t shuffle(std::uint64_t bytes, std::uint64_t order) {
    return vget_lane_u64(vreinterpret_u64_u8(vtbl1_u8(vcreate_u8(bytes), vcreate_u8(order))), 0);
  }

  static Copied copy_allowed(const char* text, std::size_t size, const ByteSet& allowed, char* out) {
    const Bytes bit_of{1, 2, 4, 8, 16, 32, 64, 128};
    for (std::size_t at = 0, kept = 0;;) {
      const Bytes bytes = load_bytes(text + at);
      const Bytes inside = vqtbl1q_u8(load_bytes(allowed.rows), bytes & 15) & vqtbl1q_u8(bit_of, bytes >> 4);
      const std::uint64_t stops =
          bits_of(reinterpret_cast<Bytes>(inside == 0)) | ~Lanes<Portable>::low_bits(size - at);
      const auto run = static_cast<std::size_t>(
          __builtin_ctzll(stops | bits_of(reinterpret_cast<Bytes>(bytes == '\n')) | 1 << 16));
      __builtin_memcpy(out + kept, &bytes, sizeof bytes);
      kept += run;
      at += run;
      if (run == 16) continue;
      if ((stops >> run & 1) != 0) return {at, kept};
      ++at;
    }
  }

  static void translate(const std::uint8_t* text, std::size_t size, const std::uint8_t* table,
                        std::uint8_t* out) {
    const uint8x16x4_t low = vld1q_u8_x4(table);
    const uint8x16x4_t high = vld1q_u8_x4(table + 64);
    for (std::size_t at = 0; at < size; at += 16) {
      const Bytes bytes = load_bytes(text + at);
      vst1q_u8(out + at, vqtbx4q_u8(vqtbl4q_u8(low, bytes), high, bytes - 64));
    }
  }
};

constexpr Kernels baseline = with_byte_tables<Neon>(kernels_of<Neon>("portable"));
#else
constexpr Kernels baseline = kernels_of<Portable>("portable");
#endif

}  // namespace

constinit const Kernels portable_kernels = baseline;

}  // namespace wordrec::kernel
