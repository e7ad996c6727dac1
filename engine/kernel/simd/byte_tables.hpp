#pragma once

// Kernels that move bytes under a mask of eight, by a table of shuffles, for processors without a quick pdep.
// As in lanes.hpp, each instruction set has its own copy:
//   Isa::shuffle(bytes, order)  byte i is byte order[i] of `bytes`, or 0 if order[i] is 0x80

#include "kernel/simd/lanes.hpp"

namespace wordrec::kernel {

template <class Isa>
struct ByteTables {
  struct Orders {
    /// For each mask: the order that packs the bytes under it, and the one that spreads bytes to there.
    std::uint64_t pack[256], spread[256];
    /// The mask with a byte, 0 or 1, for each bit.
    std::uint64_t flags[256];

    constexpr Orders() : pack(), spread(), flags() {
      for (std::uint64_t mask = 0; mask < 256; ++mask) {
        std::uint64_t taken = 0;
        for (std::uint64_t bit = 0; bit < 8; ++bit) {
          const bool is_set = (mask >> bit & 1) != 0;
          spread[mask] |= (is_set ? taken : 0x80) << (8 * bit);
          flags[mask] |= (mask >> bit & 1) << (8 * bit);
          if (is_set) pack[mask] |= bit << (8 * taken++);
        }
      }
    }
  };
  static constexpr Orders orders{};

  static std::uint64_t load8(const void* from) { return Lanes<Isa>::load8(from); }
  static std::uint64_t ones_in(std::uint64_t bits) { return Lanes<Isa>::ones_in(bits); }

  static bool is_projection(const std::uint8_t* word, const std::uint64_t* plane, std::size_t plane_size,
                            const std::uint8_t* expected) {
    std::uint64_t differences = 0;
    for (std::size_t i = 0; i < plane_size; ++i) {
      for (std::size_t at = 0; at < 64 && plane[i] != 0; at += 8) {
        const std::uint64_t mask = plane[i] >> at & 0xFF;
        differences |= (load8(word + 64 * i + at) & orders.flags[mask] * 0xFF) ^
                       Isa::shuffle(load8(expected), orders.spread[mask]);
        expected += ones_in(mask);
      }
    }
    return differences == 0;
  }

  static void project(const std::uint64_t* zero, const std::uint64_t* one, std::size_t plane_size,
                      std::uint8_t* out) {
    for (std::size_t i = 0; i < plane_size; ++i) {
      for (std::size_t at = 0; at < 64; at += 8) {
        const std::uint64_t mask = (zero[i] | one[i]) >> at & 0xFF;
        const std::uint64_t packed = Isa::shuffle(orders.flags[one[i] >> at & 0xFF], orders.pack[mask]);
        __builtin_memcpy(out, &packed, 8);
        out += ones_in(mask);
      }
    }
  }

  static void interleave(std::uint8_t* order, std::size_t size, const std::uint8_t* zeros,
                         const std::uint8_t* ones) {
    for (std::size_t at = 0; at < size; at += 8) {
      // The product gathers the low bits of the eight bytes.
      const std::uint64_t mask = (load8(order + at) & 0x0101010101010101) * 0x0102040810204080 >> 56;
      const std::uint64_t mixed = Isa::shuffle(load8(ones), orders.spread[mask]) |
                                  Isa::shuffle(load8(zeros), orders.spread[mask ^ 0xFF]);
      __builtin_memcpy(order + at, &mixed, 8);
      ones += ones_in(mask);
      zeros += 8 - ones_in(mask);
    }
  }
};

/// Replaces those of `kernels` that would use pdep or pext.
template <class Isa>
constexpr Kernels with_byte_tables(Kernels kernels) {
  kernels.count_pair = Lanes<Isa>::count_pair;
  kernels.is_projection = ByteTables<Isa>::is_projection;
  kernels.project = ByteTables<Isa>::project;
  kernels.interleave = ByteTables<Isa>::interleave;
  return kernels;
}

}  // namespace wordrec::kernel
