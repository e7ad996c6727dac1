#include "output/compress.hpp"

#include <bzlib.h>
#include <libdeflate.h>
#include <lzma.h>
#include <zstd.h>

#include <memory>
#include <new>

namespace wordrec {
namespace {

// Each returns the archive's size, or 0 if it ran out of memory. Levels are low: rows come at hundreds of
// MB/s.

std::size_t pack_gzip(std::string_view bytes, std::string& archive) {
  thread_local const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
      libdeflate_alloc_compressor(2), libdeflate_free_compressor);
  return compressor ? libdeflate_gzip_compress(compressor.get(), bytes.data(), bytes.size(), archive.data(),
                                               archive.size())
                    : 0;
}

std::size_t pack_zstd(std::string_view bytes, std::string& archive) {
  thread_local const std::unique_ptr<ZSTD_CCtx, std::size_t (*)(ZSTD_CCtx*)> context(ZSTD_createCCtx(),
                                                                                     ZSTD_freeCCtx);
  if (!context) return 0;
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_checksumFlag, 1);
  const std::size_t size =
      ZSTD_compress2(context.get(), archive.data(), archive.size(), bytes.data(), bytes.size());
  return ZSTD_isError(size) != 0 ? 0 : size;
}

std::size_t pack_xz(std::string_view bytes, std::string& archive) {
  std::size_t size = 0;
  const lzma_ret status = lzma_easy_buffer_encode(
      1, LZMA_CHECK_CRC64, nullptr, reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(),
      reinterpret_cast<std::uint8_t*>(archive.data()), &size, archive.size());
  return status == LZMA_OK ? size : 0;
}

std::size_t pack_bzip2(std::string_view bytes, std::string& archive) {
  auto size = static_cast<unsigned>(archive.size());
  const int status =
      BZ2_bzBuffToBuffCompress(archive.data(), &size, const_cast<char*>(bytes.empty() ? "" : bytes.data()),
                               static_cast<unsigned>(bytes.size()), 3, 0, 0);
  return status == BZ_OK ? size : 0;
}

}  // namespace

Compression compression_of(std::string_view path) {
  if (path.ends_with(".gz")) return Compression::gzip;
  if (path.ends_with(".zst")) return Compression::zstd;
  if (path.ends_with(".xz")) return Compression::xz;
  return path.ends_with(".bz2") ? Compression::bzip2 : Compression::none;
}

std::string compress(Compression compression, std::string_view bytes) {
  if (compression == Compression::none) return std::string(bytes);
  // More than the worst case of each library, of which bzip2's is the largest: 1% and 600 bytes.
  std::string archive(bytes.size() + bytes.size() / 32 + 4096, '\0');
  const auto pack = compression == Compression::gzip   ? pack_gzip
                    : compression == Compression::zstd ? pack_zstd
                    : compression == Compression::xz   ? pack_xz
                                                       : pack_bzip2;
  archive.resize(pack(bytes, archive));
  if (archive.empty()) throw std::bad_alloc();
  return archive;
}

}  // namespace wordrec
