#include "io/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <optional>

#include "words/integer_math.hpp"
#include "words/parallel.hpp"

namespace wordrec {
namespace {

namespace fs = std::filesystem;

/// Each block is an archive of its own. A fixed size makes the file independent of threads, resumes and
/// shards.
constexpr std::size_t block_bytes = 256 << 10;

/// Follows links, even to a file that is not there yet.
std::string final_path(const std::string& path) {
  std::error_code error;
  fs::path target = path;
  for (int depth = 0; depth < 40 && fs::is_symlink(target, error); ++depth)
    target = target.parent_path() / fs::read_symlink(target, error);
  const fs::path whole = fs::weakly_canonical(fs::absolute(target, error), error);
  return error ? target : whole;
}

/// Such a name stands for a descriptor, even where that is open on a regular file.
bool names_descriptor(std::string_view path) {
  return path == "-" || path == "/dev/stdout" || path == "/dev/stderr" || path.starts_with("/dev/fd/") ||
         path.starts_with("/proc/");
}

using Inode = std::pair<dev_t, ino_t>;

std::optional<Inode> regular_inode(const std::string& path, int standard_descriptor) {
  struct stat status {};
  const bool exists = (path == "-" ? fstat(standard_descriptor, &status) : stat(path.c_str(), &status)) == 0;
  return exists && S_ISREG(status.st_mode) ? std::optional(Inode{status.st_dev, status.st_ino})
                                           : std::nullopt;
}

}  // namespace

Output::Output(const std::string& path) : compression_(compression_of(path)) {
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  if (names_descriptor(path) || (exists && !S_ISREG(status.st_mode)) || path.empty() || path.ends_with('/')) {
    file_ = File::open_output(path == "/dev/stdout" ? "-" : path, O_WRONLY | O_APPEND, path);
    return;
  }
  if (exists && access(path.c_str(), W_OK) != 0) File(-1, shown_name(path)).fail_to("replace");
  target_ = final_path(path);
  partial_ = target_ + std::string(partial_ending);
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

void Output::finish(bool durable) {
  // A file of no bytes is not an archive.
  if (compression_ != Compression::none)
    compress_blocks(std::max<std::size_t>(ceil_div(pending_.size(), block_bytes), bytes_ == 0 ? 1 : 0));
  if (is_staged()) {
    if (durable) file_.sync();
    lock_ = File(fcntl(file_.descriptor(), F_DUPFD_CLOEXEC, 3), file_.name());
  }
  file_.close();
}

void Output::publish() {
  if (is_staged() && rename(partial_.c_str(), target_.c_str()) != 0) file_.fail_to("replace");
  remove_partial_ = false;
}

void write_file(const std::string& path, std::string_view content) {
  Output output(path);
  output.start();
  output.write(content);
  output.complete();
}

void check_distinct(std::span<const std::string> inputs, std::span<const std::string> outputs) {
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    const std::string& output = outputs[i];
    if (output.empty()) continue;
    const std::string name = output == "-" ? "standard output" : shown_name(output);
    const auto written = regular_inode(output, STDOUT_FILENO);
    const auto partial = regular_inode(final_path(output) + std::string(partial_ending), -1);
    for (const std::string& input : inputs) {
      const auto read = regular_inode(input, STDIN_FILENO);
      if (read && (read == written || read == partial)) {
        throw UsageError(fmt::format("{}: this output would overwrite the input {}; choose another name",
                                     name, shown_name(input)));
      }
    }
    for (const std::string& other : outputs.first(i)) {
      if (other.empty() || output == "/dev/null") continue;
      if (final_path(other) == final_path(output) ||
          (written && written == regular_inode(other, STDOUT_FILENO))) {
        throw UsageError(fmt::format("{}: two outputs would go to this same file; give each its own", name));
      }
    }
  }
}

}  // namespace wordrec
