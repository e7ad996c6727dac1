#include "input/bytes/byte_source.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/numbers/integer_math.hpp"

namespace wordrec {
namespace {

constexpr std::size_t block_bytes = fuzzing ? 256 : 128 << 10;
constexpr std::size_t first_block_bytes = block_bytes / 8;
constexpr int most_layers = 4;

class VerbatimSource final : public ByteSource {
 public:
  VerbatimSource(ReadBytes read, std::uint64_t offset) : read_(std::move(read)), used_(offset) {}

  std::size_t read(char* to, std::size_t size) override {
    const std::size_t got = read_(to, size, used_);
    used_ += got;
    return got;
  }
  [[nodiscard]] std::uint64_t used() const override { return used_; }
  [[nodiscard]] bool is_verbatim() const override { return true; }

 private:
  ReadBytes read_;
  std::uint64_t used_;
};

std::unique_ptr<ByteSource> open_raw(const Input& input) {
  if (!input.read) return raw_source(open_file(input));
  return verbatim_source([more = input.read, piece = std::string(), start = std::uint64_t{0}](
                             char* to, std::size_t size, std::uint64_t offset) mutable {
    if (offset == start + piece.size()) start += std::exchange(piece, more()).size();
    return piece.copy(to, size, offset - start);
  });
}

}  // namespace

std::unique_ptr<ByteSource> verbatim_source(ReadBytes read, std::uint64_t offset) {
  return std::make_unique<VerbatimSource>(std::move(read), offset);
}

std::unique_ptr<ByteSource> raw_source(File file, std::uint64_t offset) {
  const auto shared = std::make_shared<File>(std::move(file));
  return verbatim_source(
      [shared](char* to, std::size_t size, std::uint64_t /*at*/) { return shared->read(to, size); }, offset);
}

void Lookahead::fill(std::size_t wanted) {
  if (ended_) return;
  const std::size_t drop = at_ - std::min(at_, history);
  if (drop > 0) std::memmove(buffer_.data(), buffer_.data() + drop, end_ - drop);
  dropped_ += drop;
  at_ -= drop;
  end_ -= drop;
  // A reader that only samples the start should not pay for a whole block.
  const std::size_t block = buffer_.empty() ? first_block_bytes : block_bytes;
  buffer_.resize(std::max(buffer_.size(), at_ + wanted + block));
  data_ = buffer_.data();
  while (end_ - at_ < wanted && !ended_) {
    const std::size_t got = source_->read(buffer_.data() + end_, buffer_.size() - end_);
    end_ += got;
    ended_ = got == 0;
  }
}

void Lookahead::jump_to(std::uint64_t offset) {
  if (offset <= dropped_ + end_) {
    at_ = offset - dropped_;
    return;
  }
  dropped_ = offset;
  at_ = end_ = 0;
}

std::uint64_t Lookahead::used() const {
  if (!source_) return offset();
  const std::uint64_t used = source_->used();
  if (is_verbatim() || at_ == end_) return used - (end_ - at_);
  return static_cast<std::uint64_t>(Uint128{used} * offset() / (dropped_ + end_));
}

std::size_t Lookahead::read(char* to, std::size_t size) {
  if (at_ == end_) return ended_ ? 0 : source_->read(to, size);
  size = std::min(size, end_ - at_);
  std::memcpy(to, data_ + at_, size);
  take(size);
  return size;
}

std::unique_ptr<ByteSource> open_decoded(const Input& input, const Warn& warn, Content content) {
  const std::string name = shown_name(input.name);
  auto bytes = std::make_unique<Lookahead>(open_raw(input));
  for (int layer = 0; layer < most_layers; ++layer) {
    std::unique_ptr<ByteSource> unpacked = try_decompressing(bytes, name, warn);
    if (unpacked == nullptr) break;
    bytes = std::make_unique<Lookahead>(std::move(unpacked));
  }
  // Some of these would otherwise pass for UTF-32.
  if (const std::optional<std::string> complaint = other_archive(bytes->ahead(10))) {
    if (content == Content::text) throw InputError(fmt::format("{}:1: {}", name, *complaint));
    if (warn) warn(fmt::format("{}: its bytes are taken as they are, but {}", name, *complaint));
  }
  if (content == Content::bytes) return bytes;
  if (std::unique_ptr<ByteSource> text = try_transcoding(bytes, name)) return text;
  return bytes;
}

std::string Decoder::place() const { return fmt::format("{}: byte {}", name_, input_->offset()); }

void Decoder::followed_by_other_bytes() const {
  throw InputError(
      fmt::format("{}: the {} data is whole up to here, but other bytes follow its end; to leave them out, "
                  "unpack the file with '{} -dc', which complains but writes all before them",
                  place(), format_, format_));
}

void Decoder::truncated() const {
  throw DamageError(fmt::format(
      "{}: byte {}: the {} data is truncated (unexpected end of file); copy or download the file again",
      name_, input_->offset(), format_));
}

void Decoder::corrupt(std::string_view cause) const {
  throw DamageError(
      fmt::format("{}: near byte {}: the {} data is corrupt ({}); copy or download the file again", name_,
                  input_->offset(), format_, cause));
}

}  // namespace wordrec
