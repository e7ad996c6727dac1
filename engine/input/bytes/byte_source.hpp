#pragma once

#include <cassert>
#include <memory>
#include <optional>

#include "support/memory/buffer.hpp"
#include "support/system/file.hpp"
#include "wordrec/batch.hpp"

namespace wordrec {

/// The fuzzer gets small buffers, so that its small inputs cross their ends.
#if defined(WORDREC_FUZZING)
inline constexpr bool fuzzing = true;
#else
inline constexpr bool fuzzing = false;
#endif

/// A file that is cut short or garbled.
class DamageError : public InputError {
 public:
  using InputError::InputError;
};

/// A stream of bytes.
class ByteSource {
 public:
  virtual ~ByteSource() = default;
  /// Returns 0 only at the end. @pre size >= 8 @throws InputError
  virtual std::size_t read(char* to, std::size_t size) = 0;
  /// How many bytes of the file underneath have been used.
  [[nodiscard]] virtual std::uint64_t used() const = 0;
  /// Whether these are the file's own bytes, so that an offset here is an offset there.
  [[nodiscard]] virtual bool is_verbatim() const = 0;
  /// If these are the file's bytes with just one layer undone, its format, such as "gzip".
  [[nodiscard]] virtual std::string_view packing() const { return {}; }
};

/// The bytes of a file, or of a caller, as they are. read(to, size, offset) returns how many it gave.
using ReadBytes = std::function<std::size_t(char* to, std::size_t size, std::uint64_t offset)>;
[[nodiscard]] std::unique_ptr<ByteSource> verbatim_source(ReadBytes read, std::uint64_t offset = 0);
/// A file as it is, from its present position, which is `offset`.
[[nodiscard]] std::unique_ptr<ByteSource> raw_source(File file, std::uint64_t offset = 0);

[[nodiscard]] inline bool is_regular_file(const Input& input) {
  return !input.read && is_regular_file(input.location());
}
/// @pre it has no function `read`.
[[nodiscard]] inline File open_file(const Input& input) {
  assert(!input.read);
  return File::open_input(input.location(), input.name);
}

/// A source whose next bytes can be seen before they are taken.
class Lookahead final : public ByteSource {
 public:
  /// So many bytes that were taken stay in view.
  static constexpr std::size_t history = 512;

  /// The source's first byte comes at `offset`.
  explicit Lookahead(std::unique_ptr<ByteSource> source, std::uint64_t offset = 0)
      : source_(std::move(source)), dropped_(offset) {}

  /// For bytes in memory, with `buffer_slack` more after them. They must outlive this, and come at `offset`.
  Lookahead(std::string_view bytes, std::uint64_t offset)
      : data_(bytes.data()), end_(bytes.size()), dropped_(offset), ended_(true) {}

  /// At least `wanted` bytes, unless the source ends first. `buffer_slack` more may be read.
  [[nodiscard]] std::string_view ahead(std::size_t wanted = 1) {
    if (end_ - at_ < wanted) [[unlikely]]
      fill(wanted);
    return {data_ + at_, end_ - at_};
  }
  [[nodiscard]] std::string_view behind() const { return {data_, at_}; }
  /// @pre that many are in view.
  void take(std::size_t count) { at_ += count; }
  [[nodiscard]] std::uint64_t offset() const { return dropped_ + at_; }
  /// Moves forward to `offset`. The source must have moved there too, if that is past what it has given.
  void jump_to(std::uint64_t offset);

  std::size_t read(char* to, std::size_t size) override;
  [[nodiscard]] std::uint64_t used() const override;
  [[nodiscard]] bool is_verbatim() const override { return !source_ || source_->is_verbatim(); }
  [[nodiscard]] std::string_view packing() const override { return source_ ? source_->packing() : ""; }

 private:
  void fill(std::size_t wanted);

  std::unique_ptr<ByteSource> source_;
  Text buffer_;
  const char* data_ = nullptr;
  std::size_t at_ = 0, end_ = 0;
  std::uint64_t dropped_ = 0;
  bool ended_ = false;
};

/// Bytes are never taken for UTF-16 or UTF-32, nor refused because they start like an archive that we cannot
/// read.
enum class Content : std::uint8_t { text, bytes };

/// Undoes gzip, xz, bzip2 and zstd, and turns UTF-16 and UTF-32 into UTF-8, all recognised by content.
[[nodiscard]] std::unique_ptr<ByteSource> open_decoded(const Input& input, const Warn& warn = {},
                                                       Content content = Content::text);

/// A source that decodes another.
class Decoder : public ByteSource {
 public:
  Decoder(std::unique_ptr<Lookahead> input, std::string name, std::string_view format)
      : input_(std::move(input)), name_(std::move(name)), format_(format) {}
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;

  [[nodiscard]] std::uint64_t used() const final { return input_->used(); }
  [[nodiscard]] bool is_verbatim() const final { return false; }
  [[nodiscard]] std::string_view packing() const final { return input_->is_verbatim() ? format_ : ""; }

 protected:
  [[nodiscard]] Lookahead& input() const { return *input_; }
  [[noreturn]] void truncated() const;
  [[noreturn]] void corrupt(std::string_view cause) const;
  /// For bytes after the end of an archive that do not start another.
  [[noreturn]] void followed_by_other_bytes() const;
  /// "NAME: byte OFFSET".
  [[nodiscard]] std::string place() const;

 private:
  std::unique_ptr<Lookahead> input_;
  std::string name_;
  std::string_view format_;
};

/// These take over `input` if they recognise it, and otherwise return nothing.
[[nodiscard]] std::unique_ptr<ByteSource> try_decompressing(std::unique_ptr<Lookahead>& input,
                                                            const std::string& name, const Warn& warn);
[[nodiscard]] std::unique_ptr<ByteSource> try_transcoding(std::unique_ptr<Lookahead>& input,
                                                          const std::string& name);

/// What to tell the user, if a text with this start is an archive that we do not unpack.
[[nodiscard]] std::optional<std::string> other_archive(std::string_view start);

}  // namespace wordrec
