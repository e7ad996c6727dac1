#include <bzlib.h>
#include <fmt/format.h>
#include <isa-l/igzip_lib.h>
#include <lzma.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <array>
#include <new>

#include "input/bytes/byte_source.hpp"

namespace wordrec {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view gzip_magic = "\x1F\x8B";
constexpr std::string_view xz_magic =
    "\xFD"
    "7zXZ\0"sv;
constexpr std::string_view zstd_magic = "\x28\xB5\x2F\xFD";
/// Follows the first byte of a skippable frame, with which pzstd starts its files.
constexpr std::string_view zstd_skippable = "\x2A\x4D\x18";

/// "BZh9" could be a word, so the mark of the first block, or of the end, must follow.
bool is_bzip2(std::string_view start) {
  if (start.size() < 5 || !start.starts_with("BZh") || start[3] < '1' || start[3] > '9') return false;
  const std::string_view mark = start.substr(4, 6);
  return "1AY&SY"sv.starts_with(mark) || "\x17\x72\x45\x38\x50\x90"sv.starts_with(mark);
}

bool may_start_with(std::string_view bytes, std::string_view magic) {
  return magic.starts_with(bytes.substr(0, magic.size()));
}

bool may_be_zstd(std::string_view start) {
  return may_start_with(start, zstd_magic) ||
         (start[0] >> 4 == 5 && may_start_with(start.substr(1), zstd_skippable));
}

/// Reads one archive after another. Zero bytes may pad them, as on tapes and in xz files.
class Decompressor : public Decoder {
 public:
  using Decoder::Decoder;

  std::size_t read(char* to, std::size_t size) final {
    size = std::min<std::size_t>(size, 1 << 30);  // Some libraries count in 32 bits.
    while (true) {
      if (between_archives_) {
        while (input().ahead().starts_with('\0')) input().take(1);
        if (input().ahead().empty()) {
          at_end_of_file();
          return 0;
        }
        if (!starts_archive(input().ahead(10).substr(0, 10))) followed_by_other_bytes();
        start();
      }
      const std::string_view packed = input().ahead();
      const Step step = advance(packed, to, size);
      input().take(step.taken);
      between_archives_ = step.ended;
      if (step.ended) after_archive();
      if (step.written > 0) return step.written;
      if (packed.empty() && !step.ended) truncated();
    }
  }

 protected:
  struct Step {
    std::size_t taken, written;
    bool ended;
  };
  /// Whether these bytes, which the end of the file may have cut short, are the start of an archive.
  [[nodiscard]] virtual bool starts_archive(std::string_view bytes) const = 0;
  virtual void start() = 0;
  virtual void after_archive() {}
  virtual void at_end_of_file() {}
  virtual Step advance(std::string_view packed, char* to, std::size_t size) = 0;

 private:
  bool between_archives_ = true;
};

class Gzip final : public Decompressor {
 public:
  Gzip(std::unique_ptr<Lookahead> input, const std::string& name, Warn warn)
      : Decompressor(std::move(input), name, "gzip"), warn_(std::move(warn)) {}

 private:
  [[nodiscard]] bool starts_archive(std::string_view bytes) const override {
    return may_start_with(bytes, gzip_magic);
  }

  /// RAZF, from old versions of SAMtools, ends in an index: a big-endian count of 4-byte entries, an 8-byte
  /// entry for each 2^17 of them and one more, the entries, and the unpacked and packed sizes.
  void after_archive() override {
    lacks_end_block_ = is_bgzf_ && state_.total_out > 0;
    if (!is_razf_ || input().ahead().empty() || starts_archive(input().ahead(2))) return;
    std::uint64_t entries = 0;
    for (const char byte : input().ahead(4).substr(0, 4))
      entries = entries << 8 | static_cast<unsigned char>(byte);
    std::uint64_t left = 4 + 8 * ((entries >> 17) + 1) + 4 * entries + 16;
    // Each entry stands for 32 KiB of text, which takes at least 32 bytes.
    if (entries > input().offset()) followed_by_other_bytes();
    while (left > 0 && !input().ahead().empty()) {
      const std::size_t count = std::min<std::uint64_t>(left, input().ahead().size());
      input().take(count);
      left -= count;
    }
    if (left > 0 && warn_)
      warn_(fmt::format("{}: the RAZF index is cut short, but the text before it is whole", place()));
  }

  void at_end_of_file() override {
    if (std::exchange(lacks_end_block_, false) && warn_)
      warn_(
          fmt::format("{}: this BGZF file lacks its end block, so it may have been cut short; check its "
                      "size, or copy it again",
                      place()));
  }

  void point_at(std::string_view packed) {
    state_.next_in = reinterpret_cast<std::uint8_t*>(const_cast<char*>(packed.data()));
    state_.avail_in = static_cast<std::uint32_t>(packed.size());
  }

  // isal_inflate would read the header too, but it forgets the part before a break in the input.
  void start() override {
    // The first subfield of the extra field tells the two dialects.
    const std::string_view first = input().ahead(16);
    const std::string_view subfield = first.size() >= 16 && (first[3] & 4) != 0 ? first.substr(12, 4) : "";
    is_bgzf_ = subfield == "BC\2\0"sv;
    is_razf_ = subfield == "RAZF";
    for (std::size_t wanted = 1024;; wanted *= 4) {
      const std::string_view packed = input().ahead(wanted);
      isal_inflate_init(&state_);
      isal_gzip_header header{};
      isal_gzip_header_init(&header);
      point_at(packed);
      const int status = isal_read_gzip_header(&state_, &header);
      if (status == ISAL_END_INPUT && packed.size() >= wanted && wanted < 1 << 20) continue;
      input().take(packed.size() - state_.avail_in);
      if (status == ISAL_END_INPUT) truncated();
      if (status != ISAL_DECOMP_OK) corrupt("bad header");
      state_.crc_flag = ISAL_GZIP_NO_HDR_VER;
      return;
    }
  }

  Step advance(std::string_view packed, char* to, std::size_t size) override {
    point_at(packed);
    state_.next_out = reinterpret_cast<std::uint8_t*>(to);
    state_.avail_out = static_cast<std::uint32_t>(size);
    const int status = isal_inflate(&state_);
    const std::size_t taken = packed.size() - state_.avail_in;
    if (status != ISAL_DECOMP_OK) {
      input().take(std::min(taken, packed.size()));
      corrupt(status == ISAL_INCORRECT_CHECKSUM ? "wrong CRC checksum or length" : "invalid block");
    }
    return {taken, size - state_.avail_out, state_.block_state == ISAL_BLOCK_FINISH};
  }

  inflate_state state_{};
  Warn warn_;
  bool is_bgzf_ = false, is_razf_ = false, lacks_end_block_ = false;
};

class Xz final : public Decompressor {
 public:
  using Decompressor::Decompressor;
  ~Xz() override { lzma_end(&stream_); }

 private:
  [[nodiscard]] bool starts_archive(std::string_view bytes) const override {
    return may_start_with(bytes, xz_magic);
  }

  void start() override {
    if (lzma_stream_decoder(&stream_, UINT64_MAX, 0) != LZMA_OK) throw std::bad_alloc();
  }

  Step advance(std::string_view packed, char* to, std::size_t size) override {
    stream_.next_in = reinterpret_cast<const std::uint8_t*>(packed.data());
    stream_.avail_in = packed.size();
    stream_.next_out = reinterpret_cast<std::uint8_t*>(to);
    stream_.avail_out = size;
    const lzma_ret status = lzma_code(&stream_, LZMA_RUN);
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (status != LZMA_OK && status != LZMA_STREAM_END && status != LZMA_BUF_ERROR) {
      input().take(packed.size() - stream_.avail_in);
      corrupt("invalid block or wrong checksum");
    }
    return {packed.size() - stream_.avail_in, size - stream_.avail_out, status == LZMA_STREAM_END};
  }

  lzma_stream stream_{};
};

class Bzip2 final : public Decompressor {
 public:
  using Decompressor::Decompressor;
  ~Bzip2() override { BZ2_bzDecompressEnd(&stream_); }

 private:
  [[nodiscard]] bool starts_archive(std::string_view bytes) const override {
    return may_start_with(bytes, "BZh");
  }

  void start() override {
    BZ2_bzDecompressEnd(&stream_);
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }

  Step advance(std::string_view packed, char* to, std::size_t size) override {
    stream_.next_in = const_cast<char*>(packed.data());
    stream_.avail_in = static_cast<unsigned>(packed.size());
    stream_.next_out = to;
    stream_.avail_out = static_cast<unsigned>(size);
    const int status = BZ2_bzDecompress(&stream_);
    if (status == BZ_MEM_ERROR) throw std::bad_alloc();
    if (status != BZ_OK && status != BZ_STREAM_END) {
      input().take(packed.size() - stream_.avail_in);
      corrupt("invalid block or wrong checksum");
    }
    return {packed.size() - stream_.avail_in, size - stream_.avail_out, status == BZ_STREAM_END};
  }

  bz_stream stream_{};
};

class Zstd final : public Decompressor {
 public:
  using Decompressor::Decompressor;
  ~Zstd() override { ZSTD_freeDCtx(context_); }

 private:
  [[nodiscard]] bool starts_archive(std::string_view bytes) const override { return may_be_zstd(bytes); }

  void start() override {
    if (context_ == nullptr) throw std::bad_alloc();
    // Genomes are often packed with --long, which the default limit refuses.
    ZSTD_DCtx_setParameter(context_, ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }

  Step advance(std::string_view packed, char* to, std::size_t size) override {
    ZSTD_inBuffer in{packed.data(), packed.size(), 0};
    ZSTD_outBuffer out{to, size, 0};
    const std::size_t status = ZSTD_decompressStream(context_, &out, &in);
    if (ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (ZSTD_isError(status) != 0) corrupt(ZSTD_getErrorName(status));
    return {in.pos, out.pos, status == 0};
  }

  ZSTD_DCtx* context_ = ZSTD_createDCtx();
};

}  // namespace

std::unique_ptr<ByteSource> try_decompressing(std::unique_ptr<Lookahead>& input, const std::string& name,
                                              const Warn& warn) {
  const std::string_view start = input->ahead(10);
  if (start.starts_with(gzip_magic)) return std::make_unique<Gzip>(std::move(input), name, warn);
  if (start.starts_with(xz_magic)) return std::make_unique<Xz>(std::move(input), name, "xz");
  if (is_bzip2(start)) return std::make_unique<Bzip2>(std::move(input), name, "bzip2");
  if (start.size() >= 4 && may_be_zstd(start)) return std::make_unique<Zstd>(std::move(input), name, "zstd");
  return nullptr;
}

std::optional<std::string> other_archive(std::string_view start) {
  struct Archive {
    std::string_view magic, format, command;
  };
  constexpr std::array<Archive, 6> archives{{{"\x04\x22\x4D\x18", "lz4", "lz4 -dc"},
                                             {"\x02\x21\x4C\x18", "lz4", "lz4 -dc"},
                                             {"\x5D\0\0"sv, "lzma", "xz -dc"},
                                             {"LZIP\1", "lzip", "lzip -dc"},
                                             {"\x1F\x9D", "compress (.Z)", "gzip -dc"},
                                             {"7z\xBC\xAF\x27\x1C", "7-Zip", "7z e -so"}}};
  // This is UTF-32 text that starts with ']'. In lzma, bytes 5 to 7 are all ones, or a size.
  if (start.size() >= 8 && start.starts_with("]\0\0\0"sv) && start.substr(5, 3) == "\0\0\0"sv)
    return std::nullopt;
  for (const Archive& archive : archives) {
    if (!start.starts_with(archive.magic)) continue;
    return fmt::format("this file is packed with {}, which wordrec does not read; unpack it with '{}'",
                       archive.format, archive.command);
  }
  return std::nullopt;
}

}  // namespace wordrec
