#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace wordrec {

enum class Compression : std::uint8_t { none, gzip, zstd, xz, bzip2 };

/// By the ending of a file's name.
[[nodiscard]] Compression compression_of(std::string_view path);
/// A whole archive. Archives of one kind can be joined end to end. Thread-safe.
[[nodiscard]] std::string compress(Compression compression, std::string_view bytes);

}  // namespace wordrec
