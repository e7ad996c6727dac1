#pragma once

// Cuts a file into chunks that can be loaded on any thread: stretches of an uncompressed file, or whole
// members of BGZF or frames of zstd. Anything else is decoded in order, and only then cut.

#include "input/bytes/byte_source.hpp"

namespace wordrec {

inline constexpr std::size_t usual_chunk_bytes = 512 << 10;

struct Chunk {
  Text text;
  /// What comes after the text: an error, or a source with more than a chunk should hold.
  std::exception_ptr error;
  std::unique_ptr<ByteSource> more;
  /// The file is used up to here once the text is.
  std::uint64_t used = 0;
};

class ChunkCutter {
 public:
  virtual ~ChunkCutter() = default;

  /// Starts the next chunk, and returns the part of the work that any thread can do. Nothing at the end.
  /// Neither step throws for bad input: the error travels in the chunk. Later chunks may still be cut, since
  /// the error can arise on another thread, so the reader must stop at the first.
  [[nodiscard]] virtual std::function<void()> cut(Chunk& chunk) = 0;
};

/// Reads any source in order.
[[nodiscard]] std::unique_ptr<ChunkCutter> stream_cutter(std::unique_ptr<ByteSource> source,
                                                         std::size_t chunk_bytes);

/// `source` is open_decoded(input, warn) of a regular file, from which nothing has been read. An uncompressed
/// file is read from `start`.
[[nodiscard]] std::unique_ptr<ChunkCutter> chunk_cutter(const Input& input,
                                                        std::unique_ptr<ByteSource> source,
                                                        std::uint64_t start, std::size_t chunk_bytes,
                                                        const Warn& warn);

}  // namespace wordrec
