#pragma once

#include <mutex>
#include <string_view>

#include "support/memory/buffer.hpp"
#include "support/system/file.hpp"

namespace wordrec {

/// Blocks of numbers and texts that are read again later, in bounded memory. Past a few megabytes they go to
/// a nameless file in TMPDIR. Threads may store blocks at once, and afterwards load them at once.
/// @throws OutputError
class Spool {
 public:
  struct Writer {
    /// A small number takes one byte.
    void put(std::uint64_t number) {
      const std::size_t size = bytes.size();
      bytes.resize(size + 10);
      char* at = bytes.data() + size;
      for (; number >= 0x80; number >>= 7) *at++ = static_cast<char>(number | 0x80);
      *at++ = static_cast<char>(number);
      bytes.truncate(static_cast<std::size_t>(at - bytes.data()));
    }
    void put(std::string_view text) {
      put(text.size());
      append(bytes, text);
    }

    Text bytes;
  };

  /// Gives back the values of a block, in the order in which they were put.
  struct Reader {
    std::uint64_t number() {
      std::uint64_t value = 0;
      for (unsigned shift = 0;; shift += 7) {
        const auto byte = static_cast<unsigned char>(*at++);
        value |= std::uint64_t{byte & 0x7FU} << shift;
        if (byte < 0x80) return value;
      }
    }
    std::string_view text() {
      const std::size_t size = number();
      return {std::exchange(at, at + size), size};
    }

    const char* at;
  };

  struct Block {
    std::uint64_t offset, size;
  };

  explicit Spool(std::size_t bytes_in_memory = 4 << 20) : bytes_in_memory_(bytes_in_memory) {}

  [[nodiscard]] Block store(const Writer& writer);
  /// The reader's texts last as long as `room`.
  [[nodiscard]] Reader load(Block block, Text& room) const;

 private:
  std::size_t bytes_in_memory_;
  std::mutex mutex_;
  Text first_blocks_;
  File file_;  ///< It has the blocks after those.
  std::uint64_t size_ = 0;
};

}  // namespace wordrec
