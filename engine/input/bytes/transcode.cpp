// UTF-16 and UTF-32 to UTF-8. iconv would need modules that a small container lacks, or a library of its own.

#include <algorithm>

#include "input/bytes/byte_source.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

using namespace std::string_view_literals;

char32_t unit_at(std::string_view bytes, std::size_t width, bool is_big_endian) {
  char32_t unit = 0;
  for (std::size_t at = 0; at < width; ++at)
    unit = unit << 8 | static_cast<unsigned char>(bytes[is_big_endian ? at : width - 1 - at]);
  return unit;
}

bool is_control(char32_t letter) {
  return letter < ' ' && letter != '\t' && letter != '\n' && letter != '\r' && letter != '\f' &&
         letter != 0x1A;
}

/// Tells text from an array of ids: it has no control characters, and has lines or is mostly ASCII.
bool looks_like_text(std::string_view bytes, std::size_t width, bool is_big_endian) {
  std::size_t ascii = 0;
  bool has_lines = false;
  for (std::size_t at = 0; at + width <= bytes.size(); at += width) {
    const char32_t unit = unit_at(bytes.substr(at), width, is_big_endian);
    if (is_control(unit) || unit > 0x10FFFF) return false;
    ascii += unit < 0x80 ? 1 : 0;
    has_lines |= unit == '\n' || unit == '\r';
  }
  return has_lines || 10 * ascii >= 9 * (bytes.size() / width);
}

/// By the byte-order mark, or without one by where the zero bytes of ASCII text fall.
const char* utf16_or_32(Lookahead& input, std::string_view name) {
  const std::string_view start = input.ahead(4);
  if (start.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (start.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (start.starts_with("\xFE\xFF")) return "UTF-16BE";
  // An array of small ids has its zero bytes in the same places.
  if (start.size() < 4 || name.ends_with(".bin")) return nullptr;
  std::string shape;
  for (const char byte : start.substr(0, 4))
    shape += byte == 0 ? '0' : byte >= '\t' && byte <= '~' ? 'x' : '?';
  const bool is_narrow = shape == "x0x0" || shape == "0x0x";
  const bool is_big_endian = shape[0] == '0';
  if (!is_narrow && shape != "x000" && shape != "000x") return nullptr;
  if (!looks_like_text(input.ahead(1024).substr(0, 1024), is_narrow ? 2 : 4, is_big_endian)) return nullptr;
  if (is_narrow) return is_big_endian ? "UTF-16BE" : "UTF-16LE";
  return is_big_endian ? "UTF-32BE" : "UTF-32LE";
}

/// Read as UTF-16, UTF-8 looks like Chinese. `rest` starts at the first such letter.
bool starts_like_utf8(std::string_view rest) {
  if (rest.starts_with("\xEF\xBB\xBF")) return true;
  // Another file of UTF-16 may follow it.
  const std::string_view text = rest.substr(0, rest.find_first_of("\xFE\xFF\0"sv));
  const std::string_view lines = text.substr(0, text.rfind('\n') + 1);
  if (lines.size() < 3 || !utf8::is_valid(lines) ||
      std::ranges::any_of(text, [](unsigned char c) { return is_control(c); }))
    return false;
  // In Gurmukhi and Gujarati, every other byte is that of a line end.
  if (2 * static_cast<std::size_t>(std::ranges::count(lines, '\n')) + 1 >= text.size()) return false;
  const bool ends_file = text.size() == rest.size() || rest[text.size()] != '\0';
  return text.size() >= 32 || (ends_file && (text.ends_with('\n') || text[0] == '>' || text[0] == '@'));
}

class Transcoder final : public Decoder {
 public:
  Transcoder(std::unique_ptr<Lookahead> input, const std::string& name, const char* encoding)
      : Decoder(std::move(input), name, encoding),
        unit_(std::string_view(encoding).starts_with("UTF-16") ? 2 : 4),
        is_big_endian_(std::string_view(encoding).ends_with("BE")) {}

  std::size_t read(char* to, std::size_t size) override {
    constexpr std::size_t longest_letter = 4;
    if (input().ahead(longest_letter).empty()) return 0;
    look_for_other_encoding();
    const std::string_view encoded = input().ahead();
    std::size_t taken = 0;
    std::size_t written = 0;
    for (std::string bytes; written + longest_letter <= size; bytes.clear()) {
      const auto [letter, length] = first_letter(encoded.substr(taken));
      if (length == 0 || letter == utf8::invalid) break;
      if (taken > 0 && letter >= 0x80 && may_change_encoding(letter, encoded.substr(taken))) break;
      taken += length;
      follows_ascii_ = letter < 0x80;
      if (letter < 0x80) {
        to[written++] = static_cast<char>(letter);
      } else {
        utf8::append(bytes, letter);
        written += bytes.copy(to + written, bytes.size());
      }
    }
    input().take(taken);
    if (written > 0) return written;
    if (first_letter(encoded).second == 0) truncated();
    corrupt("an invalid character");
  }

 private:
  /// A byte-order mark and a line end, as they read in the other byte order. Neither is a character.
  static constexpr char32_t swapped_mark = 0xFFFE, swapped_line_end = 0x0A00;

  [[nodiscard]] char32_t first_unit(std::string_view bytes) const {
    return unit_at(bytes, unit_, is_big_endian_);
  }

  /// A quick test for a letter past ASCII, with which `rest` starts.
  [[nodiscard]] bool may_change_encoding(char32_t letter, std::string_view rest) const {
    return letter == swapped_mark || letter == swapped_line_end ||
           (follows_ascii_ && unit_ == 2 && rest.substr(0, 3).find('\0') == std::string_view::npos);
  }

  /// Where files were joined, the byte order may change. Any other change is refused.
  void look_for_other_encoding() {
    const std::string_view next = input().ahead();
    if (next.size() < unit_ || first_unit(next) < 0x80) return;
    if (unit_at(next, unit_, !is_big_endian_) == 0xFEFF) {
      is_big_endian_ = !is_big_endian_;
      return;
    }
    constexpr std::size_t sample = 4096;
    if (first_unit(next) == swapped_line_end ||
        (follows_ascii_ && starts_like_utf8(input().ahead(sample).substr(0, sample)))) {
      throw InputError(place() +
                       ": the encoding changes here, as where files were joined; name the files one by one, "
                       "or convert each to UTF-8 first");
    }
  }

  /// The code point or `invalid`, and its bytes, which are 0 if the text ends within it.
  [[nodiscard]] std::pair<char32_t, std::size_t> first_letter(std::string_view bytes) const {
    constexpr char32_t high_surrogates = 0xD800, low_surrogates = 0xDC00, each = 0x400;
    if (bytes.size() < unit_) return {0, 0};
    const char32_t first = first_unit(bytes);
    if (first - high_surrogates >= 2 * each) return {first <= 0x10FFFF ? first : utf8::invalid, unit_};
    if (unit_ == 4 || first >= low_surrogates) return {utf8::invalid, unit_};
    if (bytes.size() < 4) return {0, 0};
    const char32_t low = first_unit(bytes.substr(2)) - low_surrogates;
    return {low < each ? 0x10000 + (first - high_surrogates) * each + low : utf8::invalid, 4};
  }

  std::size_t unit_;
  bool is_big_endian_;
  bool follows_ascii_ = false;
};

}  // namespace

std::unique_ptr<ByteSource> try_transcoding(std::unique_ptr<Lookahead>& input, const std::string& name) {
  const char* encoding = utf16_or_32(*input, name);
  return encoding == nullptr ? nullptr : std::make_unique<Transcoder>(std::move(input), name, encoding);
}

}  // namespace wordrec
