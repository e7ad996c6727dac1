#include "support/system/file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "support/text/utf8.hpp"
#include "support/threads/cancellation.hpp"

namespace wordrec {
namespace {

std::string last_cause() { return std::generic_category().message(errno); }

/// A wait looks for a request to stop this often.
constexpr int pause_milliseconds = 20;

void wait_until(int descriptor, short ready) {
  pollfd wanted{descriptor, ready, 0};
  do {
    stop_if_cancelled();
  } while (poll(&wanted, 1, StopScope::current() != nullptr ? pause_milliseconds : -1) <= 0);
}

/// Repeats a system call that a signal interrupted, or that found a non-blocking pipe not ready.
template <class Call>
ssize_t persist(int descriptor, short ready, const Call& call) {
  while (true) {
    const ssize_t result = call();
    if (result >= 0 || (errno != EINTR && errno != EAGAIN)) return result;
    wait_until(descriptor, ready);
  }
}

/// As open(2), but a pipe never blocks, so that a wait for its other end can be stopped.
int open_without_blocking(const std::string& path, int flags) {
  if (!is_pipe(path)) return open(path.c_str(), flags, 0666);
  while (true) {
    const int descriptor = open(path.c_str(), flags | O_NONBLOCK, 0666);
    if (descriptor >= 0 || errno != ENXIO) return descriptor;
    stop_if_cancelled();
    poll(nullptr, 0, pause_milliseconds);
  }
}

/// Another descriptor for the same output. That of a pipe can be non-blocking without changing the original.
int duplicate_output(int descriptor) {
  const std::string path = fmt::format("/proc/self/fd/{}", descriptor);
  if (is_pipe(path) && (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY) {
    const File own(open(path.c_str(), O_WRONLY | O_NONBLOCK | O_CLOEXEC), path);
    if (own.descriptor() >= 0) return fcntl(own.descriptor(), F_DUPFD_CLOEXEC, 3);
  }
  return fcntl(descriptor, F_DUPFD_CLOEXEC, 3);
}

/// Never returns 0, 1 or 2: if one of those is closed, what is meant for it must not reach this file.
int open_above_standard(const std::string& path, int flags) {
  const int descriptor = open_without_blocking(path, flags | O_CLOEXEC);
  if (descriptor < 0 || descriptor > STDERR_FILENO) return descriptor;
  const File low(descriptor, path);
  return fcntl(descriptor, F_DUPFD_CLOEXEC, 3);
}

[[noreturn]] void fail_to_read(const std::string& name) {
  throw InputError(
      fmt::format("{}: cannot read: {}; check the name, the permissions and the disk", name, last_cause()));
}

}  // namespace

std::string shown_name(std::string_view path) {
  return path == "-" ? "standard input" : utf8::printable(path, 4096);
}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  name_.swap(other.name_);
  std::swap(is_regular_, other.is_regular_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

File File::open_input(const std::string& path, std::string_view name) {
  File file(-1, shown_name(name));
  file.descriptor_ =
      path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3) : open_above_standard(path, O_RDONLY);
  if (file.descriptor_ < 0) fail_to_read(file.name_);
  const mode_t mode = file.status().st_mode;
  file.is_regular_ = S_ISREG(mode);
  if (S_ISDIR(mode)) {
    throw InputError(
        fmt::format("{}: this is a folder (directory), not a file; name the files in it", file.name_));
  }
  return file;
}

File File::open_output(const std::string& path, int flags, std::string_view name) {
  File file(-1, shown_name(name));
  file.descriptor_ = open_above_standard(path, flags);
  if (file.descriptor_ < 0) file.fail_to("create");
  return file;
}

std::optional<File> File::create_new(const std::string& path, std::string_view name) {
  File file(-1, shown_name(name));
  file.descriptor_ = open_above_standard(path, O_RDWR | O_CREAT | O_EXCL);
  if (file.descriptor_ >= 0) return file;
  if (errno != EEXIST) file.fail_to("create");
  return std::nullopt;
}

File File::share_output(int descriptor, std::string_view name) {
  File file(-1, descriptor == STDOUT_FILENO ? "standard output" : shown_name(name));
  // Our own files close on exec, and inherited ones do not.
  const int flags = fcntl(descriptor, F_GETFD);
  errno = EBADF;
  if (flags >= 0 && (descriptor <= STDERR_FILENO || (flags & FD_CLOEXEC) == 0))
    file.descriptor_ = duplicate_output(descriptor);
  if (file.descriptor_ < 0) file.fail_to("write");
  return file;
}

struct stat File::status() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail_to_read(name_);
  return status;
}

bool File::is_at(const std::string& path) const {
  struct stat own {};
  struct stat named {};
  return fstat(descriptor_, &own) == 0 && lstat(path.c_str(), &named) == 0 && own.st_dev == named.st_dev &&
         own.st_ino == named.st_ino;
}

std::size_t File::read(char* to, std::size_t size) const {
  // A named pipe that has had no writer yet would read as empty, and standard input may block.
  is_regular_ ? stop_if_cancelled() : wait_until(descriptor_, POLLIN);
  const ssize_t got = persist(descriptor_, POLLIN, [&] { return ::read(descriptor_, to, size); });
  if (got < 0) fail_to_read(name_);
  return static_cast<std::size_t>(got);
}

std::string File::read_at(std::uint64_t offset, std::size_t size) const {
  std::string bytes(size, '\0');
  bytes.resize(read_at(offset, bytes.data(), size));
  return bytes;
}

std::size_t File::read_at(std::uint64_t offset, char* to, std::size_t size) const {
  std::size_t filled = 0;
  while (filled < size) {
    const ssize_t got = persist(descriptor_, POLLIN, [&] {
      return pread(descriptor_, to + filled, size - filled, static_cast<off_t>(offset + filled));
    });
    if (got < 0) fail_to_read(name_);
    if (got == 0) break;
    filled += static_cast<std::size_t>(got);
  }
  return filled;
}

void File::seek(std::uint64_t offset) const {
  if (lseek(descriptor_, static_cast<off_t>(offset), SEEK_SET) < 0) fail_to_read(name_);
}

void File::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written =
        persist(descriptor_, POLLOUT, [&] { return ::write(descriptor_, bytes.data(), bytes.size()); });
    if (written < 0) fail_to("write");
    bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

void File::write_at(std::uint64_t offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = persist(descriptor_, POLLOUT, [&] {
      return pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    });
    if (written < 0) fail_to("write");
    bytes.remove_prefix(static_cast<std::size_t>(written));
    offset += static_cast<std::uint64_t>(written);
  }
}

void File::sync() const {
  if (fdatasync(descriptor_) != 0 && errno != EINVAL && errno != EOPNOTSUPP && errno != ENOSYS)
    fail_to("write");
}

void File::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) fail_to("finish writing");
}

void File::fail_to(std::string_view action) const {
  const bool is_full = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
  const std::string cause = last_cause();
  throw OutputError(fmt::format(
      "{}: cannot {}: {}; {}", name_, action, cause,
      is_full ? "make room, or write elsewhere" : "check the name, the permissions and the disk"));
}

void sync_folder_of(const std::string& path) {
  const std::string name = path.substr(0, path.rfind('/') + 1) + ".";
  const File folder(open_above_standard(name, O_RDONLY | O_DIRECTORY), shown_name(path));
  // A folder may be writable and yet not readable, and some file systems cannot sync one.
  if (folder.descriptor() >= 0 && fsync(folder.descriptor()) != 0 && errno == EIO)
    folder.fail_to("finish writing");
}

bool is_pipe(const std::string& path) {
  struct stat status {};
  return path != "-" && stat(path.c_str(), &status) == 0 && S_ISFIFO(status.st_mode);
}

bool is_regular_file(const std::string& path) {
  struct stat status {};
  return path != "-" && stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

}  // namespace wordrec
