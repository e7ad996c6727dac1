#include "strategies/subword/context/packed_word.hpp"

namespace wordrec::strategy::context {

PackedWord::PackedWord(AnyView word, std::span<const std::uint16_t> codes, std::size_t letters)
    : width_(letters > 256 ? 16 : static_cast<unsigned>(std::bit_width(letters - 1))),
      bytes_(word.size() * width_ / 8 + 2 * sizeof(std::uint64_t)) {
  word.visit([codes, width = width_, first = bytes_.data()](auto all) {
    std::uint8_t* next = first;
    // Each step fills at most 56 bits, and keeps fewer than 8 for the next.
    const std::size_t step = 56 / width;
    std::uint64_t bits = 0;
    unsigned filled = 0;
    for (std::size_t at = 0; at < all.size(); at += step) {
      for (const auto letter : all.subspan(at, std::min(step, all.size() - at))) {
        bits |= std::uint64_t{codes[letter]} << filled;
        filled += width;
      }
      std::memcpy(next, &bits, sizeof bits);
      next += filled / 8;
      bits >>= filled & ~7U;
      filled %= 8;
    }
  });
}

}  // namespace wordrec::strategy::context
