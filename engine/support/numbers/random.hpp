#pragma once

#include <cstdint>

#include "support/numbers/integer_math.hpp"

namespace wordrec {

/// SplitMix64 (Steele, Lea and Flood). The standard distributions differ between libraries; this does not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9E3779B97F4A7C15;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
    z = (z ^ z >> 27) * 0x94D049BB133111EB;
    return z ^ z >> 31;
  }
  /// Uniform on 0..limit-1, to within limit / 2^64.
  std::uint64_t below(std::uint64_t limit) {
    return static_cast<std::uint64_t>(Uint128{next()} * limit >> 64);
  }
  bool chance(double probability) { return static_cast<double>(next() >> 11) < probability * 0x1p53; }

 private:
  std::uint64_t state_;
};

/// A hash of a sequence of numbers, one step at a time.
[[nodiscard]] inline std::uint64_t mix(std::uint64_t hash, std::uint64_t value) {
  return Random(Random(hash).next() ^ value).next();
}

}  // namespace wordrec
