#include "support/system/machine.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

namespace wordrec::test {
namespace {

using MadeUpFiles = std::initializer_list<std::pair<std::string, std::string>>;

template <class Ask>
auto asked_under(MadeUpFiles files, const Ask& ask) {
  std::string root = testing::TempDir() + "wordrec-XXXXXX";
  EXPECT_NE(mkdtemp(root.data()), nullptr);
  for (const auto& [name, content] : files) {
    std::filesystem::create_directories(std::filesystem::path(root + name).parent_path());
    std::ofstream(root + name) << content;
  }
  const auto answer = ask(root);
  std::filesystem::remove_all(root);
  return answer;
}

GroupLimits limits_under(MadeUpFiles files) { return asked_under(files, group_limits); }
std::uint64_t free_under(MadeUpFiles files) {
  return asked_under(files, [](const std::string& root) { return free_memory(1, root); });
}

TEST(ControlGroups, OfVersion1AsSlurmMakesThem) {
  const GroupLimits limits =
      limits_under({{"/proc/self/cgroup", "5:memory:/slurm/job/step\n3:cpu,cpuacct:/slurm/job\n0::/\n"},
                    {"/proc/self/mountinfo",
                     "30 20 0:1 / /cg/memory rw shared:9 - cgroup cgroup rw,memory\n"
                     "31 20 0:2 / /cg/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"},
                    {"/cg/memory/slurm/job/step/memory.limit_in_bytes", "9223372036854771712\n"},
                    {"/cg/memory/slurm/job/memory.limit_in_bytes", "4000\n"},
                    {"/cg/memory/slurm/other/memory.limit_in_bytes", "1\n"},
                    {"/cg/cpu,cpuacct/slurm/job/cpu.cfs_quota_us", "250000\n"},
                    {"/cg/cpu,cpuacct/slurm/job/cpu.cfs_period_us", "100000\n"},
                    {"/cg/cpu,cpuacct/cpu.cfs_quota_us", "-1\n"},
                    {"/cg/cpu,cpuacct/cpu.cfs_period_us", "100000\n"}});
  EXPECT_EQ(limits.bytes, 4000U);
  EXPECT_EQ(limits.cores, 3U);
}

TEST(ControlGroups, OfAContainerThatSeesOnlyItsOwn) {
  const GroupLimits limits = limits_under(
      {{"/proc/self/cgroup", "5:memory:/docker/abc\n"},
       {"/proc/self/mountinfo", "30 20 0:1 /docker/abc /cg/memory ro - cgroup cgroup rw,memory\n"},
       {"/cg/memory/memory.limit_in_bytes", "512\n"}});
  EXPECT_EQ(limits.bytes, 512U);
  EXPECT_EQ(limits.cores, UINT64_MAX);
}

TEST(ControlGroups, OfVersion2) {
  const GroupLimits limits =
      limits_under({{"/proc/self/cgroup", "0::/a/b\n"},
                    {"/proc/self/mountinfo", "30 20 0:1 / /cg rw - cgroup2 cgroup2 rw,nsdelegate\n"},
                    {"/cg/a/b/memory.max", "max\n"},
                    {"/cg/a/memory.max", "77\n"},
                    {"/cg/a/b/cpu.max", "50000 100000\n"},
                    {"/cg/a/cpu.max", "max 100000\n"}});
  EXPECT_EQ(limits.bytes, 77U);
  EXPECT_EQ(limits.cores, 1U);
}

TEST(FreeMemory, LeavesOutWhatOtherProgramsHoldButNotTheirCache) {
  EXPECT_EQ(free_under({{"/proc/meminfo", "MemFree: 1 kB\nMemAvailable:   70 kB\n"}}), 70U << 10);
  EXPECT_EQ(free_under({{"/proc/self/cgroup", "0::/a/b\n"},
                        {"/proc/self/mountinfo", "30 20 0:1 / /cg rw - cgroup2 cgroup2 rw\n"},
                        {"/cg/a/b/memory.max", "800\n"},
                        {"/cg/a/b/memory.current", "100\n"},
                        {"/cg/a/memory.max", "1000\n"},
                        {"/cg/a/memory.current", "900\n"},
                        {"/cg/a/memory.stat", "anon 650\ninactive_file 200\nactive_file 50\n"}}),
            350U);
  EXPECT_EQ(free_under({{"/proc/self/cgroup", "5:memory:/\n"},
                        {"/proc/self/mountinfo", "30 20 0:1 / /cg rw - cgroup cgroup rw,memory\n"},
                        {"/cg/memory.limit_in_bytes", "1000\n"},
                        {"/cg/memory.usage_in_bytes", "900\n"},
                        {"/cg/memory.stat", "inactive_file 1\ntotal_inactive_file 20\n"}}),
            120U);
}

TEST(FreeMemory, CountsSlabThatCanBeReclaimed) {
  EXPECT_EQ(free_under({{"/proc/self/cgroup", "0::/\n"},
                        {"/proc/self/mountinfo", "30 20 0:1 / /cg rw - cgroup2 cgroup2 rw\n"},
                        {"/cg/memory.max", "1000\n"},
                        {"/cg/memory.current", "900\n"},
                        {"/cg/memory.stat", "slab_reclaimable 500\nslab_unreclaimable 30\nslab 530\n"}}),
            600U);
}

TEST(ControlGroups, AreNotThoseOfAnUnrelatedBindMount) {
  const GroupLimits limits = limits_under({{"/proc/self/cgroup", "0::/jobs/ours\n"},
                                           {"/proc/self/mountinfo",
                                            "30 20 0:1 / /cg rw - cgroup2 cgroup2 rw\n"
                                            "31 20 0:1 /jobs/our /other rw - cgroup2 cgroup2 rw\n"
                                            "32 20 0:1 /../sibling /far rw - cgroup2 cgroup2 rw\n"
                                            "33 20 0:1 /.. /above rw - cgroup2 cgroup2 rw\n"},
                                           {"/cg/jobs/ours/memory.max", "900\n"},
                                           {"/other/memory.max", "1\n"},
                                           {"/far/memory.max", "2\n"},
                                           {"/above/cpu.max", "300000 100000\n"}});
  EXPECT_EQ(limits.bytes, 900U);
  EXPECT_EQ(limits.cores, 3U);
}

TEST(ControlGroups, MayHaveEscapesInTheirPaths) {
  EXPECT_EQ(
      limits_under({{"/proc/self/cgroup", "0::/a\\x2d b/c\n"},
                    {"/proc/self/mountinfo", "30 20 0:1 /a\\134x2d\\040b /my\\040cg rw - cgroup2 none rw\n"},
                    {"/my cg/c/memory.max", "77\n"}})
          .bytes,
      77U);
}

}  // namespace
}  // namespace wordrec::test
