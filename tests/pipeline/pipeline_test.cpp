#include "pipeline/pipeline.hpp"

#include <gtest/gtest.h>

#include <thread>

#include "helpers/threads.hpp"
#include "jobs/run_job.hpp"
#include "pipeline/family_source.hpp"

namespace wordrec::test {
namespace {

/// Notes how many letters were being worked on at once.
class Lingering final : public Job {
 public:
  [[nodiscard]] std::string header() const override { return {}; }
  [[nodiscard]] TableFormat format() const override { return TableFormat::tsv; }
  [[nodiscard]] std::string settings() const override { return {}; }
  [[nodiscard]] std::size_t bytes_per_letter() const override { return 10; }
  void process(Batch& batch, Product& /*product*/, ProgressReporter /*reporter*/) const override {
    const std::size_t now = at_work += batch.letters;
    for (std::size_t seen = most; seen < now && !most.compare_exchange_weak(seen, now);) {
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
    at_work -= batch.letters;
  }

  mutable std::atomic<std::size_t> at_work = 0, most = 0;
};

PipelineResult run_on(int threads, const GridOptions& grid, const Job& job, PipelineOptions options,
                      Progress& progress) {
  options.out_file = "/dev/null";
  FamilySource source(grid);
  return on_threads(threads, [&] { return run_pipeline(source, job, options, progress); });
}

TEST(Pipeline, HoldsNoMoreWordsThanTheMemoryAllows) {
  for (const auto& [memory, most_letters] :
       {std::pair<std::uint64_t, std::size_t>{35'000'000, 3'000'000}, {1, 1'000'000}}) {
    const Lingering job;
    Progress progress;
    PipelineOptions options;
    options.max_memory = memory;
    int warnings = 0;
    options.warn = [&](const std::string& /*message*/) { ++warnings; };
    EXPECT_EQ(run_on(16, {{Family::random}, {4}, {1'000'000}, 40, {}}, job, options, progress).totals.words,
              40U);
    EXPECT_LE(job.most, most_letters);
    EXPECT_EQ(warnings, memory == 1 ? 1 : 0);
    EXPECT_EQ(progress.done(), 40e6);
    EXPECT_EQ(progress.expected(), 40e6);
  }
}

TEST(RunJob, ReportsProgressFromInsideOneWord) {
  for (const char* name : {"count", "subword", "factor"}) {
    RunOptions options;
    options.strategies = {&find_builtin(name)};
    FamilySource source({{Family::random}, {4}, {1'500'000}, 1, {}});
    std::atomic<double> done = 0;
    Product product;
    RunJob(options).process(*source.next(1), product, {&done, 1});
    EXPECT_NEAR(done, 1, 0.35) << name;
  }
}

/// Returns the wrong word, or the right one too dearly.
class Faulty final : public BuiltinStrategy {
 public:
  explicit Faulty(bool wrong_word)
      : BuiltinStrategy({"faulty", Model::count, "", ""}), wrong_word_(wrong_word) {}

  [[nodiscard]] strategy::Bound bound(std::size_t /*n*/, std::size_t /*k*/) const override {
    return wrong_word_ ? 1000 : 1;
  }
  [[nodiscard]] Letters play_fast(GameState& game) const override {
    Letters word = find_builtin("count").play_fast(game);
    word[0] ^= wrong_word_ ? 1 : 0;
    return word;
  }
  [[nodiscard]] Letters play_plain(QueryCounter& counter) const override {
    return find_builtin("count").play_plain(counter);
  }

 private:
  bool wrong_word_;
};

TEST(RunJob, CountsWrongWordsAndExceededBounds) {
  for (const bool wrong_word : {true, false}) {
    const Faulty faulty(wrong_word);
    RunOptions options;
    options.strategies = {&faulty};
    FamilySource source({{Family::random}, {2}, {30}, 3, {}});
    Product product;
    RunJob(options).process(*source.next(3), product, {});
    EXPECT_EQ(product.totals.failures, 3U);
    EXPECT_TRUE(view_of(product.rows).ends_with(wrong_word ? "\tfalse\n" : "\ttrue\n"));
  }
}

}  // namespace
}  // namespace wordrec::test
