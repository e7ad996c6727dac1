#include <bzlib.h>
#include <isa-l/igzip_lib.h>
#include <lzma.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <new>

#include "io/source.hpp"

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

/// Reads one archive after another. Zero bytes may pad them, as on tapes and in xz files.
class Decompressor : public Decoder {
 public:
  using Decoder::Decoder;

  std::size_t read(char* to, std::size_t size) final {
    size = std::min<std::size_t>(size, 1 << 30);  // Some libraries count in 32 bits.
    while (true) {
      if (between_archives_) {
        while (input().ahead().starts_with('\0')) input().take(1);
        if (input().ahead().empty()) return 0;
        start();
      }
      const std::string_view packed = input().ahead();
      const Step step = advance(packed, to, size);
      input().take(step.taken);
      between_archives_ = step.ended;
      if (step.written > 0) return step.written;
      if (packed.empty() && !step.ended) truncated();
    }
  }

 protected:
  struct Step {
    std::size_t taken, written;
    bool ended;
  };
  virtual void start() = 0;
  virtual Step advance(std::string_view packed, char* to, std::size_t size) = 0;

 private:
  bool between_archives_ = true;
};

class Gzip final : public Decompressor {
 public:
  using Decompressor::Decompressor;

 private:
  void point_at(std::string_view packed) {
    state_.next_in = reinterpret_cast<std::uint8_t*>(const_cast<char*>(packed.data()));
    state_.avail_in = static_cast<std::uint32_t>(packed.size());
  }

  // isal_inflate would read the header too, but it forgets the part before a break in the input.
  void start() override {
    const std::string_view magic = input().ahead(gzip_magic.size()).substr(0, gzip_magic.size());
    if (!gzip_magic.starts_with(magic)) corrupt("other bytes follow its end");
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
};

class Xz final : public Decompressor {
 public:
  using Decompressor::Decompressor;
  ~Xz() override { lzma_end(&stream_); }

 private:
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
      corrupt(status == LZMA_FORMAT_ERROR ? "other bytes follow its end" : "invalid block or wrong checksum");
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
      corrupt(status == BZ_DATA_ERROR_MAGIC ? "other bytes follow its end"
                                            : "invalid block or wrong checksum");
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

std::unique_ptr<Source> try_decompressing(std::unique_ptr<Lookahead>& input, const std::string& name) {
  const std::string_view start = input->ahead(10);
  if (start.starts_with(gzip_magic)) return std::make_unique<Gzip>(std::move(input), name, "gzip");
  if (start.starts_with(xz_magic)) return std::make_unique<Xz>(std::move(input), name, "xz");
  if (is_bzip2(start)) return std::make_unique<Bzip2>(std::move(input), name, "bzip2");
  if (start.starts_with(zstd_magic) ||
      (start.size() >= 4 && start[0] >> 4 == 5 && start.substr(1, 3) == zstd_skippable)) {
    return std::make_unique<Zstd>(std::move(input), name, "zstd");
  }
  return nullptr;
}

}  // namespace wordrec
