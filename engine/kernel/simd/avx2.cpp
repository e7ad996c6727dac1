// The kernels for AVX2 with BMI2 and FMA. Compiled with those flags: include nothing that has inline code.

#include <immintrin.h>

#include "kernel/simd/byte_tables.hpp"
#include "kernel/simd/transform_lanes.hpp"

namespace wordrec::kernel {
namespace {

struct Avx2 {
  using Vector = std::uint64_t __attribute__((vector_size(32)));
  using Reals = double __attribute__((vector_size(32)));
  using IntForEachReal = std::int32_t __attribute__((vector_size(16)));
  static constexpr std::uint64_t low_of_each_byte = 0x0101010101010101;

  static __m256i load(const void* from) { return _mm256_loadu_si256(static_cast<const __m256i*>(from)); }
  static void store(void* to, __m256i value) { _mm256_storeu_si256(static_cast<__m256i*>(to), value); }
  static __m256i twice(const void* sixteen) {
    return _mm256_broadcastsi128_si256(_mm_loadu_si128(static_cast<const __m128i*>(sixteen)));
  }
  static std::uint64_t top_bits(__m256i bytes) {
    return static_cast<std::uint32_t>(_mm256_movemask_epi8(bytes));
  }
  static std::uint64_t ones_in(std::uint64_t bits) { return Lanes<Avx2>::ones_in(bits); }
  static std::uint64_t load8(const void* from) { return Lanes<Avx2>::load8(from); }
  static void store8(void* to, std::uint64_t value) { __builtin_memcpy(to, &value, 8); }

  static Vector equal_lanes(Vector a, Vector b) { return reinterpret_cast<Vector>(a == b); }
  static Vector lane_mask(const std::uint8_t* bits) { return Lanes<Avx2>::lane_mask(*bits); }
  static Vector add_if(Vector hit, Vector to, Vector from) { return to + (from & hit); }
  static bool any_top_bit(Vector v) { return _mm256_movemask_pd(reinterpret_cast<__m256d>(v)) != 0; }
  static Vector shift_lanes_up(Vector v, Vector below) {
    const __m256i across =
        _mm256_permute2x128_si256(reinterpret_cast<__m256i>(below), reinterpret_cast<__m256i>(v), 0x21);
    return reinterpret_cast<Vector>(_mm256_alignr_epi8(reinterpret_cast<__m256i>(v), across, 8));
  }
  static Reals fused(Reals a, Reals b, Reals c) { return _mm256_fmadd_pd(a, b, c); }
  static Vector multiply(Vector a, Vector b) {
    return reinterpret_cast<Vector>(
        _mm256_mul_epu32(reinterpret_cast<__m256i>(a), reinterpret_cast<__m256i>(b)));
  }
  static std::uint64_t pairs_in(std::uint64_t a, std::uint64_t b) {
    return Lanes<Avx2>::pairs_in_projection(_pext_u64(b, a | b));
  }

  static std::uint64_t equal_mask(const void* bytes, std::uint8_t letter) {
    const __m256i wanted = _mm256_set1_epi8(static_cast<char>(letter));
    return top_bits(_mm256_cmpeq_epi8(load(bytes), wanted)) |
           top_bits(_mm256_cmpeq_epi8(load(static_cast<const char*>(bytes) + 32), wanted)) << 32;
  }

  /// The bytes that are not in a set, which is given as ByteSet in both halves of a vector.
  static std::uint64_t outside(__m256i set, __m256i bytes) {
    const __m256i bit_of = _mm256_set1_epi64x(static_cast<long long>(0x8040201008040201));
    const __m256i bits = _mm256_shuffle_epi8(bit_of, _mm256_srli_epi16(bytes, 4) & _mm256_set1_epi8(15));
    return top_bits(_mm256_cmpeq_epi8(_mm256_shuffle_epi8(set, bytes) & bits, _mm256_setzero_si256()));
  }

  static Copied copy_allowed(const char* text, std::size_t size, const ByteSet& allowed, char* out) {
    const __m256i set = twice(allowed.rows);
    for (std::size_t at = 0, kept = 0;;) {
      const __m256i low = load(text + at);
      const __m256i high = load(text + at + 32);
      const std::uint64_t stops =
          outside(set, low) | outside(set, high) << 32 | ~Lanes<Avx2>::low_bits(size - at);
      const std::size_t run = _tzcnt_u64(stops | equal_mask(text + at, '\n'));
      store(out + kept, low);
      store(out + kept + 32, high);
      kept += run;
      at += run;
      if (run == 64) continue;
      if ((stops >> run & 1) != 0) return {at, kept};
      ++at;
    }
  }

  static bool find_ascii(const std::uint8_t* text, std::size_t size, AsciiSet* found) {
    constexpr std::uint8_t iota[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    __m256i known = _mm256_setzero_si256();
    *found = {{0, 0}};
    for (std::size_t at = 0; at < size; at += 32) {
      const __m256i bytes = load(text + at);
      std::uint64_t fresh = outside(known, bytes) & Lanes<Avx2>::low_bits(size - at);
      while (fresh != 0) {
        const std::uint8_t c = text[at + _tzcnt_u64(fresh)];
        if (c >= 128) return false;
        found->half[c / 64] |= std::uint64_t{1} << (c % 64);
        known |= _mm256_cmpeq_epi8(twice(iota), _mm256_set1_epi8(static_cast<char>(c % 16))) &
                 _mm256_set1_epi8(static_cast<char>(1 << (c / 16)));
        fresh &= ~top_bits(_mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(static_cast<char>(c))));
      }
    }
    return true;
  }

  static void translate(const std::uint8_t* text, std::size_t size, const std::uint8_t* table,
                        std::uint8_t* out) {
    for (std::size_t at = 0; at < size; at += 32) {
      const __m256i bytes = load(text + at);
      const auto row = [&](std::size_t index) {
        return _mm256_shuffle_epi8(twice(table + 16 * index), bytes);
      };
      const auto by_bit = [&](int bit, __m256i clear, __m256i set) {
        return _mm256_blendv_epi8(clear, set, _mm256_slli_epi16(bytes, 7 - bit));
      };
      store(out + at, by_bit(6, by_bit(5, by_bit(4, row(0), row(1)), by_bit(4, row(2), row(3))),
                             by_bit(5, by_bit(4, row(4), row(5)), by_bit(4, row(6), row(7)))));
    }
  }

  static bool is_projection(const std::uint8_t* word, const std::uint64_t* plane, std::size_t plane_size,
                            const std::uint8_t* expected) {
    std::uint64_t differences = 0;
    for (std::size_t i = 0; i < plane_size; ++i) {
      if (plane[i] == 0) continue;
      for (std::size_t at = 0; at < 64; at += 8) {
        const std::uint64_t bits = plane[i] >> at & 0xFF;
        const std::uint64_t bytes = _pdep_u64(bits, low_of_each_byte) * 0xFF;
        differences |= (load8(word + 64 * i + at) & bytes) ^ _pdep_u64(load8(expected), bytes);
        expected += ones_in(bits);
      }
    }
    return differences == 0;
  }

  static void project(const std::uint64_t* zero, const std::uint64_t* one, std::size_t plane_size,
                      std::uint8_t* out) {
    for (std::size_t i = 0; i < plane_size; ++i) {
      const std::uint64_t both = zero[i] | one[i];
      const std::uint64_t bits = _pext_u64(one[i], both);
      for (std::size_t at = 0; at < 64; at += 8) store8(out + at, _pdep_u64(bits >> at, low_of_each_byte));
      out += ones_in(both);
    }
  }

  static void interleave(std::uint8_t* order, std::size_t size, const std::uint8_t* zeros,
                         const std::uint8_t* ones) {
    for (std::size_t at = 0; at < size; at += 8) {
      const std::uint64_t flags = load8(order + at) & low_of_each_byte;
      const std::uint64_t bytes = flags * 0xFF;
      store8(order + at, _pdep_u64(load8(ones), bytes) | _pdep_u64(load8(zeros), ~bytes));
      ones += ones_in(flags);
      zeros += 8 - ones_in(flags);
    }
  }
};

/// The same without pdep and pext.
struct Avx2Tables : Avx2 {
  static std::uint64_t shuffle(std::uint64_t bytes, std::uint64_t order) {
    return _mm_cvtsi128_si64(_mm_shuffle_epi8(_mm_cvtsi64_si128(static_cast<long long>(bytes)),
                                              _mm_cvtsi64_si128(static_cast<long long>(order))));
  }
  static std::uint64_t pairs_in(std::uint64_t a, std::uint64_t b) {
    return Lanes<Avx2>::pairs_bit_by_bit(a, b);
  }
};

constexpr TransformKernels transform = TransformLanes<Avx2>::kernels();

}  // namespace

constinit const Kernels avx2_kernels = kernels_of<Avx2>("avx2", &transform);
constinit const Kernels avx2_table_kernels =
    with_byte_tables<Avx2Tables>(kernels_of<Avx2>("avx2-no-pdep", &transform));

}  // namespace wordrec::kernel
