#include "support/system/machine.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

namespace wordrec::test {
namespace {

GroupLimits limits_under(std::initializer_list<std::pair<std::string, std::string>> files) {
  std::string root = testing::TempDir() + "wordrec-XXXXXX";
  EXPECT_NE(mkdtemp(root.data()), nullptr);
  for (const auto& [name, content] : files) {
    std::filesystem::create_directories(std::filesystem::path(root + name).parent_path());
    std::ofstream(root + name) << content;
  }
  const GroupLimits limits = group_limits(root);
  std::filesystem::remove_all(root);
  return limits;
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

}  // namespace
}  // namespace wordrec::test
