#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "results/report/plot.hpp"
#include "results/report/report.hpp"
#include "results/rows/result_reader.hpp"
#include "support/numbers/random.hpp"
#include "support/text/text.hpp"
#include "wordrec/run.hpp"

namespace wordrec::test {
namespace {

Result result_with(std::uint64_t queries) {
  return {.id = {}, .verified = true, .length = 100, .queries = queries};
}

Setting setting_of(std::string strategy) {
  return {.file = "a.fa", .strategy = std::move(strategy), .model = "count"};
}

void store(StoredResults& stored, const Results& results) {
  const Part part = stored.new_part();
  part.add(results);
  part.merge();
}

TEST(Histogram, GivesTheQuantilesOfTheSortedValues) {
  Random random(1);
  for (const std::size_t size : {1, 2, 3, 20, 1001}) {
    Histogram histogram;
    std::vector<double> values;
    while (values.size() < size) {
      const std::uint64_t value = random.below(2 * size);
      histogram.add(value);
      values.push_back(static_cast<double>(value));
    }
    std::sort(values.begin(), values.end());
    EXPECT_EQ(histogram.quantile(0), values.front());
    EXPECT_EQ(histogram.quantile(0.5), (values[(size - 1) / 2] + values[size / 2]) / 2);
    EXPECT_EQ(histogram.quantile(1), values.back());
  }
}

TEST(Summary, StaysSmallAndSaysHowFarOffItIs) {
  GroupedStatistics summary({}, parse_binning("1"), 2000);
  for (std::uint64_t queries = 0; queries <= 100'000; ++queries) {
    GroupedStatistics part({}, parse_binning("1"));
    (queries % 2 == 0 ? summary : part)
        .add(Results{{setting_of("count")}, {result_with(queries * 7919 % 100'001)}});
    summary.add(part);
  }
  const Statistics& statistics = *summary.groups()[0].second;
  EXPECT_LE(statistics.histogram.footprint(), 2000U);
  EXPECT_GT(summary.quantile_error(), 0);
  EXPECT_LT(summary.quantile_error(), 0.02);
  EXPECT_NEAR(statistics.quantile(0.95), 95'000, 95'000 * summary.quantile_error());
  EXPECT_EQ(statistics.mean(), 50'000);
  EXPECT_EQ(statistics.most, 100'000U);
}

TEST(Summary, DeviationDoesNotCancelForLargeCounts) {
  Statistics statistics;
  for (const std::uint64_t offset : {0, 1, 2}) statistics.add(result_with((std::uint64_t{1} << 40) + offset));
  EXPECT_EQ(statistics.standard_deviation(), 1);
}

TEST(Axis, HasAFewTicksOverAnyRange) {
  for (const double low : {1e-6, 0.7, 150.0, 3e6}) {
    for (const double factor : {1.0, 1.3, 4.0, 7.0, 12.0, 150.0, 400.0, 1e9}) {
      Axis axis("x");
      axis.include(low);
      axis.include(low * factor);
      EXPECT_GE(axis.ticks().size(), 2U) << low << " x " << factor;
      EXPECT_LE(axis.ticks().size(), 10U) << low << " x " << factor;
    }
  }
}

TEST(Report, StaysUnderItsSizeForTheMostVariedResults) {
  Random random(2);
  StoredResults stored;
  const std::string nasty(300, '"');
  for (int row = 0; row < 150'000; ++row) {
    Setting setting = setting_of(fmt::format("{}{}", random.below(21), nasty));
    const std::uint64_t start = random.below(1000) << 32;
    const std::string id =
        fmt::format("{}{}:{}-{}", random.below(5), nasty, start + 1, start + (std::uint64_t{1} << 32));
    Result result = result_with(1 + random.below(std::uint64_t{1} << 33));
    result.id = id;
    setting.map = setting.file = nasty;
    setting.has_map = setting.has_tuple = true;
    setting.tuple = result.tuple = static_cast<std::uint32_t>(1 + random.below(5));
    result.alphabet_size = random.chance(0.7) ? 2 + random.below(6) : 1 + random.below(256);
    result.length = result.info_bound = 1 + (random.below(max_word_length) >> random.below(31));
    result.bound = 2 * result.queries;
    result.shuffles = 2;
    result.shuffled_mean = result.shuffled_sd = static_cast<double>(result.queries);
    setting.labels = {nasty};
    setting.sample = random.below(50);
    store(stored, {{setting}, {result}});
  }
  const ReportData data(stored, Overlaps(false), Unit::input_letter);
  const Report report(data, nasty);
  ASSERT_EQ(report.figures().size(), 10U);
  EXPECT_LT(report.html({}, {}).size(), Report::most_bytes);
}

TEST(Tracks, KeepTheLongestRecordsAndEveryExtremeAmongManyWindows) {
  StoredResults stored;
  const auto add_record = [&](std::uint64_t windows) {
    for (std::uint64_t i = 0; i <= windows; ++i) {
      const std::uint64_t length = i < windows ? 100 : 3;
      const std::string id = fmt::format("r{}:{}-{}", windows, 100 * i + 1, 100 * i + length);
      Result result = result_with(i == 7777 ? 10 : i == 33'333 ? 90 : 50);
      result.id = id;
      result.length = length;
      store(stored, {{setting_of("count")}, {result}});
    }
  };
  for (std::uint64_t windows = 0; windows < 100; ++windows) add_record(windows == 50 ? 50'000 : windows);
  const ReportData data(stored, Overlaps(false), Unit::letter);
  const Tracks& tracks = data.details.tracks;
  const std::vector<const Tracks::Record*> longest = tracks.longest();
  ASSERT_EQ(longest.size(), 16U);
  EXPECT_EQ(longest[0]->name + longest[1]->name, "r50000r99");
  EXPECT_LE(longest[0]->tracks.at(0).stretches.size(), 1024U);
  std::uint64_t reached = 1;
  for (const Stretch& stretch : joined_stretches(longest[0]->tracks.at(0).stretches, 100)) {
    EXPECT_EQ(stretch.begin, std::exchange(reached, stretch.end));
    EXPECT_EQ(stretch.own.low, stretch.begin <= 777'701 && 777'701 < stretch.end ? 0.1 : 0.5);
    EXPECT_EQ(stretch.own.high, stretch.begin <= 3'333'301 && 3'333'301 < stretch.end ? 0.9 : 0.5);
  }
  EXPECT_EQ(reached, 5'000'001U);
  EXPECT_EQ(tracks.extremes().at(0).cheapest[0].first, 777'701U);
  EXPECT_EQ(tracks.extremes().at(0).costliest[0].first, 3'333'301U);
}

TEST(Spool, GivesBackItsBlocksFromMemoryAndFromItsFile) {
  Spool spool(100);
  std::vector<Spool::Block> blocks;
  for (std::uint64_t i = 0; i < 300; ++i) {
    Spool::Writer writer;
    writer.put(UINT64_MAX >> i % 64);
    writer.put(std::string(i, 'x'));
    blocks.push_back(spool.store(writer));
  }
  Text room;
  for (std::uint64_t i = 300; i-- > 0;) {
    Spool::Reader block = spool.load(blocks[i], room);
    EXPECT_EQ(block.number(), UINT64_MAX >> i % 64);
    EXPECT_EQ(block.text(), std::string(i, 'x'));
  }
}

TEST(FieldSplitter, CutsWhereThePlainSearchDoes) {
  Random random(4);
  FieldSplitter splitter;
  for (int trial = 0; trial < 3000; ++trial) {
    std::string line(random.below(40), 'x');
    for (char& byte : line) byte = "\t\b\x89\xFF\nxxx"[random.below(8)];
    ASSERT_TRUE(splitter.split(line, {}));
    ASSERT_TRUE(std::ranges::equal(splitter.fields(), split(line, '\t'))) << trial;
  }
}

Input input_of(const std::string& text) {
  return {.name = "table", .read = [left = text]() mutable { return std::exchange(left, ""); }};
}

/// One line for each row, or the error, by the chunks of ResultReader.
std::string rows_in_chunks(const std::string& table, std::size_t chunk_bytes) {
  std::string seen;
  const auto new_part = [&] {
    const auto own = std::make_shared<std::string>();
    const auto add = [own](const Results& results) {
      for (const Result& row : results.rows)
        *own += fmt::format("{} {} {}\n", row.id, results.settings[row.setting].map, row.queries);
    };
    return Part{.add = add, .merge = [&seen, own] { seen += *own; }};
  };
  try {
    controlled({.threads = 3},
               [&] { ResultReader({}, std::nullopt).read(input_of(table), nullptr, new_part, chunk_bytes); });
  } catch (const InputError& error) {
    return error.what();
  }
  return seen;
}

/// The same by the reader that takes one row after another.
std::string rows_in_order(const std::string& table) try {
  std::string seen;
  const auto add = [&](const RunRow& row) {
    seen += fmt::format("{} {} {}\n", row.id, row.map.empty() ? "none" : row.map, row.queries);
  };
  read_results(input_of(table), add, nullptr);
  return seen;
} catch (const InputError& error) {
  return error.what();
}

TEST(ResultReader, GivesTheRowsAndErrorsOfThePlainReaderWhereverChunksEnd) {
  Random random(3);
  for (int trial = 0; trial < 60; ++trial) {
    const std::string end = std::array{"\n", "\r\n", "\r"}[trial % 3];
    std::string table;
    for (int joined = 0; joined < 3; ++joined) {
      const bool has_map = random.chance(0.5);
      std::string text =
          "file,record,id,length,alphabet_size,entropy,strategy,model,queries,bound,info_bound,query_letters,"
          "longest_query,verified";
      text += (has_map ? ",map" : "") + end;
      for (std::uint64_t rows = random.below(40); rows > 0; --rows) {
        text += "a,1,\"r" + std::string(random.below(150), 'x');
        text += fmt::format("\",9,4,2,count,count,{},NA,18,50,9,", random.below(999));
        text += trial % 2 == 0 && random.chance(0.02) ? "maybe" : "true";
        text += (has_map ? ",ry" : "") + end + (random.chance(0.1) ? end : "");
      }
      if (random.chance(0.5)) std::ranges::replace(text, ',', '\t');
      table += text;
      if (random.chance(0.5)) table.append(R"(#{"wordrec_shard":1})").append(end);
    }
    for (const std::size_t chunk_bytes : {9, 101, 700, 100'000})
      ASSERT_EQ(rows_in_chunks(table, chunk_bytes), rows_in_order(table)) << trial;
  }
}

TEST(Summary, TakesRowsInMemoryAsItTakesTheirTable) {
  const Sweep sweep{.families = {"markov"}, .alphabet_sizes = {2, 3}, .lengths = {60}, .words = 9};
  const RunOptions options{.strategies = {"factor-adaptive", "count"}, .shuffles = 3};
  const std::string path = testing::TempDir() + "wordrec-summary-rows.tsv";
  run(sweep, options, TableFile{.out_file = path});
  for (const SummaryOptions& chosen : {SummaryOptions{},
                                       {.by = {"longest_query", "verified", "id", "entropy"}},
                                       {.pivot = true, .per = "shuffled"}}) {
    Summary of_rows(chosen);
    Summary of_table(chosen);
    run(sweep, options, [&](const RunRow& row) { of_rows.add(row); });
    of_table.add_file(path);
    EXPECT_EQ(of_rows.table(TableFormat::jsonl), of_table.table(TableFormat::jsonl));
    EXPECT_TRUE(of_rows.doubts().empty());
    of_rows.add_file(path);
    EXPECT_EQ(of_rows.doubts().size(), 1U);
  }
  Summary summary({.by = {"strategy", "shuffles"}});
  summary.add_file(path);
  const SummaryRow row = summary.rows()[0];
  EXPECT_EQ(row.other_keys, (std::vector<std::pair<std::string, std::string>>{{"shuffles", "3"}}));
  EXPECT_TRUE(row.vs_shuffled.value_or(1) < 1 && row.z.value_or(0) < 0 && row.p_value.value_or(1) < 0.05);
  std::remove(path.c_str());
}

}  // namespace
}  // namespace wordrec::test
