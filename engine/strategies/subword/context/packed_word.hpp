#pragma once

#include <bit>
#include <cstring>

#include "words/letters.hpp"

namespace wordrec::strategy::context {

/// The known word B, in as few bits as its letters need, so that one load reads a whole context.
class PackedWord {
 public:
  /// `codes` numbers the letters so far from 0, the inserted one as `letters` - 1, modulo 2^16.
  PackedWord(AnyView word, std::span<const std::uint16_t> codes, std::size_t letters);

  /// The bits of a letter's code.
  [[nodiscard]] unsigned width() const { return width_; }

  /// At least 56 bits of the codes from this gap on, with the nearest lowest.
  [[nodiscard, gnu::always_inline]] std::uint64_t right_of(std::size_t gap) const {
    static_assert(std::endian::native == std::endian::little);
    std::uint64_t bits = 0;
    std::memcpy(&bits, &bytes_[gap * width_ / 8], sizeof bits);
    return bits >> (gap * width_ % 8);
  }

 private:
  unsigned width_;
  Buffer<std::uint8_t> bytes_;
};

}  // namespace wordrec::strategy::context
