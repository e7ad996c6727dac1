#include "support/system/machine.hpp"

#include <malloc.h>
#include <oneapi/tbb/info.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "support/numbers/integer_math.hpp"
#include "support/system/recent.hpp"
#include "support/text/text.hpp"

namespace wordrec {
namespace {

/// Each thread has a stack, and malloc reserves addresses for an arena of its own, while it may have more.
constexpr std::uint64_t data_per_thread = 8 << 20, addresses_per_arena = 64 << 20;
constinit std::uint64_t most_further_arenas = UINT64_MAX;

std::uint64_t addresses_for(std::uint64_t threads) {
  return threads * data_per_thread + std::min(threads, most_further_arenas) * addresses_per_arena;
}

/// Word `index` of a file as a number. "max", -1 and a missing file give UINT64_MAX.
std::uint64_t number_in(const std::string& path, int index = 0) {
  std::ifstream file(path);
  std::string word;
  for (int i = 0; i <= index; ++i) file >> word;
  return file ? parse_number(word).value_or(UINT64_MAX) : UINT64_MAX;
}

/// The number after `key` in a file of such lines.
std::optional<std::uint64_t> number_after(const std::string& path, std::string_view key) {
  std::ifstream file(path);
  for (std::string word; file >> word;) {
    if (word == key && file >> word) return parse_number(word);
  }
  return std::nullopt;
}

std::uint64_t left_of(std::uint64_t limit, std::uint64_t used) { return limit - std::min(limit, used); }

std::uint64_t soft_limit(decltype(RLIMIT_AS) resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

enum class Usage : std::uint8_t { addresses = 0, resident = 1, data = 5 };  // Fields of statm; see proc(5).

std::uint64_t bytes_in_use(Usage field, const std::string& root) {
  const std::uint64_t pages = number_in(root + "/proc/self/statm", static_cast<int>(field));
  return pages == UINT64_MAX ? 0 : pages * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

/// What all programs of a group hold, less the caches of files and of their names, which the system gives up
/// when it must.
std::uint64_t held_by(const std::string& group) {
  const std::uint64_t used =
      std::min(number_in(group + "/memory.current"), number_in(group + "/memory.usage_in_bytes"));
  const auto cached = [stat = group + "/memory.stat"](const std::string& key) {
    return number_after(stat, "total_" + key).value_or(number_after(stat, key).value_or(0));
  };
  return used == UINT64_MAX
             ? 0
             : left_of(used, cached("inactive_file") + cached("active_file") + cached("slab_reclaimable"));
}

std::uint64_t cores_for(std::uint64_t quota, std::uint64_t period) {
  return quota == UINT64_MAX || period == UINT64_MAX || period == 0 ? UINT64_MAX : ceil_div(quota, period);
}

void tighten(GroupLimits& limits, const std::string& group) {
  const std::uint64_t bytes =
      std::min(number_in(group + "/memory.max"), number_in(group + "/memory.limit_in_bytes"));
  limits.bytes = std::min(limits.bytes, bytes);
  if (bytes != UINT64_MAX) limits.free_bytes = std::min(limits.free_bytes, left_of(bytes, held_by(group)));
  limits.cores =
      std::min({limits.cores, cores_for(number_in(group + "/cpu.max"), number_in(group + "/cpu.max", 1)),
                cores_for(number_in(group + "/cpu.cfs_quota_us"), number_in(group + "/cpu.cfs_period_us"))});
}

/// A mounted hierarchy of groups. A container often sees only the part below its own group, `top`.
struct Mount {
  std::string top, folder;
  std::string options;  ///< They name the controllers. Empty for version 2.
};

/// mountinfo writes a blank, a tab, a line end and a backslash as a backslash and three octal digits.
std::string mount_path(std::string_view field) {
  std::string path;
  for (std::size_t at = 0; at < field.size(); ++at) {
    const std::string_view digits = field.substr(at + 1, 3);
    const bool is_escape = field[at] == '\\' && digits.size() == 3 && consists_of(digits, "01234567");
    path += is_escape ? static_cast<char>(std::stoi(std::string(digits), nullptr, 8)) : field[at];
    at += is_escape ? 3 : 0;
  }
  return path;
}

std::vector<Mount> group_mounts(const std::string& root) {
  std::vector<Mount> mounts;
  std::ifstream table(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(table, line);) {
    // ID PARENT DEVICE TOP FOLDER OPTIONS ... - TYPE SOURCE OPTIONS; see proc(5).
    const std::vector<std::string_view> fields = split(line, ' ');
    if (fields.size() < 10) continue;
    const std::string_view type = fields[fields.size() - 3];
    if (type != "cgroup" && type != "cgroup2") continue;
    const auto controllers = split(fields.back(), ',');
    if (type == "cgroup" &&
        std::ranges::count(controllers, "memory") + std::ranges::count(controllers, "cpu") == 0)
      continue;
    mounts.push_back({mount_path(fields[3] == "/" ? "" : fields[3]), root + mount_path(fields[4]),
                      std::string(type == "cgroup" ? fields.back() : "")});
  }
  return mounts;
}

bool serves(const Mount& mount, std::string_view controllers) {
  const std::vector<std::string_view> options = split(mount.options, ',');
  return std::find(options.begin(), options.end(), split(controllers, ',')[0]) != options.end();
}

std::uint64_t memory_within(const GroupLimits& groups) {
  const auto physical = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  return std::min({physical, groups.bytes, address_limit(), soft_limit(RLIMIT_DATA)});
}

}  // namespace

GroupLimits group_limits(const std::string& root) {
  GroupLimits limits;
  const std::vector<Mount> mounts =
      root.empty() ? recent([] { return group_mounts(""); }) : group_mounts(root);
  std::ifstream membership(root + "/proc/self/cgroup");
  for (std::string line; std::getline(membership, line);) {
    // ID:CONTROLLERS:GROUP, with no controllers for version 2.
    const std::vector<std::string_view> fields = split(line, ':');
    if (fields.size() < 3) continue;
    const std::string group = line.substr(fields[0].size() + fields[1].size() + 2);
    for (const Mount& mount : mounts) {
      if (!serves(mount, fields[1])) continue;
      const bool is_below = group.starts_with(mount.top + "/");
      // From inside a namespace, the groups above its root are called "/..", "/../.." and so on. Any other
      // top that is not above ours is a bind mount of an unrelated group.
      if (is_below || group == mount.top || consists_of(mount.top, "/.")) tighten(limits, mount.folder);
      if (!is_below) continue;
      for (std::string below = group.substr(mount.top.size()); !below.empty(); below.resize(below.rfind('/')))
        tighten(limits, mount.folder + below);
    }
  }
  return limits;
}

std::uint64_t address_limit() { return soft_limit(RLIMIT_AS); }

void fit_malloc_arenas() {
  if (address_limit() == RLIM_INFINITY) return;
  // The first arena reserves nothing. The others may have an eighth, so that long words keep their room.
  std::uint64_t arenas = std::min<std::uint64_t>(1 + address_limit() / 8 / addresses_per_arena, 1 << 16);
  const char* setting = std::getenv("MALLOC_ARENA_MAX");  // NOLINT(concurrency-mt-unsafe): for main().
  if (const std::uint64_t chosen = parse_number(setting != nullptr ? setting : "").value_or(0); chosen > 0)
    arenas = std::min(arenas, chosen);
  mallopt(M_ARENA_MAX, static_cast<int>(arenas));
  most_further_arenas = arenas - 1;
}

std::size_t threads_with_room(std::size_t wanted) {
  if (address_limit() == RLIM_INFINITY) return wanted;
  const std::uint64_t free = left_of(address_limit(), bytes_in_use(Usage::addresses, ""));
  while (wanted > 1 && addresses_for(wanted - 1) > free / 2) --wanted;
  return wanted;
}

std::size_t usable_cores() {
  return std::clamp<std::size_t>(recent([] { return group_limits().cores; }), 1,
                                 tbb::info::default_concurrency());
}

std::uint64_t usable_memory() { return memory_within(group_limits()); }

std::uint64_t free_memory(std::size_t threads, const std::string& root) {
  const std::optional<std::uint64_t> kibibytes = number_after(root + "/proc/meminfo", "MemAvailable:");
  const GroupLimits groups = group_limits(root);
  return std::min(
      {kibibytes ? *kibibytes << 10 : UINT64_MAX, groups.free_bytes,
       left_of(memory_within(groups), bytes_in_use(Usage::resident, root)),
       left_of(address_limit(), bytes_in_use(Usage::addresses, root) + addresses_for(threads)),
       left_of(soft_limit(RLIMIT_DATA), bytes_in_use(Usage::data, root) + threads * data_per_thread)});
}

}  // namespace wordrec
