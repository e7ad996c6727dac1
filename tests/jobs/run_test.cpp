#include "wordrec/run.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "helpers/words.hpp"
#include "wordrec/count.hpp"

namespace wordrec::test {
namespace {

const Files reads{{WORDREC_SOURCE_DIR "/data/lambda-reads.fa"}, {.maps = {"ry", "none"}, .window = 100}};

std::vector<RunRow> rows_of(const Corpus& corpus, const RunOptions& options = {},
                            const Control& control = {}) {
  std::vector<RunRow> rows;
  const BatchReport report = run(
      corpus, options, [&](const RunRow& row) { rows.push_back(row); }, control);
  EXPECT_EQ(report.rows, rows.size());
  return rows;
}

class ScratchTable {
 public:
  ScratchTable() = default;
  ScratchTable(const ScratchTable&) = delete;
  ScratchTable& operator=(const ScratchTable&) = delete;
  ~ScratchTable() { unlink(file.out_file.c_str()); }

  [[nodiscard]] std::string rows() const {
    std::ostringstream text;
    text << std::ifstream(file.out_file).rdbuf();
    return text.str().substr(text.str().find('\n') + 1);
  }

  TableFile file{testing::TempDir() + "wordrec-" + std::to_string(getpid()) + ".tsv"};
};

TEST(Run, GivesTheRowsOfTheTable) {
  std::string text;
  Summary summary;
  for (const RunRow& row : rows_of(reads, {{"all"}}, {5})) {
    text +=
        fmt::format("{}\t{}\t{}\t{}\t{}\t{:.6f}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\n", row.file, row.record,
                    row.id, row.length, row.alphabet_size, row.entropy, row.strategy, model_name(row.model),
                    row.queries, row.bound ? std::to_string(*row.bound) : "NA", row.info_bound,
                    row.query_letters.get_str(), row.longest_query, row.verified, row.map);
    summary.add(row);
  }
  const ScratchTable table;
  run(reads, {{"all"}}, table.file);
  EXPECT_EQ(text, table.rows());
  Summary from_file;
  from_file.add_file(table.file.out_file);
  EXPECT_EQ(summary.table(TableFormat::csv), from_file.table(TableFormat::csv));
  EXPECT_EQ(summary.rows()[0].map, "ry");
  EXPECT_EQ(summary.rows()[0].words, 50U);
}

TEST(Run, CountsAsTheTableDoes) {
  for (const CountOptions& options : {CountOptions{{"AC", "RYR", ""}}, CountOptions{{}, 2}}) {
    std::string text;
    count(reads, options, [&](const CountRow& row) {
      text += fmt::format("{}\t{}\t{}\t{}\t{}\t{}\n", row.file, row.record, row.id, row.pattern,
                          row.count.get_str(), row.map);
    });
    const ScratchTable table;
    EXPECT_GT(count(reads, options, table.file).rows, 500U);
    EXPECT_EQ(text, table.rows());
  }
}

TEST(Run, TakesWordsInMemory) {
  const Corpus words = Words::of({"GATTACA", "", "né\nné"});
  for (int again = 0; again < 2; ++again) {
    const std::vector<RunRow> rows = rows_of(words, {{"count"}});
    ASSERT_EQ(rows.size(), 3U);
    EXPECT_EQ(rows[0].queries, 27U);
    EXPECT_EQ(rows[0].phases[0], (std::pair<std::string, std::uint64_t>("letters", 4)));
    EXPECT_EQ(std::tuple(rows[2].id, rows[2].length, rows[2].alphabet_size), std::tuple("3", 5, 3));
  }
  EXPECT_EQ(rows_of(Words::of({"ééééé"}, {.window = 2}), {{"count"}}).back().id, "1:5-5");
}

TEST(Run, GivesTheRowsBeforeAnError) {
  std::vector<std::string> texts(5000, "GATTACA");
  texts.emplace_back("GATNACA");
  std::uint64_t last = 0;
  try {
    run(Words::of(texts, {"dna"}), {{"count"}}, [&](const RunRow& row) { EXPECT_EQ(row.record, ++last); },
        {4});
    FAIL();
  } catch (const InputError& error) {
    EXPECT_TRUE(std::string(error.what()).starts_with("words:5001: record '5001': letter 4: found 'N'"))
        << error.what();
  }
  EXPECT_EQ(last, 5000U);
  std::string warnings;
  rows_of(Words::of(texts, {"dna", Foreign::skip}), {{"count"}},
          {.on_warning = [&](const std::string& message) { warnings += message; }});
  EXPECT_EQ(warnings, "skipped 1 word with a letter outside the alphabet");
}

TEST(Run, ChecksItsArguments) {
  EXPECT_THROW(rows_of(Sweep{{"random"}, {0}, {5}}), UsageError);
  EXPECT_THROW(rows_of(Sweep{{"chaos"}, {2}, {5}}), UsageError);
  EXPECT_THROW(rows_of(Words::of({"a"}, {.window = 0})), UsageError);
  EXPECT_THROW(rows_of(Words::of({"\xFF"})), InputError);
  EXPECT_THROW(rows_of(Words{}), UsageError);
  EXPECT_THROW(rows_of(reads, {std::vector<std::string>{}}), UsageError);
}

TEST(Run, StopsWhenAskedOrWhenACallbackThrows) {
  const Sweep endless{{"all"}, {2}, {32}};
  std::stop_source stop;
  EXPECT_THROW(
      run(endless, {}, [&](const RunRow& /*row*/) { stop.request_stop(); }, {.stop = stop.get_token()}),
      Cancelled);
  EXPECT_THROW(run(endless, {}, [](const RunRow& /*row*/) { throw std::range_error("enough"); }),
               std::range_error);
  // This word would take hours.
  const Control impatient{
      .on_progress = [](double /*done*/, double /*expected*/) { throw std::range_error("enough"); }};
  EXPECT_THROW(rows_of(Sweep{{"markov"}, {256}, {30'000'000}}, {{"count-adaptive"}}, impatient),
               std::range_error);
}

/// Returns the wrong word, or the right one too dearly.
class Faulty final : public Strategy {
 public:
  explicit Faulty(bool wrong_word) : wrong_word_(wrong_word) {}
  [[nodiscard]] std::string_view name() const override { return "faulty"; }
  [[nodiscard]] Model model() const override { return Model::count; }
  [[nodiscard]] std::optional<std::uint64_t> bound(std::size_t /*n*/, std::size_t /*k*/) const override {
    return wrong_word_ ? 1000 : 1;
  }
  [[nodiscard]] Word reconstruct(Queries& queries) const override {
    Word word = find_strategy("count").reconstruct(queries);
    word[0] ^= wrong_word_ ? 1 : 0;
    return word;
  }

 private:
  bool wrong_word_;
};

TEST(Run, CountsWrongWordsAndExceededBounds) {
  for (const bool wrong_word : {true, false}) {
    const Faulty faulty(wrong_word);
    const auto check = [&](const RunRow& row) {
      EXPECT_EQ(row.verified, row.strategy == "count" || !wrong_word);
    };
    EXPECT_EQ(run(Sweep{{"random"}, {2}, {30}, 3}, {{"count"}, {&faulty}}, check).failures, 3U);
  }
}

TEST(Run, TakesStreamsAndFilesUnderOtherNames) {
  std::string bytes = ">x\nGATT\nACA\n";
  const auto trickle = [&] {
    return std::exchange(bytes, bytes.substr(std::min<std::size_t>(3, bytes.size()))).substr(0, 3);
  };
  Files files;
  files.inputs = {{"stream", "", trickle}, {"renamed", reads.paths[0]}};
  const std::vector<RunRow> rows = rows_of(files, {{"count"}});
  EXPECT_EQ(std::tuple(rows[0].file, rows[0].id, rows[0].queries), std::tuple("stream", "x", 27));
  EXPECT_EQ(rows.back().file, "renamed");
  EXPECT_EQ(rows.size(), 1 + rows_of(Files{reads.paths}, {{"count"}}).size());
}

}  // namespace
}  // namespace wordrec::test
