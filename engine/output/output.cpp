#include "output/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>

#include <optional>
#include <system_error>

#include "support/integer_math.hpp"
#include "support/parallel.hpp"

namespace wordrec {
namespace {

/// Each block is an archive of its own. A fixed size makes the file independent of threads, resumes and
/// shards.
constexpr std::size_t block_bytes = 256 << 10;

}  // namespace

Output::Output(const std::string& path) : compression_(compression_of(path)) {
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
  file_ = File::open_output(partial_, O_RDWR | O_CREAT | O_NOFOLLOW, path);
  // Some cluster file systems have no locks, which is no reason to stop.
  if (flock(file_.descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw OutputError(fmt::format("{}: another run is writing this file; wait for it, or choose another name",
                                  file_.name()));
  }
  remove_partial_ = file_.status().st_size == 0;
  if (exists) fchmod(file_.descriptor(), (status.st_mode & 0777) | S_IWUSR);
}

Output::~Output() {
  if (remove_partial_) unlink(partial_.c_str());
}

void Output::cut_to(std::uint64_t bytes) {
  if (static_cast<std::uint64_t>(file_.status().st_size) != bytes &&
      ftruncate(file_.descriptor(), static_cast<off_t>(bytes)) != 0) {
    file_.fail_to("write");
  }
  file_.seek(bytes);
  bytes_ = bytes;
  remove_partial_ = true;
}

void Output::start() {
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
  file_.write(bytes);
  bytes_ += bytes.size();
  if (is_staged()) crc_ = crc64(crc_, bytes);
}

void Output::compress_blocks(std::size_t count) {
  const std::string_view pending = view_of(pending_);
  std::vector<std::string> archives(count);
  isolated([&] {
    parallel_for(count, [&](std::size_t i) {
      archives[i] = compress(compression_, pending.substr(i * block_bytes, block_bytes));
    });
  });
  for (const std::string& archive : archives) store(archive);
  pending_ = Text::copy_of(pending.substr(std::min(pending.size(), count * block_bytes)));
}

void Output::write(std::string_view bytes) {
  if (compression_ == Compression::none) return store(bytes);
  append(pending_, bytes);
  if (pending_.size() >= 4 * thread_count() * block_bytes) compress_blocks(pending_.size() / block_bytes);
}

OutputState Output::save(bool durable) {
  if (pending_.size() >= block_bytes) compress_blocks(pending_.size() / block_bytes);
  if (durable) file_.sync();
  return {bytes_, crc_, std::string(view_of(pending_))};
}

void Output::finish() {
  // A file of no bytes is not an archive.
  if (compression_ != Compression::none)
    compress_blocks(std::max<std::size_t>(ceil_div(pending_.size(), block_bytes), bytes_ == 0 ? 1 : 0));
  if (is_staged()) {
    file_.sync();
    lock_ = File(fcntl(file_.descriptor(), F_DUPFD_CLOEXEC, 3), file_.name());
  }
  file_.close();
}

void Output::publish() {
  if (!is_staged()) return;
  keep_partial();
  if (rename(partial_.c_str(), target_.c_str()) != 0) {
    const std::string cause = std::generic_category().message(errno);
    throw OutputError(
        fmt::format("{}: cannot replace: {}; the whole output is kept in {}, so copy or rename that",
                    file_.name(), cause, shown_name(partial_)));
  }
  sync_folder_of(target_);
}

void write_file(const std::string& path, std::string_view content) {
  Output output(path);
  output.start();
  output.write(content);
  output.complete();
}

}  // namespace wordrec
