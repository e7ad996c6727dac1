// Reading in chunks on many threads must give what one thread gives.

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include "helpers/threads.hpp"
#include "helpers/words.hpp"
#include "output/output.hpp"
#include "pipeline/sources/file_source.hpp"
#include "support/text/text.hpp"

namespace wordrec::test {
namespace {

using namespace std::string_literals;

struct Reading {
  std::string words, warnings, error;
  std::uint64_t digest = 0;
  std::size_t batches_parsed_ahead = 0;
};

Reading read_file(const Files& files, std::size_t chunk_bytes, std::size_t most_words,
                  std::optional<Shard> shard) {
  Reading reading;
  try {
    FileSource source(
        files, [&](const std::string& message) { reading.warnings += message + "\n"; }, chunk_bytes);
    source.keep_digest();
    if (shard) source.restrict_to(*shard, true);
    Totals totals;
    while (const std::unique_ptr<Batch> batch = source.next(most_words)) {
      EXPECT_LE(batch->words, most_words);
      reading.batches_parsed_ahead += static_cast<TextBatch&>(*batch).record_base > 0 ? 1 : 0;
      batch->visit(
          [&](const Item& item) {
            reading.words += fmt::format("{} {} {} {}\n", item.record, item.id, item.word.size(),
                                         shown(item.word.narrow()));
          },
          totals, true);
      reading.digest = source.digest();
    }
    const ShardSpan span = source.span();
    reading.words +=
        fmt::format("{} {} {} {}", span.begin.record, span.begin.line, span.end.offset, span.end.line);
  } catch (const Error& error) {
    reading.error = error.what();
  }
  return reading;
}

std::string random_records(Random& random, bool is_fastq) {
  const std::array oddities{"--\n"s,   "\n"s,          "# note\n"s, "\0"s, "Sequence unavailable\n"s,
                            "AC\1\n"s, "\xEF\xBB\xBF"s};
  const std::string end = random.chance(0.2) ? "\r\n" : "\n";
  const double rate = random.chance(0.5) ? 0 : 0.002;
  std::string text;
  while (text.size() < 150'000) {
    const std::string word = shown(random_word(random, 4, random.below(200))) +
                             std::string(random.chance(0.003) ? 20'000 : 0, 'A');
    // Qualities that look like the start of a record.
    const std::string qualities =
        ("@" + std::string(word.size(), random.chance(0.5) ? '@' : '+')).substr(0, word.size());
    const std::size_t width = random.chance(0.9) ? SIZE_MAX / 2 : 60;
    const auto add_lines = [&](const std::string& letters) {
      for (std::size_t at = 0; at < letters.size(); at += width) text.append(letters, at, width).append(end);
    };
    text += fmt::format("{}r{} x>y{}", is_fastq ? '@' : '>', text.size(), end);
    add_lines(word);
    if (is_fastq) {
      text += "+" + end;
      add_lines(qualities);
    }
    if (random.chance(rate)) text += oddities[random.below(oddities.size())];
  }
  return text;
}

std::string as_bgzf(std::string_view text) {
  std::string member = compress(Compression::gzip, text);
  member[3] = 4;
  const std::size_t size = member.size() + 7;
  return member.insert(10, "\6\0BC\2\0"s + static_cast<char>(size) + static_cast<char>(size >> 8));
}

std::string packed(const std::string& text, int kind, Random& random) {
  if (kind == 0) return text;
  if (kind == 1) return compress(Compression::gzip, text);
  std::string bytes;
  for (std::size_t at = 0, size = 0; at < text.size(); at += size) {
    size = 1 + random.below(20'000);
    bytes += kind == 2 ? as_bgzf(text.substr(at, size)) : compress(Compression::zstd, text.substr(at, size));
  }
  return bytes + (kind == 2 && random.chance(0.8) ? as_bgzf("") : "");
}

TEST(ReadAhead, GivesTheWordsWarningsAndErrorsOfOneThread) {
  Files files{{testing::TempDir() + "wordrec-ahead-" + std::to_string(getpid())}};
  Random random(1);
  std::size_t parsed_ahead = 0;
  std::size_t errors = 0;
  for (int trial = 0; trial < 160 && !HasFailure(); ++trial) {
    SCOPED_TRACE(trial);
    const int kind = trial % 4;
    std::string bytes = packed(random_records(random, trial % 8 < 4), kind, random);
    const bool is_damaged = random.chance(0.15);
    if (is_damaged) bytes.resize(bytes.size() - random.below(bytes.size() / 2));
    write_file(files.paths[0], bytes, Output::Kind::words);
    files.letters.window = random.chance(0.2) ? std::optional<std::size_t>(70) : std::nullopt;
    const auto shard =
        random.chance(0.3) && !is_damaged ? std::optional(Shard{1 + random.below(3), 3}) : std::nullopt;
    const std::size_t most_words = random.chance(0.3) ? 7 : batch_words;
    const Reading alone = read_file(files, 0, most_words, shard);
    const Reading ahead = on_threads(
        1 + trial % 5, [&] { return read_file(files, 9000 + random.below(9000), most_words, shard); });
    EXPECT_EQ(ahead.error, alone.error);
    EXPECT_TRUE(ahead.words == alone.words);
    EXPECT_EQ(ahead.digest, alone.digest);
    // That of a missing end block comes when the decoder reaches the end, which may be sooner.
    auto warnings = std::array{tokens(ahead.warnings, "\n"), tokens(alone.warnings, "\n")};
    for (auto& list : warnings)
      std::erase_if(list, [&](std::string_view line) { return line.find("BGZF") != std::string_view::npos; });
    EXPECT_EQ(warnings[0], warnings[1]);
    EXPECT_TRUE(shard || !alone.error.empty() || ahead.warnings.size() == alone.warnings.size());
    parsed_ahead += ahead.batches_parsed_ahead > 0 ? 1 : 0;
    errors += alone.error.empty() ? 0 : 1;
  }
  unlink(files.paths[0].c_str());
  EXPECT_GT(parsed_ahead, 100U);
  EXPECT_GT(errors, 20U);
}

TEST(ReadAhead, NeverPassesAFlippedBit) {
  const Files files{{testing::TempDir() + "wordrec-flipped-" + std::to_string(getpid())}};
  Random random(3);
  std::size_t errors = 0;
  for (int trial = 0; trial < 90 && !HasFailure(); ++trial) {
    SCOPED_TRACE(trial);
    std::string bytes = packed(random_records(random, trial % 2 == 0), 1 + trial % 3, random);
    write_file(files.paths[0], bytes, Output::Kind::words);
    const Reading intact = read_file(files, 0, batch_words, std::nullopt);
    // Every third flip is in the header of a member, from which the cutter takes its size.
    const std::size_t member = bytes.find(bytes.substr(0, 3), 1 + random.below(bytes.size() / 2));
    const std::size_t place =
        trial % 9 < 3 && member < bytes.size() - 18 ? member + random.below(18) : random.below(bytes.size());
    bytes[place] = static_cast<char>(bytes[place] ^ 1 << random.below(8));
    write_file(files.paths[0], bytes, Output::Kind::words);
    const Reading alone = read_file(files, 0, batch_words, std::nullopt);
    const Reading ahead =
        on_threads(2 + trial % 4, [&] { return read_file(files, 9000, batch_words, std::nullopt); });
    // Some bits, such as those of a time stamp, mean nothing.
    EXPECT_EQ(ahead.error.empty(), alone.error.empty()) << ahead.error << alone.error;
    EXPECT_TRUE(!ahead.error.empty() || ahead.words == intact.words);
    EXPECT_TRUE(ahead.error.empty() || ahead.error.starts_with(files.paths[0])) << ahead.error;
    errors += ahead.error.empty() ? 0 : 1;
  }
  unlink(files.paths[0].c_str());
  EXPECT_GT(errors, 60U);
}

TEST(CrcPiece, FollowsAnyEarlierBytes) {
  Random random(2);
  for (int trial = 0; trial < 100; ++trial) {
    const std::string bytes(random.below(1 << (trial / 5)), static_cast<char>(trial));
    const std::uint64_t earlier = random.next();
    ASSERT_EQ(CrcPiece(bytes).after(earlier), crc64(earlier, bytes));
  }
}

}  // namespace
}  // namespace wordrec::test
