// What a caller's callbacks, threads and pipes may do to a call.

#include <fcntl.h>
#include <gtest/gtest.h>
#include <oneapi/tbb/global_control.h>
#include <sys/stat.h>
#include <unistd.h>

#include <future>
#include <thread>

#include "helpers/words.hpp"
#include "wordrec/count.hpp"
#include "wordrec/run.hpp"

namespace wordrec::test {
namespace {

using namespace std::chrono_literals;

void ignore_row(const RunRow& /*row*/) {}

TEST(Callbacks, MayCallTheLibraryOnALongWord) {
  const Word genome = family_word(Family::random, 4, 1'100'000);
  std::size_t rows = 0;
  const auto on_row = [&](const RunRow& /*row*/) {
    rows += count_subword(genome, digits("0123")) > 0 ? 1 : 0;
  };
  run(Sweep{{"random"}, {4}, {70'000}, 150}, {{"count"}}, on_row, {.threads = 4});
  EXPECT_EQ(rows, 150U);
}

/// Asks the call to stop once it is under way.
void expect_to_stop(const std::function<void(const Control&)>& call, std::size_t threads = 3) {
  std::stop_source stop;
  const std::jthread timer([&] {
    std::this_thread::sleep_for(100ms);
    stop.request_stop();
  });
  EXPECT_THROW(call({.threads = threads, .stop = stop.get_token()}), Cancelled);
}

/// A named pipe, which nobody else has open.
struct NamedPipe {
  NamedPipe() { EXPECT_EQ(mkfifo(path.c_str(), 0600), 0); }
  NamedPipe(const NamedPipe&) = delete;
  NamedPipe& operator=(const NamedPipe&) = delete;
  ~NamedPipe() { unlink(path.c_str()); }

  std::string path = testing::TempDir() + "wordrec-pipe-" + std::to_string(getpid());
};

TEST(Stopping, EndsEveryWaitForAPipe) {
  const NamedPipe pipe;
  const auto try_all = [&](std::size_t threads) {
    expect_to_stop([&](const Control& control) { run(Files{{pipe.path}}, {}, ignore_row, control); },
                   threads);
    expect_to_stop([&](const Control& control) { read_results(pipe.path, ignore_row, nullptr, control); },
                   threads);
    expect_to_stop([&](const Control& control) { Summary().add_file(pipe.path, control); }, threads);
    expect_to_stop(
        [&](const Control& control) {
          run(Sweep{{"all"}, {2}, {30}}, {}, TableFile{pipe.path}, control);
        },
        threads);
  };
  try_all(1);
  // Now it has another end, which neither writes nor reads.
  const int idle = open(pipe.path.c_str(), O_RDWR);
  try_all(3);
  close(idle);
}

TEST(Stopping, FollowsFromACallbackThatThrowsWhileAReadWaits) {
  const NamedPipe pipe;
  const int end = open(pipe.path.c_str(), O_RDWR);
  std::string words;
  for (int word = 0; word < 3000; ++word) words += "GATTACA\n";
  ASSERT_EQ(write(end, words.data(), words.size()), static_cast<ssize_t>(words.size()));
  const auto fail = [](const RunRow& /*row*/) {
    std::this_thread::sleep_for(100ms);
    throw std::range_error("enough");
  };
  EXPECT_THROW(run(Files{{pipe.path}}, {}, fail, {.threads = 3}), std::range_error);
  close(end);
}

TEST(Stopping, ReachesEveryWayOfCountingAndACallInsideAnother) {
  const Word word = family_word(Family::random, 3, 1'500'000);
  for (const Word& pattern : {Word(20'000, 0) + Word(20'000, 1), Word(600, 0) + Word(600, 1) + Word(600, 2),
                              family_word(Family::random, 3, 3000, 1)}) {
    expect_to_stop([&](const Control& control) {
      controlled(control, [&] { static_cast<void>(count_subword(word, pattern)); });
    });
  }
  expect_to_stop(
      [&](const Control& control) { controlled(control, [&] { static_cast<void>(deck(word, 3, 11)); }); });
  expect_to_stop([&](const Control& control) {
    controlled(control, [] { run(Sweep{{"all"}, {2}, {32}}, {}, ignore_row); });
  });
}

TEST(Threads, KeepToACallersLimitInSilence) {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, 1);
  testing::internal::CaptureStderr();
  for (const std::size_t threads : {0, 8})
    EXPECT_EQ(run(Sweep{{"random"}, {4}, {30'000}, 9}, {}, ignore_row, {.threads = threads}).rows, 27U);
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

TEST(Threads, MayShareTheLibraryWithCallbacksAndStops) {
  const auto stress = [](std::uint64_t seed) {
    Random random(seed);
    const Word genome = family_word(Family::random, 2, 600'000);
    for (int trial = 0; trial < 12; ++trial) {
      const Sweep sweep{{"markov"}, {3}, {trial % 3 == 0 ? 25'000U : 60U}, trial % 3 == 0 ? 12U : 3000U};
      const std::uint64_t last = 1 + random.below(2 * sweep.words);
      std::stop_source stop;
      std::uint64_t seen = 0;
      const auto on_row = [&](const RunRow& row) {
        EXPECT_TRUE(row.verified && row.record == ++seen);
        if (random.below(sweep.words) < 3) {
          EXPECT_GT(count_subword(genome, digits("010")), 0);
          EXPECT_EQ(run(Words::of({"GATTACA", "ab"}), {}, ignore_row, {.threads = 3}).rows, 6U);
        }
        if (seen == last && trial % 2 == 0) throw Cancelled("by the callback");
        if (seen == last) stop.request_stop();
      };
      try {
        run(sweep, {{"count"}}, on_row, {.threads = 3 + random.below(6), .stop = stop.get_token()});
        EXPECT_EQ(seen, sweep.words);
      } catch (const Cancelled&) {
        EXPECT_GE(seen, last);
      }
    }
  };
  std::vector<std::future<void>> callers;
  for (std::uint64_t seed = 1; seed <= 4; ++seed)
    callers.push_back(std::async(std::launch::async, stress, seed));
  for (std::future<void>& caller : callers) caller.get();
}

}  // namespace
}  // namespace wordrec::test
