#pragma once

#include <cassert>
#include <functional>
#include <memory>

#include "input/bytes/byte_source.hpp"
#include "kernel/simd/dispatch.hpp"

namespace wordrec {

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// The ASCII characters that pass a test.
[[nodiscard]] kernel::ByteSet byte_set(const std::function<bool(char)>& is_allowed);

/// Where text comes from.
struct Origin {
  std::string name;
  /// Reading began at this byte of the file, and lines are counted from there.
  std::uint64_t start = 0;
  /// Of the file, if `start` is not 0.
  std::string path = {};

  /// "file:line", with the true line. Slow if `start` is far in.
  [[nodiscard]] std::string place(std::uint64_t line) const;
};

/// Walks through text and counts its lines, which end in LF, CRLF or CR. A byte-order mark also starts a
/// line, as it does where two files were joined, but is not counted.
class Scanner {
 public:
  Scanner(std::unique_ptr<ByteSource> source, Origin origin)
      : input_(std::move(source)), origin_(std::move(origin)) {}

  /// For text in memory; see Lookahead.
  explicit Scanner(std::string_view text) : input_(text, 0) {}

  static constexpr int end_of_text = -1;
  [[nodiscard]] int peek() {
    const std::string_view text = input_.ahead();
    return text.empty() ? end_of_text : static_cast<unsigned char>(text[0]);
  }
  [[nodiscard]] std::string_view ahead(std::size_t wanted) { return input_.ahead(wanted); }
  /// @pre they are in view, and none ends a line.
  void take(std::size_t count) { input_.take(count); }

  /// The same for any bytes in view. Only LF ends a line among them.
  void take_lines(std::size_t count) {
    line_ += kernels_.count_byte(input_.ahead().data(), count, '\n');
    input_.take(count);
  }

  /// Appends up to `most` bytes to `out` while they are allowed, and returns how many. A allowed LF is passed
  /// over.
  std::size_t copy(const kernel::ByteSet& allowed, std::size_t most, Text& out) {
    for (std::size_t kept = 0;;) {
      const std::string_view text = input_.ahead().substr(0, most - kept);
      const std::size_t size = out.size();
      out.resize(size + text.size());
      if (text.empty()) return kept;
      const kernel::Copied copied =
          kernels_.copy_allowed(text.data(), text.size(), allowed, out.data() + size);
      out.resize(size + copied.kept);
      input_.take(copied.taken);
      line_ += copied.taken - copied.kept;
      kept += copied.kept;
      if (copied.taken < text.size()) return kept;
    }
  }

  /// Passes a line end, if one comes next.
  bool take_line_end() {
    const int next = peek();
    if (next != '\n') return (next == '\r' || next == 0xEF || next == 0x1A) && take_rare_line_end();
    input_.take(1);
    ++line_;
    return true;
  }
  /// Appends the rest of the line to `out`, whatever its bytes, and passes its end.
  /// @throws InputError past 2 GiB, where a file has more likely lost its line ends.
  void copy_line(Text& out);
  /// The same at any length. A byte-order mark ends the line only if `marks_end_it`, or if it comes first.
  void copy_long_line(Text& out, bool marks_end_it);
  void skip_line();

  [[nodiscard]] bool at_line_start() const {
    return input_.offset() == line_start_ || input_.behind().ends_with('\n');
  }
  /// Whether the line that has just ended is `text`. @pre text is not empty
  [[nodiscard]] bool follows_line(std::string_view text) const {
    assert(!text.empty());
    std::string_view before = input_.behind();
    if (before.ends_with('\n')) before.remove_suffix(1);
    if (before.ends_with('\r')) before.remove_suffix(1);
    if (before.size() <= text.size() || before.back() != text.back() || !before.ends_with(text)) return false;
    const char edge = before[before.size() - text.size() - 1];
    return edge == '\n' || edge == '\r';
  }

  /// The present line, up to here or from here, as far as a few hundred bytes.
  [[nodiscard]] std::string_view line_so_far() const;
  [[nodiscard]] std::string_view rest_of_line();

  [[nodiscard]] std::uint64_t line() const { return line_; }
  [[nodiscard]] std::uint64_t offset() const { return origin_.start + input_.offset(); }
  [[nodiscard]] const Origin& origin() const { return origin_; }
  [[nodiscard]] const ByteSource& source() const { return input_; }
  /// Moves on by so many bytes and lines, to the start of a record; see Lookahead::jump_to.
  void jump(std::uint64_t bytes, std::uint64_t lines) {
    input_.jump_to(input_.offset() + bytes);
    line_ += lines;
    line_start_ = input_.offset();
  }

  /// A corrupt archive yields nonsense before its checksum fails. This reads on, for the true cause.
  void look_for_corruption();

 private:
  bool take_rare_line_end();

  const kernel::Kernels& kernels_ = kernel::active();
  Lookahead input_;
  Origin origin_;
  std::uint64_t line_ = 1;
  std::uint64_t line_start_ = 0;  ///< Of the last line that did not start after an LF.
  Text skipped_;
};

}  // namespace wordrec
