#include "output/lock_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <condition_variable>
#include <csignal>
#include <fstream>

#include "support/text/text.hpp"
#include "support/threads/cancellation.hpp"

namespace wordrec {
namespace {

constexpr std::chrono::seconds between_beats(1), longest_silence(20);

std::string first_line_at(const std::string& path) {
  std::string line;
  std::getline(std::ifstream(path), line);
  return line;
}

/// Where a process id means the same. Two containers may share a host's name, and two hosts a name.
std::string home_of_process() {
  std::array<char, PATH_MAX> space{};
  const std::string boot = first_line_at("/proc/sys/kernel/random/boot_id");
  const bool is_known = !boot.empty() && readlink("/proc/self/ns/pid", space.data(), space.size() - 1) > 0;
  return is_known ? boot + space.data() : "unknown";
}

/// A lock's line is "HOME PROCESS BEAT".
bool is_holder_alive(const std::string& path) {
  const std::string first = first_line_at(path);
  const std::vector<std::string_view> words = split(first, ' ');
  if (words.size() == 3 && words[0] != "unknown" && words[0] == home_of_process()) {
    const std::uint64_t process = parse_number(words[1]).value_or(0);
    if (process > 0 && process <= INT_MAX) return kill(static_cast<pid_t>(process), 0) == 0 || errno == EPERM;
  }
  // The machines' clocks may differ, so only a change counts. Opening the file anew gets past the cache of
  // NFS.
  const auto end = std::chrono::steady_clock::now() + longest_silence;
  while (std::chrono::steady_clock::now() < end && access(path.c_str(), F_OK) == 0) {
    stop_if_cancelled();
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    if (const std::string now = first_line_at(path); !now.empty() && now != first) return true;
  }
  return false;
}

}  // namespace

std::unique_ptr<LockFile> LockFile::try_to_take(const std::string& path, std::string_view name) {
  std::optional<File> file = File::create_new(path, name);
  if (!file && !is_holder_alive(path)) {
    unlink(path.c_str());
    file = File::create_new(path, name);
  }
  return file ? std::make_unique<LockFile>(path, std::move(*file)) : nullptr;
}

LockFile::LockFile(std::string path, File file) : path_(std::move(path)), file_(std::move(file)) {
  const auto beat = [this, holder = fmt::format("{} {}", home_of_process(), getpid())](std::uint64_t number) {
    const std::string line = fmt::format("{} {}\n", holder, number);
    // A beat that fails is as one that is late, and is_held() shows what came of that.
    if (pwrite(file_.descriptor(), line.data(), line.size(), 0) > 0) fdatasync(file_.descriptor());
  };
  beat(0);
  heartbeat_ = std::jthread([beat](const std::stop_token& ended) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any never;
    for (std::uint64_t number = 1;
         !never.wait_for(lock, ended, between_beats, [&] { return ended.stop_requested(); }); ++number)
      beat(number);
  });
}

LockFile::~LockFile() {
  if (is_held()) unlink(path_.c_str());
}

}  // namespace wordrec
