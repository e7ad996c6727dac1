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

}  // namespace
}  // namespace wordrec::test
