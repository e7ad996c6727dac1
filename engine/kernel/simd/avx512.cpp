// The kernels for AVX-512 with VBMI2. Compiled with those flags: include nothing that has inline code.

// GCC 12 takes the deliberately undefined vectors in its own header for mistakes (GCC bug 105593).
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop

#include "kernel/simd/lanes.hpp"
#include "kernel/simd/transform_lanes.hpp"

namespace wordrec::kernel {
namespace {

struct Avx512 {
  using Vector = std::uint64_t __attribute__((vector_size(64)));
  using Reals = double __attribute__((vector_size(64)));
  using IntForEachReal = std::int32_t __attribute__((vector_size(32)));

  static __m512i load(const void* from) { return _mm512_loadu_si512(from); }
  static __m512i all(int byte) { return _mm512_set1_epi8(static_cast<char>(byte)); }
  static __m512i raw(Vector v) { return reinterpret_cast<__m512i>(v); }
  static __m512i iota() {
    return _mm512_set_epi64(0x3F3E3D3C3B3A3938, 0x3736353433323130, 0x2F2E2D2C2B2A2928, 0x2726252423222120,
                            0x1F1E1D1C1B1A1918, 0x1716151413121110, 0x0F0E0D0C0B0A0908, 0x0706050403020100);
  }
  static std::uint64_t ones_in(std::uint64_t bits) { return Lanes<Avx512>::ones_in(bits); }
  static std::uint64_t low_bits(std::size_t count) { return Lanes<Avx512>::low_bits(count); }

  static __mmask8 equal_lanes(Vector a, Vector b) { return _mm512_cmpeq_epi64_mask(raw(a), raw(b)); }
  static __mmask8 lane_mask(const std::uint8_t* bits) { return _load_mask8(const_cast<__mmask8*>(bits)); }
  static Vector add_if(__mmask8 hit, Vector to, Vector from) {
    return reinterpret_cast<Vector>(_mm512_mask_add_epi64(raw(to), hit, raw(to), raw(from)));
  }
  static bool any_top_bit(Vector v) { return _mm512_movepi64_mask(raw(v)) != 0; }
  static Vector shift_lanes_up(Vector v, Vector below) {
    return reinterpret_cast<Vector>(_mm512_alignr_epi64(raw(v), raw(below), 7));
  }
  static Reals fused(Reals a, Reals b, Reals c) { return _mm512_fmadd_pd(a, b, c); }
  static Vector multiply(Vector a, Vector b) {
    return reinterpret_cast<Vector>(_mm512_mul_epu32(raw(a), raw(b)));
  }
  static std::uint64_t pairs_in(std::uint64_t a, std::uint64_t b) {
    return Lanes<Avx512>::pairs_in_projection(_pext_u64(b, a | b));
  }
  static std::uint64_t equal_mask(const void* bytes, std::uint8_t letter) {
    return _mm512_cmpeq_epi8_mask(load(bytes), all(letter));
  }

  static Copied copy_allowed(const char* text, std::size_t size, const ByteSet& allowed, char* out) {
    const __m512i set = _mm512_broadcast_i32x4(_mm_loadu_epi8(allowed.rows));
    const __m512i bit_of = _mm512_set1_epi64(static_cast<long long>(0x8040201008040201));
    for (std::size_t at = 0, kept = 0;; at += 64) {
      const __m512i bytes = load(text + at);
      const __m512i bits = _mm512_shuffle_epi8(bit_of, _mm512_srli_epi16(bytes, 4) & all(15));
      const std::uint64_t stops =
          _mm512_testn_epi8_mask(_mm512_shuffle_epi8(set, bytes), bits) | ~low_bits(size - at);
      const std::uint64_t keep = _mm512_cmpneq_epi8_mask(bytes, all('\n')) & (stops - 1) & ~stops;
      _mm512_storeu_si512(out + kept, _mm512_maskz_compress_epi8(keep, bytes));
      kept += ones_in(keep);
      if (stops != 0) return {at + _tzcnt_u64(stops), kept};
    }
  }

  static bool find_ascii(const std::uint8_t* text, std::size_t size, AsciiSet* found) {
    std::uint64_t low = 0;
    std::uint64_t high = 0;
    for (std::size_t at = 0; at < size; at += 64) {
      const __m512i bytes = load(text + at);
      const __m512i known = _mm512_permutex2var_epi8(_mm512_movm_epi8(low), bytes, _mm512_movm_epi8(high));
      std::uint64_t fresh = _mm512_movepi8_mask(~known | bytes) & low_bits(size - at);
      while (fresh != 0) {
        const std::uint8_t c = text[at + _tzcnt_u64(fresh)];
        if (c >= 128) return false;
        low |= static_cast<std::uint64_t>(c < 64) << (c % 64);
        high |= static_cast<std::uint64_t>(c >= 64) << (c % 64);
        fresh &= _mm512_cmpneq_epi8_mask(bytes, all(c));
      }
    }
    *found = {{low, high}};
    return true;
  }

  static void translate(const std::uint8_t* text, std::size_t size, const std::uint8_t* table,
                        std::uint8_t* out) {
    const __m512i low = load(table);
    const __m512i high = load(table + 64);
    for (std::size_t at = 0; at < size; at += 64) {
      _mm512_storeu_si512(out + at, _mm512_permutex2var_epi8(low, load(text + at), high));
    }
  }

  static void zeros_before_ones(const std::uint64_t* zero, const std::uint64_t* one, std::size_t plane_size,
                                std::uint32_t* out) {
    std::uint64_t zeros = 0;
    for (std::size_t i = 0; i < plane_size; ++i) {
      // The j-th one of the projection, at place p, follows p - j zeros.
      const std::uint64_t bits = _pext_u64(one[i], zero[i] | one[i]);
      const __m512i before = _mm512_sub_epi8(_mm512_maskz_compress_epi8(bits, iota()), iota());
      const __m512i base = _mm512_set1_epi32(static_cast<int>(zeros));
      const auto widen = [&](std::size_t at, __m128i sixteen) {
        _mm512_storeu_si512(out + at, _mm512_add_epi32(_mm512_cvtepu8_epi32(sixteen), base));
      };
      const std::size_t count = ones_in(bits);
      widen(0, _mm512_castsi512_si128(before));
      widen(16, _mm512_extracti32x4_epi32(before, 1));
      if (count > 32) {
        widen(32, _mm512_extracti32x4_epi32(before, 2));
        widen(48, _mm512_extracti32x4_epi32(before, 3));
      }
      out += count;
      zeros += ones_in(zero[i]);
    }
  }

  // These two take 32 at a time, so that their loops run once for the side of a read, and are never
  // mispredicted.
  static bool is_zero(const std::uint32_t* blocks, std::size_t count) {
    __m512i any = _mm512_setzero_si512();
    for (std::size_t at = 0; at < count; at += 32) {
      const std::uint64_t lanes = low_bits(count - at);
      any |= _mm512_maskz_loadu_epi32(static_cast<__mmask16>(lanes), blocks + at) |
             _mm512_maskz_loadu_epi32(static_cast<__mmask16>(lanes >> 16), blocks + at + 16);
    }
    return _mm512_test_epi32_mask(any, any) == 0;
  }

  static void subtract_neighbours(const std::uint32_t* sums, std::size_t count, std::uint32_t* blocks) {
    const auto subtract = [&](std::size_t at, __mmask16 lanes) {
      _mm512_mask_storeu_epi32(blocks + at, lanes,
                               _mm512_sub_epi32(_mm512_maskz_loadu_epi32(lanes, sums + at + 1),
                                                _mm512_maskz_loadu_epi32(lanes, sums + at)));
    };
    for (std::size_t at = 0; at < count; at += 32) {
      subtract(at, static_cast<__mmask16>(low_bits(count - at)));
      subtract(at + 16, static_cast<__mmask16>(low_bits(count - at) >> 16));
    }
  }

  static std::uint64_t add_blocks(std::uint32_t* sums, const std::uint32_t* blocks, std::size_t count) {
    Vector totals{};
    for (std::size_t at = 0; at < count; at += 16) {
      const auto lanes = static_cast<__mmask16>(low_bits(count - at));
      const __m512i added = _mm512_maskz_loadu_epi32(lanes, blocks + at);
      _mm512_mask_storeu_epi32(sums + at, lanes,
                               _mm512_add_epi32(_mm512_maskz_loadu_epi32(lanes, sums + at), added));
      totals += (reinterpret_cast<Vector>(added) >> 32) + (reinterpret_cast<Vector>(added) & low_bits(32));
    }
    return static_cast<std::uint64_t>(_mm512_reduce_add_epi64(raw(totals)));
  }

  static bool is_projection(const std::uint8_t* word, const std::uint64_t* plane, std::size_t plane_size,
                            const std::uint8_t* expected) {
    std::uint64_t differences = 0;
    for (std::size_t i = 0; i < plane_size; ++i) {
      const __m512i spread = _mm512_maskz_expand_epi8(plane[i], load(expected));
      differences |= _mm512_mask_cmpneq_epi8_mask(plane[i], spread, load(word + 64 * i));
      expected += ones_in(plane[i]);
    }
    return differences == 0;
  }

  static void project(const std::uint64_t* zero, const std::uint64_t* one, std::size_t plane_size,
                      std::uint8_t* out) {
    for (std::size_t i = 0; i < plane_size; ++i) {
      const std::uint64_t both = zero[i] | one[i];
      _mm512_storeu_si512(out, _mm512_maskz_mov_epi8(_pext_u64(one[i], both), all(1)));
      out += ones_in(both);
    }
  }

  static void interleave(std::uint8_t* order, std::size_t size, const std::uint8_t* zeros,
                         const std::uint8_t* ones) {
    for (std::size_t at = 0; at < size; at += 64) {
      const std::uint64_t bits = equal_mask(order + at, 1);
      _mm512_storeu_si512(order + at, _mm512_mask_expand_epi8(_mm512_maskz_expand_epi8(~bits, load(zeros)),
                                                              bits, load(ones)));
      ones += ones_in(bits);
      zeros += ones_in(~bits);
    }
  }
};

/// Replaces the shared loops over blocks.
constexpr Kernels with_own_block_kernels(Kernels kernels) {
  kernels.zeros_before_ones = Avx512::zeros_before_ones;
  kernels.is_zero = Avx512::is_zero;
  kernels.subtract_neighbours = Avx512::subtract_neighbours;
  kernels.add_blocks = Avx512::add_blocks;
  return kernels;
}

constexpr TransformKernels transform = TransformLanes<Avx512>::kernels();

}  // namespace

constinit const Kernels avx512_kernels = with_own_block_kernels(kernels_of<Avx512>("avx512", &transform));

}  // namespace wordrec::kernel
