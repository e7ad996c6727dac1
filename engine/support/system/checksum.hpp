#pragma once

#include "support/system/file.hpp"

namespace wordrec {

/// CRC-64/XZ of the bytes so far, given that of the earlier ones.
[[nodiscard]] std::uint64_t crc64(std::uint64_t crc, std::string_view bytes);
/// The same for some bytes on their own, in a form that can follow any others at little cost.
class CrcPiece {
 public:
  CrcPiece() = default;
  explicit CrcPiece(std::string_view bytes);

  /// crc64(crc, bytes).
  [[nodiscard]] std::uint64_t after(std::uint64_t crc) const;

 private:
  std::uint64_t own_ = 0;
  std::uint64_t shift_ = std::uint64_t{1} << 63;  ///< x^(8 size), modulo the CRC's polynomial.
};

/// That of the first `size` bytes of a file.
[[nodiscard]] std::uint64_t crc64(const File& file, std::uint64_t size);

/// Tells versions of a regular file apart: by its whole content up to `whole_up_to` bytes, and beyond that by
/// its size, its time of modification and samples.
[[nodiscard]] std::uint64_t identify_file(const std::string& path, std::uint64_t whole_up_to);

}  // namespace wordrec
