#pragma once

// What the name of an output stands for, and which other files it brings along.

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace wordrec {

inline constexpr std::string_view partial_ending = ".partial";
inline constexpr std::string_view lock_ending = ".partial.lock";
inline constexpr std::string_view checkpoint_ending = ".checkpoint";

/// For a command that is given a partial file, and has no such flag itself.
inline constexpr std::string_view resume_advice = "let the run end, or repeat its command with --resume";

struct Destination {
  /// With links followed, even to a file that is not there yet.
  std::string path;
  /// Set if the name leads to a descriptor of this process, as "-", /dev/stdout and /dev/fd/3 do.
  std::optional<int> descriptor = std::nullopt;
  /// Whether it leads to a descriptor of another process.
  bool is_borrowed = false;
};

[[nodiscard]] Destination destination_of(const std::string& name);

/// `path` with `ending`. Where that is too long for the file system, a hash replaces the end of the name.
[[nodiscard]] std::string companion_of(const std::string& path, std::string_view ending);

/// Refuses outputs that would overwrite an input or each other, also through their partial files and
/// checkpoints. Empty names are passed over. @throws UsageError
void check_distinct(std::span<const std::string> inputs, std::span<const std::string> outputs);

}  // namespace wordrec
