#include "input/bytes/chunk_cutter.hpp"

#include <zstd.h>

#include <optional>

namespace wordrec {
namespace {

using namespace std::string_view_literals;

/// Appends until the text has at least `size` bytes. False if the source has ended, or failed.
bool fill(Chunk& chunk, ByteSource& source, std::size_t size) {
  std::size_t filled = chunk.text.size();
  chunk.text.resize(size + 8);
  try {
    for (std::size_t got = 1; filled < size && got > 0; filled += got)
      got = source.read(chunk.text.data() + filled, size + 8 - filled);
  } catch (const InputError&) {
    chunk.error = std::current_exception();
  }
  chunk.text.resize(filled);
  return filled >= size;
}

/// A stretch of a file, which other threads may be reading too.
std::unique_ptr<ByteSource> stretch_of(const File& file, std::uint64_t begin, std::uint64_t end) {
  const auto read = [&file, end](char* to, std::size_t size, std::uint64_t offset) {
    return file.read_at(offset, to, std::min<std::uint64_t>(size, end - offset));
  };
  return verbatim_source(read, begin);
}

class StreamCutter final : public ChunkCutter {
 public:
  StreamCutter(std::unique_ptr<ByteSource> source, std::size_t chunk_bytes)
      : source_(std::move(source)), chunk_bytes_(chunk_bytes) {}

  std::function<void()> cut(Chunk& chunk) override {
    if (ended_) return nullptr;
    ended_ = !fill(chunk, *source_, chunk_bytes_);
    chunk.used = source_->used();
    return [] {};
  }

 private:
  std::unique_ptr<ByteSource> source_;
  std::size_t chunk_bytes_;
  bool ended_ = false;
};

class StretchCutter final : public ChunkCutter {
 public:
  StretchCutter(File file, std::uint64_t start, std::size_t chunk_bytes)
      : file_(std::move(file)), offset_(start), chunk_bytes_(chunk_bytes) {}

  std::function<void()> cut(Chunk& chunk) override {
    // The last stretch is read in order, and on to the end, in case the file has grown.
    if (!rest_ && offset_ + chunk_bytes_ > size_) {
      rest_.emplace(stretch_of(file_, offset_, UINT64_MAX), chunk_bytes_);
    }
    if (rest_) return rest_->cut(chunk);
    chunk.used = offset_ += chunk_bytes_;
    return [this, &chunk] {
      chunk.text.resize(chunk_bytes_);
      try {
        if (file_.read_at(chunk.used - chunk_bytes_, chunk.text.data(), chunk_bytes_) < chunk_bytes_)
          throw InputError(file_.name() +
                           ": the file shrank while it was read; run again when it is complete");
      } catch (const InputError&) {
        chunk.text.resize(0);
        chunk.error = std::current_exception();
      }
    };
  }

 private:
  File file_;
  std::uint64_t size_ = static_cast<std::uint64_t>(file_.status().st_size);
  std::uint64_t offset_;
  std::size_t chunk_bytes_;
  std::optional<StreamCutter> rest_;
};

/// One archive of several that are joined.
struct Member {
  std::uint64_t packed, unpacked;
};

std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (std::size_t i = bytes.size(); i-- > 0;) value = value << 8 | static_cast<unsigned char>(bytes[i]);
  return value;
}

/// The header of a BGZF block gives its size (SAM specification, section 4.1). It holds at most 64 KiB.
std::optional<Member> bgzf_member(const File& file, std::uint64_t offset) {
  const std::string header = file.read_at(offset, 18);
  if (header.size() < 18 || !header.starts_with("\x1F\x8B\x08\x04") || header.substr(12, 4) != "BC\2\0"sv)
    return std::nullopt;
  return Member{little_endian(header.substr(16)) + 1, 64 << 10};
}

/// A zstd frame has a header, blocks that each give their size, and perhaps a checksum (RFC 8878,
/// section 3.1).
std::optional<Member> zstd_member(const File& file, std::uint64_t offset) {
  constexpr std::uint64_t most_unpacked = 32 << 20;
  const std::string header = file.read_at(offset, 18);
  if (header.size() < 8) return std::nullopt;
  const std::uint64_t magic = little_endian(header.substr(0, 4));
  if ((magic & ZSTD_MAGIC_SKIPPABLE_MASK) == ZSTD_MAGIC_SKIPPABLE_START)
    return Member{8 + little_endian(header.substr(4, 4)), 0};
  if (magic != ZSTD_MAGICNUMBER) return std::nullopt;
  const auto flags = static_cast<unsigned char>(header[4]);
  const unsigned is_single_segment = flags >> 5 & 1;
  const unsigned size_bytes = flags >> 6 == 0 ? is_single_segment : 1U << (flags >> 6);
  Member member{6 - is_single_segment + (1U << (flags & 3) >> 1) + size_bytes, 0};
  for (std::uint64_t block = 0; block % 2 == 0; member.unpacked += ZSTD_BLOCKSIZE_MAX) {
    const std::string bytes = file.read_at(offset + member.packed, 3);
    if (bytes.size() < 3 || member.unpacked > most_unpacked) return std::nullopt;
    block = little_endian(bytes);
    const bool is_one_byte_repeated = (block >> 1 & 3) == 1;
    member.packed += 3 + (is_one_byte_repeated ? 1 : block >> 3);
  }
  member.packed += flags & 4;
  return member;
}

/// Reads only the sizes of the members. The ordinary decoders do the rest, so that their checks all apply.
class MemberCutter final : public ChunkCutter {
 public:
  using Measure = std::optional<Member> (*)(const File&, std::uint64_t);

  MemberCutter(File file, Measure measure, std::size_t chunk_bytes, Warn warn)
      : file_(std::move(file)),
        measure_(measure),
        chunk_bytes_(chunk_bytes),
        warn_(std::move(warn)),
        next_(measure_(file_, 0)) {}

  std::function<void()> cut(Chunk& chunk) override {
    const std::uint64_t begin = offset_;
    std::uint64_t unpacked = 0;
    // The last member that can be measured stays behind. One decoder then sees it and all that follows it,
    // and so knows how the file ends.
    while (!rest_ && unpacked < chunk_bytes_ && next_) {
      const Member member = *next_;
      next_ = measure_(file_, offset_ + member.packed);
      if (!next_) break;
      offset_ += member.packed;
      unpacked += member.unpacked;
    }
    if (offset_ == begin) {
      if (!rest_) rest_.emplace(decoder(begin, UINT64_MAX, warn_), chunk_bytes_);
      return rest_->cut(chunk);
    }
    chunk.used = offset_;
    return [this, &chunk, begin, unpacked] {
      std::unique_ptr<ByteSource> source = decoder(begin, chunk.used, nullptr);
      if (fill(chunk, *source, unpacked + 1)) chunk.more = std::move(source);
    };
  }

 private:
  [[nodiscard]] std::unique_ptr<ByteSource> decoder(std::uint64_t begin, std::uint64_t end,
                                                    const Warn& warn) const {
    auto packed = std::make_unique<Lookahead>(stretch_of(file_, begin, end), begin);
    std::unique_ptr<ByteSource> source = try_decompressing(packed, file_.name(), warn);
    if (!source)
      throw InputError(file_.name() + ": the file changed while it was read; run again when it is complete");
    return source;
  }

  File file_;
  Measure measure_;
  std::size_t chunk_bytes_;
  Warn warn_;
  std::uint64_t offset_ = 0;
  std::optional<Member> next_;  ///< The one at `offset_`.
  std::optional<StreamCutter> rest_;
};

}  // namespace

std::unique_ptr<ChunkCutter> stream_cutter(std::unique_ptr<ByteSource> source, std::size_t chunk_bytes) {
  return std::make_unique<StreamCutter>(std::move(source), chunk_bytes);
}

std::unique_ptr<ChunkCutter> chunk_cutter(const Input& input, std::unique_ptr<ByteSource> source,
                                          std::uint64_t start, std::size_t chunk_bytes, const Warn& warn) {
  if (source->is_verbatim()) return std::make_unique<StretchCutter>(open_file(input), start, chunk_bytes);
  if (source->packing() != "gzip" && source->packing() != "zstd")
    return stream_cutter(std::move(source), chunk_bytes);
  return std::make_unique<MemberCutter>(
      open_file(input), source->packing() == "gzip" ? bgzf_member : zstd_member, chunk_bytes, warn);
}

}  // namespace wordrec
