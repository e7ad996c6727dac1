#pragma once

#include <string_view>
#include <vector>

#include "support/memory/buffer.hpp"
#include "support/system/file.hpp"

namespace wordrec {

/// Numbers and texts that are read several times, in bounded memory. Past a few megabytes they go to a
/// nameless file in TMPDIR. @throws OutputError
class Spool {
 public:
  explicit Spool(std::size_t block_bytes = 4 << 20) : block_bytes_(block_bytes) {}

  /// A small number takes one byte.
  void put(std::uint64_t number) {
    for (; number >= 0x80; number >>= 7) last_.push_back(static_cast<char>(number | 0x80));
    last_.push_back(static_cast<char>(number));
  }
  void put(std::string_view text) {
    put(text.size());
    append(last_, text);
  }
  void end_entry() {
    if (last_.size() >= block_bytes_) store_block();
  }

  /// Gives back the values of an entry, in the order in which they were put.
  struct Reader {
    std::uint64_t number() {
      std::uint64_t value = 0;
      for (unsigned shift = 0;; shift += 7) {
        const auto byte = static_cast<unsigned char>(*at++);
        value |= std::uint64_t{byte & 0x7FU} << shift;
        if (byte < 0x80) return value;
      }
    }
    /// It lasts as long as the entry.
    std::string_view text() {
      const std::size_t size = number();
      return {std::exchange(at, at + size), size};
    }

    const char* at;
  };

  /// read(reader) must take one whole entry.
  template <class Read>
  void for_each_entry(const Read& read) const {
    const auto read_all = [&](std::string_view block) {
      for (Reader reader{block.data()}; reader.at != block.data() + block.size();) read(reader);
    };
    std::uint64_t offset = 0;
    for (const std::size_t size : stored_sizes_)
      read_all(file_.read_at(std::exchange(offset, offset + size), size));
    read_all(view_of(last_));
  }

 private:
  void store_block();

  std::size_t block_bytes_;
  File file_;
  std::vector<std::size_t> stored_sizes_;
  Text last_;
};

}  // namespace wordrec
