#pragma once

#include <optional>

#include "input/bytes/byte_source.hpp"

namespace wordrec {

/// Reads a file of one of our own formats, which may be compressed, a line at a time.
class LineReader {
 public:
  LineReader(std::unique_ptr<ByteSource> source, std::string name)
      : name_(std::move(name)), input_(std::move(source)) {}
  explicit LineReader(const std::string& path) : LineReader(open_decoded({path}), shown_name(path)) {}

  /// With its LF, unless the file ends without one. It lasts until the next call. @throws InputError
  [[nodiscard]] std::optional<std::string_view> next() {
    for (std::size_t searched = 0;;) {
      // One byte more than was searched: to wait for more would stall a dialogue.
      const std::string_view text = input_.ahead(searched + 1);
      if (text.empty()) return std::nullopt;
      const std::size_t end = text.find('\n', searched);
      if (end != std::string_view::npos || text.size() == searched) {
        const std::string_view line = end == std::string_view::npos ? text : text.substr(0, end + 1);
        input_.take(line.size());
        ++line_;
        return line;
      }
      searched = text.size();
      if (searched > most_line_bytes)
        fail("the next line has over 256 MiB, which is past the limit; check that this is the right file");
    }
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Names the last line read.
  [[noreturn]] void fail(const std::string& what) const {
    throw InputError(name_ + ":" + std::to_string(line_) + ": " + what);
  }

 private:
  static constexpr std::size_t most_line_bytes = 256 << 20;

  std::string name_;
  Lookahead input_;
  std::uint64_t line_ = 0;
};

}  // namespace wordrec
