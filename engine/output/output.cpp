#include "output/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "input/formats/sniff.hpp"
#include "support/system/permissions.hpp"
#include "support/threads/parallel.hpp"

namespace wordrec {
namespace {

/// Each block is an archive of its own. A fixed size makes the file independent of threads, resumes and
/// shards.
constexpr std::size_t archive_bytes = 256 << 10;
constexpr std::size_t most_reused_bytes = 1 << 20;

std::size_t most_pieces() { return 2 * (std::min<std::size_t>(thread_count(), 32) - 1); }

/// After `-o *.fa`, the shell has made the first input the output.
void refuse_to_replace_words(const std::string& path) {
  if (!holds_fasta_or_fastq(path)) return;
  throw UsageError(
      fmt::format("{}: this file holds FASTA or FASTQ, and the output would destroy it; choose another name, "
                  "or remove the file first",
                  shown_name(path)));
}

}  // namespace

Output::Output(const std::string& path, Kind kind) : compression_(compression_of(path)) {
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  const int errno_of_stat = errno;
  const Destination destination = destination_of(path);
  if (destination.descriptor) {
    file_ = File::share_output(*destination.descriptor, path);
    return;
  }
  if (destination.is_borrowed || (exists && !S_ISREG(status.st_mode)) || path.empty() ||
      path.ends_with('/')) {
    file_ = File::open_output(path, O_WRONLY | O_APPEND, path);
    return;
  }
  // A name that is too long shows here, and not after the work.
  if (!exists && errno_of_stat != ENOENT) {
    errno = errno_of_stat;
    File(-1, shown_name(path)).fail_to("create");
  }
  if (exists && access(path.c_str(), W_OK) != 0) File(-1, shown_name(path)).fail_to("replace");
  target_ = destination.path;
  partial_ = companion_of(target_, partial_ending);
  if (exists && kind == Kind::results) refuse_to_replace_words(path);
  name_ = path;
  claim_partial();
}

Output::~Output() {
  if (remove_partial_ && is_ours()) unlink(partial_.c_str());
}

void Output::claim_partial() {
  // The run before may rename or remove the file between the opening and the locking.
  for (int attempt = 0; attempt < 10; ++attempt) {
    std::optional<File> created = File::create_new(partial_, name_);
    is_new_ = created.has_value();
    file_ = created ? std::move(*created) : File::open_output(partial_, O_RDWR | O_CREAT | O_NOFOLLOW, name_);
    if (flock(file_.descriptor(), LOCK_EX | LOCK_NB) != 0) {
      if (errno == EWOULDBLOCK) break;
      if (!lock_file_) lock_file_ = LockFile::try_to_take(companion_of(target_, lock_ending), name_);
      if (!lock_file_) break;
    }
    if (!file_.is_at(partial_)) continue;
    lock_ = File(fcntl(file_.descriptor(), F_DUPFD_CLOEXEC, 3), file_.name());
    if (lock_.descriptor() < 0) lock_.fail_to("create");
    remove_partial_ = file_.status().st_size == 0;
    copy_permissions(target_, file_);
    return;
  }
  throw OutputError(
      fmt::format("{}: another run is writing this file; wait for it, or choose another name", file_.name()));
}

bool Output::is_ours() const {
  return !is_staged() || (lock_.is_at(partial_) && (!lock_file_ || lock_file_->is_held()));
}

void Output::check_is_ours() const {
  if (is_ours()) return;
  throw OutputError(
      fmt::format("{}: another run has taken this file over, or {} was removed; give each run its own output",
                  file_.name(), shown_name(partial_)));
}

void Output::cut_to(std::uint64_t bytes) {
  if (static_cast<std::uint64_t>(file_.status().st_size) != bytes &&
      ftruncate(file_.descriptor(), static_cast<off_t>(bytes)) != 0) {
    file_.fail_to("write");
  }

  bytes_ = bytes;
  remove_partial_ = true;
}

void Output::start() {
  // Some file systems lock only within one machine. A run on another must not go on writing into our file.
  if (is_staged() && !is_new_ && unlink(partial_.c_str()) == 0) claim_partial();
  if (is_staged()) cut_to(0);
  crc_ = 0;
  pending_.resize(0);
}

bool Output::restore(const OutputState& state) {
  if (!is_staged() || static_cast<std::uint64_t>(file_.status().st_size) < state.bytes ||
      crc64(file_, state.bytes) != state.crc)
    return false;
  cut_to(state.bytes);
  crc_ = state.crc;
  append(pending_, state.pending);
  return true;
}

void Output::store(std::string_view bytes) {
  if (is_staged()) {
    file_.write_at(bytes_, bytes);
  } else {
    file_.write(bytes);
  }
  bytes_ += bytes.size();
}

void Output::settle(std::size_t most) {
  while (tasks_.size() > most || tasks_.first_is_done()) {
    tasks_.finish_first();
    Piece& piece = pieces_.front();
    if (compression_ != Compression::none) store(piece.archive);
    crc_ = piece.crc.after(crc_);
    if (piece.bytes.size() <= most_reused_bytes) spare_texts_.push_back(std::move(piece.bytes));
    pieces_.pop_front();
  }
}

Output::Piece& Output::add_piece(Text& bytes) {
  Piece& piece = pieces_.emplace_back();
  if (!spare_texts_.empty()) {
    piece.bytes = std::move(spare_texts_.back());
    spare_texts_.pop_back();
  }
  piece.bytes.resize(0);
  std::swap(piece.bytes, bytes);
  return piece;
}

void Output::compress_pending() {
  tasks_.add([this, &piece = add_piece(pending_)] {
    piece.archive = compress(compression_, view_of(piece.bytes));
    piece.crc = CrcPiece(piece.archive);
  });
  settle(most_pieces());
}

void Output::write(std::string_view bytes) {
  if (lock_file_) check_is_ours();
  if (compression_ == Compression::none) {
    settle(0);
    store(bytes);
    if (is_staged()) crc_ = crc64(crc_, bytes);
    return;
  }
  while (!bytes.empty()) {
    const std::string_view part = bytes.substr(0, archive_bytes - std::min(archive_bytes, pending_.size()));
    append(pending_, part);
    bytes.remove_prefix(part.size());
    if (pending_.size() >= archive_bytes) compress_pending();
  }
}

void Output::take(Text& bytes) {
  if (compression_ != Compression::none || !is_staged() || bytes.empty()) return write(view_of(bytes));
  if (lock_file_) check_is_ours();
  const bool is_large = bytes.size() > most_reused_bytes;
  const std::uint64_t offset = std::exchange(bytes_, bytes_ + bytes.size());
  tasks_.add([this, offset, &piece = add_piece(bytes)] {
    piece.crc = CrcPiece(view_of(piece.bytes));
    writing_.time([&] { file_.write_at(offset, view_of(piece.bytes)); });
  });
  settle(is_large ? 0 : most_pieces());
}

OutputState Output::save(bool durable) {
  settle(0);
  check_is_ours();
  if (durable) file_.sync();
  return {bytes_, crc_, std::string(view_of(pending_))};
}

void Output::finish() {
  settle(0);
  // A file of no bytes is not an archive.
  if (compression_ != Compression::none && (!pending_.empty() || bytes_ == 0)) compress_pending();
  settle(0);
  if (is_staged()) file_.sync();
  file_.close();
}

void Output::publish() {
  if (!is_staged()) return;
  check_is_ours();
  keep_partial();
  if (rename(partial_.c_str(), target_.c_str()) != 0) {
    const std::string cause = std::generic_category().message(errno);
    throw OutputError(
        fmt::format("{}: cannot replace: {}; the whole output is kept in {}, so copy or rename that",
                    file_.name(), cause, shown_name(partial_)));
  }
  sync_folder_of(target_);
}

void write_file(const std::string& path, std::string_view content, Output::Kind kind) {
  Output output(path, kind);
  output.start();
  output.write(content);
  output.complete();
}

}  // namespace wordrec
