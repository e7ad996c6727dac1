#include <fmt/format.h>
#include <iconv.h>

#include <cerrno>

#include "input/bytes/byte_source.hpp"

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
      : Decoder(std::move(input), name, encoding), converter_(iconv_open("UTF-8", encoding)) {
    if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
      throw InputError(
          fmt::format("{}: this system's iconv cannot read {}; convert the file to UTF-8", name, encoding));
    }
  }
  ~Transcoder() override { iconv_close(converter_); }

  std::size_t read(char* to, std::size_t size) override {
    const std::string_view encoded = input().ahead(4);
    if (encoded.empty()) return 0;
    char* from = const_cast<char*>(encoded.data());
    std::size_t unread = encoded.size();
    std::size_t room = size;
    iconv(converter_, &from, &unread, &to, &room);
    input().take(encoded.size() - unread);
    if (room < size) return size - room;
    if (errno == EINVAL) truncated();
    corrupt("an invalid character");
  }

 private:
  iconv_t converter_;
};

}  // namespace

std::unique_ptr<ByteSource> try_transcoding(std::unique_ptr<Lookahead>& input, const std::string& name) {
  const char* encoding = utf16_or_32(input->ahead(4), name);
  return encoding == nullptr ? nullptr : std::make_unique<Transcoder>(std::move(input), name, encoding);
}

}  // namespace wordrec
