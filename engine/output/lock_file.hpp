#pragma once

#include <memory>
#include <thread>

#include "support/system/file.hpp"

namespace wordrec {

/// A lock for file systems that have no flock: a file that only one run can create, known as a dot-lock. It
/// names its holder, who changes it every second, so that the lock of a killed run can be told and taken
/// over.
class LockFile {
 public:
  /// Null if another run holds it. Waits up to 20 seconds to see whether one on another machine is alive.
  /// Messages call the file `name`. @throws OutputError
  [[nodiscard]] static std::unique_ptr<LockFile> try_to_take(const std::string& path, std::string_view name);

  /// For a `file` that was just created.
  LockFile(std::string path, File file);
  LockFile(const LockFile&) = delete;
  LockFile& operator=(const LockFile&) = delete;
  ~LockFile();

  /// False once another run has taken it over, as when this one was suspended for long.
  [[nodiscard]] bool is_held() const { return file_.is_at(path_); }

 private:
  std::string path_;
  File file_;
  std::jthread heartbeat_;
};

}  // namespace wordrec
