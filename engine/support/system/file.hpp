#pragma once

#include <sys/stat.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "wordrec/error.hpp"

namespace wordrec {

/// A file that cannot be written. What was computed is still good, unlike after bad input.
class OutputError : public InputError {
 public:
  using InputError::InputError;
};

/// Receives a warning. The library never prints.
using Warn = std::function<void(const std::string&)>;

/// A file's name for a message.
[[nodiscard]] std::string shown_name(std::string_view path);

/// An open file. Every failure is an error that names it. A wait for a pipe can be cancelled.
class File {
 public:
  File() = default;
  /// Takes over `descriptor`.
  File(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}
  File(File&& other) noexcept { *this = std::move(other); }
  File& operator=(File&& other) noexcept;
  ~File();

  /// "-" is standard input. @throws InputError
  static File open_input(const std::string& path) { return open_input(path, path); }
  /// Messages call the file `name`.
  static File open_input(const std::string& path, std::string_view name);
  /// With the flags of open(2). Messages call the file `name`. @throws OutputError
  static File open_output(const std::string& path, int flags, std::string_view name);

  /// For reading and writing. Nothing if the name is taken. @throws OutputError
  static std::optional<File> create_new(const std::string& path, std::string_view name);
  /// Writes where a descriptor that the process inherited does, and shares its position. @throws OutputError
  static File share_output(int descriptor, std::string_view name);

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] struct stat status() const;
  /// Whether `path` still names this very file.
  [[nodiscard]] bool is_at(const std::string& path) const;

  /// Returns 0 only at the end.
  std::size_t read(char* to, std::size_t size) const;
  /// Shorter than `size` only at the end.
  [[nodiscard]] std::string read_at(std::uint64_t offset, std::size_t size) const;
  std::size_t read_at(std::uint64_t offset, char* to, std::size_t size) const;
  void seek(std::uint64_t offset) const;

  void write(std::string_view bytes) const;
  /// Leaves the position as it is, so that several threads may write at once.
  void write_at(std::uint64_t offset, std::string_view bytes) const;
  /// Does nothing on a file system that cannot.
  void sync() const;
  /// Some file systems report a failed write only here.
  void close();
  /// @throws OutputError with the cause in errno.
  [[noreturn]] void fail_to(std::string_view action) const;

 private:
  int descriptor_ = -1;
  bool is_regular_ = false;  ///< Known to be so, and then never waited for.
  std::string name_;
};

/// Makes the name of a file that was just renamed survive a power cut. @throws OutputError
void sync_folder_of(const std::string& path);

[[nodiscard]] bool is_pipe(const std::string& path);
/// Whether `path` names a regular file, which can be read twice. "-" does not.
[[nodiscard]] bool is_regular_file(const std::string& path);

}  // namespace wordrec
