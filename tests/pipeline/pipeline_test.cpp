#include "pipeline/pipeline.hpp"

#include <gtest/gtest.h>

#include <thread>

#include "pipeline/pipeline.hpp"

namespace wordrec::test {
namespace {

TEST(Pipeline, HoldsNoMoreWordsThanTheMemoryAllows) {
  for (const auto& [memory, most_letters] :
       {std::pair<std::uint64_t, std::size_t>{35'000'000, 3'000'000}, {1, 1'000'000}}) {
    std::atomic<std::size_t> at_work = 0;
    std::atomic<std::size_t> most = 0;
    const auto linger = [&](Batch& batch, BatchResult& /*result*/, ProgressReporter /*reporter*/) {
      const std::size_t now = at_work += batch.letters;
      for (std::size_t seen = most; seen < now && !most.compare_exchange_weak(seen, now);) {
      }
      std::this_thread::sleep_for(std::chrono::milliseconds(5));
      at_work -= batch.letters;
    };
    int warnings = 0;
    std::pair<double, double> progress;
    const Control control{16, memory, [&](const std::string& /*message*/) { ++warnings; },
                          [&](double done, double expected) {
                            progress = {done, expected};
                          }};
    EXPECT_EQ(run_pipeline(Sweep{{"random"}, {4}, {1'000'000}, 40}, {linger, 10}, to_caller, control).words,
              40U);
    EXPECT_LE(most, most_letters);
    // One is of too many threads, and the other of too long a word.
    EXPECT_EQ(warnings, memory == 1 ? 2 : 1);
    EXPECT_EQ(progress, std::pair(40e6, 40e6));
  }
}

}  // namespace
}  // namespace wordrec::test
