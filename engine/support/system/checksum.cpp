#include "support/system/checksum.hpp"

#include <isa-l/crc64.h>

#include <algorithm>
#include <array>
#include <bit>

#include "support/numbers/random.hpp"
#include "support/threads/made_once.hpp"

namespace wordrec {
namespace {

/// Modulo the polynomial of CRC-64/XZ. The top bit is the coefficient of x^0.
std::uint64_t multiply_polynomials(std::uint64_t a, std::uint64_t b) {
  std::uint64_t product = 0;
  for (; a != 0; a <<= 1) {
    product ^= b * (a >> 63);
    b = b >> 1 ^ (b & 1) * 0xC96C5795D7870F42;
  }
  return product;
}

}  // namespace

std::uint64_t crc64(std::uint64_t crc, std::string_view bytes) {
  return crc64_ecma_refl(crc, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
}

CrcPiece::CrcPiece(std::string_view bytes) : own_(crc64(0, bytes)) {
  const auto& powers = made_once([] {
    std::array<std::uint64_t, 64> squares{std::uint64_t{1} << (63 - 8)};
    for (std::size_t i = 1; i < squares.size(); ++i)
      squares[i] = multiply_polynomials(squares[i - 1], squares[i - 1]);
    return squares;
  });
  for (std::size_t size = bytes.size(); size != 0; size &= size - 1)
    shift_ = multiply_polynomials(shift_, powers[std::countr_zero(size)]);
}

std::uint64_t CrcPiece::after(std::uint64_t crc) const { return multiply_polynomials(crc, shift_) ^ own_; }

std::uint64_t crc64(const File& file, std::uint64_t size) {
  constexpr std::uint64_t step = 1 << 16;
  std::uint64_t crc = 0;
  for (std::uint64_t at = 0; at < size; at += step)
    crc = crc64(crc, file.read_at(at, std::min(step, size - at)));
  return crc;
}

std::uint64_t identify_file(const std::string& path, std::uint64_t whole_up_to) {
  constexpr std::uint64_t samples = 32;
  constexpr std::uint64_t sample_bytes = 2048;
  const File file = File::open_input(path);
  const struct stat status = file.status();
  const auto size = static_cast<std::uint64_t>(status.st_size);
  if (size <= std::max(whole_up_to, sample_bytes)) return mix(size, crc64(file, size));
  std::uint64_t crc = 0;
  for (std::uint64_t i = 0; i <= samples; ++i)
    crc = crc64(crc, file.read_at((size - sample_bytes) * i / samples, sample_bytes));
  return mix(mix(mix(size, crc), static_cast<std::uint64_t>(status.st_mtim.tv_sec)),
             static_cast<std::uint64_t>(status.st_mtim.tv_nsec));
}

}  // namespace wordrec
