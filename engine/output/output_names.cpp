#include "output/output_names.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <filesystem>
#include <vector>

#include "output/compress.hpp"
#include "support/system/checksum.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "wordrec/batch.hpp"

namespace wordrec {
namespace {

namespace fs = std::filesystem;

using Inode = std::pair<dev_t, ino_t>;

std::optional<Inode> regular_inode(const std::string& path, int standard_descriptor) {
  struct stat status {};
  const bool exists = (path == "-" ? fstat(standard_descriptor, &status) : stat(path.c_str(), &status)) == 0;
  return exists && S_ISREG(status.st_mode) ? std::optional(Inode{status.st_dev, status.st_ino})
                                           : std::nullopt;
}

/// Every file that writing to `name` may replace or remove.
std::vector<std::string> files_touched(const std::string& name) {
  const Destination destination = destination_of(name);
  if (destination.descriptor || destination.is_borrowed) return {name};
  const std::string checkpoint = companion_of(destination.path, checkpoint_ending);
  return {destination.path, companion_of(destination.path, partial_ending),
          companion_of(destination.path, lock_ending), checkpoint, companion_of(checkpoint, partial_ending)};
}

bool collide(const std::string& first, const std::string& second) {
  const auto written = regular_inode(first, STDOUT_FILENO);
  if (written && written == regular_inode(second, STDOUT_FILENO)) return true;
  return first == second;
}

}  // namespace

Destination destination_of(const std::string& name) {
  if (name == "-") return {name, STDOUT_FILENO};
  std::error_code error;
  fs::path path = fs::absolute(name, error);
  if (error) return {name};
  const std::string own_process = fs::canonical("/proc/self", error).string() + "/";
  // One link at a time, since the last one would lead from a descriptor to the file that it has open.
  for (int depth = 0; depth < 40; ++depth) {
    const fs::path folder = fs::weakly_canonical(path.parent_path(), error);
    if (error) break;
    path = folder / path.filename();
    if (path == "/dev/stdout") return {path, STDOUT_FILENO};
    if (path == "/dev/stderr") return {path, STDERR_FILENO};
    const std::uint64_t number = parse_number(path.filename().native()).value_or(UINT64_MAX);
    const bool lists_descriptors = folder.native().starts_with("/proc/") && folder.filename() == "fd";
    if (number <= INT_MAX && (lists_descriptors || folder == "/dev/fd")) {
      if (lists_descriptors && !folder.native().starts_with(own_process)) return {path, std::nullopt, true};
      return {path, static_cast<int>(number)};
    }
    if (!fs::is_symlink(path, error)) break;
    path = folder / fs::read_symlink(path, error);
  }
  return {path};
}

std::string companion_of(const std::string& path, std::string_view ending) {
  const fs::path whole = path;
  std::string name = whole.filename();
  const long limit = pathconf(whole.parent_path().c_str(), _PC_NAME_MAX);
  const std::size_t most = limit < 64 ? NAME_MAX : static_cast<std::size_t>(limit);
  if (name.size() + ending.size() <= most) return path + std::string(ending);
  const std::string tail = fmt::format("-{:016x}{}", crc64(0, name), ending);
  std::size_t kept = most - tail.size();
  while (kept > 0 && (name[kept] & 0xC0) == 0x80) --kept;  // Not in the middle of a UTF-8 character.
  return whole.parent_path() / (name.substr(0, kept) + tail);
}

void check_distinct(std::span<const std::string> inputs, std::span<const std::string> outputs) {
  std::vector<std::string> earlier;
  for (const std::string& output : outputs) {
    if (output.empty()) continue;
    const std::string name = output == "-" ? "standard output" : shown_name(output);
    const std::vector<std::string> touched = files_touched(output);
    for (const std::string& file : touched) {
      const auto written = regular_inode(file, STDOUT_FILENO);
      for (const std::string& input : inputs) {
        if (!written || written != regular_inode(input, STDIN_FILENO)) continue;
        throw UsageError(fmt::format("{}: this output would overwrite the input {}; choose another name",
                                     name, shown_name(input)));
      }
      if (touched[0] != "/dev/null" &&
          std::any_of(earlier.begin(), earlier.end(),
                      [&](const std::string& other) { return collide(file, other); }))
        throw UsageError(fmt::format("{}: two outputs would go to this same file; give each its own", name));
    }
    earlier.insert(earlier.end(), touched.begin(), touched.end());
  }
}

std::optional<std::string> doubt_about_table_name(std::string_view out_file, const OptionSpeller& spell) {
  const std::string_view stem =
      compression_of(out_file) == Compression::none ? out_file : out_file.substr(0, out_file.rfind('.'));
  if (!stem.ends_with(".csv") && !stem.ends_with(".jsonl")) return std::nullopt;
  return spell_options(fmt::format("{} will hold TSV; add {} for what its name says", shown_name(out_file),
                                   option("format", stem.substr(stem.rfind('.') + 1))),
                       spell);
}

}  // namespace wordrec
