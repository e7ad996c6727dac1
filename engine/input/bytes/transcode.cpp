// UTF-16 and UTF-32 to UTF-8. iconv would need modules that a small container lacks, or a library of its own.

#include "input/bytes/byte_source.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

using namespace std::string_view_literals;

/// By the byte-order mark, or without one by where the zero bytes of ASCII text fall.
const char* utf16_or_32(std::string_view start, std::string_view name) {
  if (start.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (start.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (start.starts_with("\xFE\xFF")) return "UTF-16BE";
  // An array of small ids has its zero bytes in the same places.
  if (start.size() < 4 || name.ends_with(".bin")) return nullptr;
  std::string shape;
  for (const char byte : start.substr(0, 4))
    shape += byte == 0 ? '0' : byte >= '\t' && byte <= '~' ? 'x' : '?';
  if (shape == "x0x0") return "UTF-16LE";
  if (shape == "0x0x") return "UTF-16BE";
  if (shape == "x000") return "UTF-32LE";
  return shape == "000x" ? "UTF-32BE" : nullptr;
}

class Transcoder final : public Decoder {
 public:
  Transcoder(std::unique_ptr<Lookahead> input, const std::string& name, const char* encoding)
      : Decoder(std::move(input), name, encoding),
        unit_(std::string_view(encoding).starts_with("UTF-16") ? 2 : 4),
        is_big_endian_(std::string_view(encoding).ends_with("BE")) {}

  std::size_t read(char* to, std::size_t size) override {
    constexpr std::size_t longest_letter = 4;
    const std::string_view encoded = input().ahead(longest_letter);
    if (encoded.empty()) return 0;
    std::size_t taken = 0;
    std::size_t written = 0;
    for (std::string bytes; written + longest_letter <= size; bytes.clear()) {
      const auto [letter, length] = first_letter(encoded.substr(taken));
      if (length == 0 || letter == utf8::invalid) break;
      taken += length;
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
  [[nodiscard]] char32_t first_unit(std::string_view bytes) const {
    char32_t unit = 0;
    for (std::size_t at = 0; at < unit_; ++at)
      unit = unit << 8 | static_cast<unsigned char>(bytes[is_big_endian_ ? at : unit_ - 1 - at]);
    return unit;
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
};

}  // namespace

std::unique_ptr<ByteSource> try_transcoding(std::unique_ptr<Lookahead>& input, const std::string& name) {
  const char* encoding = utf16_or_32(input->ahead(4), name);
  return encoding == nullptr ? nullptr : std::make_unique<Transcoder>(std::move(input), name, encoding);
}

}  // namespace wordrec
