#include <gtest/gtest.h>

#include "helpers/reading.hpp"
#include "helpers/words.hpp"
#include "output/compress.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace wordrec::test {
namespace {

using namespace std::string_literals;
using Words = std::vector<std::string>;

Reading read_every_way(const std::string& bytes, const ReadOptions& options = {}) {
  Reading reading = read_all(bytes, options);
  for_each_instruction_set([&] { EXPECT_TRUE(read_all(bytes, options, 1) == reading) << bytes; });
  return reading;
}

void expect_words(const std::string& bytes, const Words& words, const ReadOptions& options = {}) {
  const Reading reading = read_every_way(bytes, options);
  EXPECT_EQ(reading.error, "") << bytes;
  EXPECT_EQ(reading.words, words) << bytes;
}

void expect_error(const std::string& bytes, const std::string& place, const std::string& cause,
                  const ReadOptions& options = {}) {
  const std::string error = read_every_way(bytes, options).error;
  EXPECT_TRUE(error.starts_with(place + ": ") && error.find(cause) != std::string::npos)
      << bytes << " gave: " << error;
}

std::string widened(std::string_view text, std::size_t width, bool big_endian) {
  std::string wide;
  for (const char c : text)
    wide += big_endian ? std::string(width - 1, '\0') + c : c + std::string(width - 1, '\0');
  return wide;
}

TEST(Reader, ReadsFastaAsPeopleSaveIt) {
  const std::string clean = ">a one\nACGT\nAC\n>b\nGG\n";
  for (const std::string& bytes :
       {clean, ">a one\r\nACGT\r\nAC\r\n>b\r\nGG\r\n"s, ">a one\rACGT\rAC\r>b\rGG"s,
        ">a\tx>y\nACGTAC\n>b\nGG\n\x1A"s, "\xEF\xBB\xBF>a\nACGTAC\n\xEF\xBB\xBF>b\nGG"s,
        ">a\nACGTAC\xEF\xBB\xBF>b\nGG"s, "\n \n>a\n\n AC GT\t\nAC \n\n>b\n\nG\xC2\xA0G\n\n"s,
        ";x\n# >y\n> a\nACGT\n;z\n  # z\nAC\n>b caf\xE9\nGG\n#"s, "\xFF\xFE" + widened(clean, 2, false),
        "\xFE\xFF" + widened(clean, 2, true), widened(clean, 2, false), widened(clean, 4, true),
        std::string(20'000, '#') + "\n" + clean}) {
    expect_words(bytes, {"a=ACGTAC", "b=GG"});
    EXPECT_EQ(read_all(bytes).warnings, "");
  }
}

TEST(Reader, KeepsOddRecords) {
  expect_words(">\nA\n>x\n>x\n01-*.\n@;#\n>caf\xE9\né\n>end", {"=A", "x=", "x=01-*.@;#", "café=é", "end="});
  expect_words(">x\n0101 1100\n", {"x=01011100"});
  expect_words("", {});
  EXPECT_EQ(read_all("\n").warnings, "in: this input is empty: it has no records");
}

TEST(Reader, WarnsOfATitle) {
  const Reading reading = read_every_way("\nMy sequences, March\n>a\nAC\n");
  EXPECT_EQ(reading.words, Words{"a=AC"});
  EXPECT_TRUE(reading.warnings.starts_with("in:2: ignoring the title")) << reading.warnings;
  EXPECT_EQ(read_every_way("Run 7\n@a\nAC\n+\nII\n").words, Words{"a=AC"});
}

TEST(Reader, ReadsFastq) {
  for (const char* bytes : {"@a x\nACGT\n+\nIIII\n@b\n\n+\n\n@c\nGG\n+c\n>I",
                            "@a x\r\nAC\r\nGT\r\n+a x\r\n@I\r\n+I\r\n\r\n@b\n+\n# x\n@c\nGG \n+\n@@\n"}) {
    expect_words(bytes, {"a=ACGT", "b=", "c=GG"});
  }
}

TEST(Reader, ReadsOneWordALine) {
  expect_words("naïve\r\n\n  \nit's\n日本", {"1=naïve", "4=it's", "5=日本"});
  expect_words("BZh9\n", {"1=BZh9"});
  ReadOptions lines;
  lines.format = InputFormat::lines;
  expect_words(">a\tb\n@c\n", {"1=>a\tb", "2=@c"}, lines);
  EXPECT_NE(read_all("#x\nab\n").warnings, "");
}

TEST(Reader, CutsWindows) {
  ReadOptions options;
  options.window = 3;
  expect_words(">a\nAC\nG é\r\n;x\nTT\n>b\n>c\nACGT",
               {"a:1-3=ACG", "a:4-6=éTT", "b:1-0=", "c:1-3=ACG", "c:4-4=T"}, options);
  expect_words("@a\nACGT\n+\nIIII\n", {"a:1-3=ACG", "a:4-4=T"}, options);
  expect_words("abcdef\ng", {"1:1-3=abc", "1:4-6=def", "2:1-1=g"}, options);
}

TEST(Reader, NamesTheLineAndCauseOfAFault) {
  expect_error(">a\nAC\nGT>b\nAC\n", "in:3", "'>' inside");
  expect_error(">a\r\rA\0C\n"s, "in:3", "control character U+0000");
  expect_error(">a\nAC\xE9\n", "in:2", "not UTF-8");
  expect_error(">a\n        1 gatcctccat atacaacggt\n", "in:2", "numbered");
  expect_error(">a\n  gatcctccat atacaacggt    20\n", "in:2", "numbered");
  expect_error(">a\nACGT ; note\n", "in:2", "comment");
  expect_error(">a\nACGT\n@b\nAC\n+\nII\n", "in:3", "FASTQ record");
  expect_error("ACGT\n>a\nAC\n", "in:1", "before the first header");
  expect_error("@a\nACGT\n+\nIII\n", "in:5", "only 3 quality values");
  expect_error("@a\nACGT\n+\nIII\n@b x\nAC\n+\nII\n", "in:5", "3 quality values");
  expect_error("@a\nACGT\n+\nIIIII\n", "in:4", "5 quality values");
  expect_error("@a\nACGT\n+b\nIIII\n", "in:3", "'+' line");
  expect_error("@a\nAC GT\n+\nIIIII\n", "in:2", "in the sequence");
  expect_error("@a\nACGT\n", "in:3", "truncated");
  expect_error("@a\nAC\n+\nII\nAC\n", "in:5", "expected a FASTQ header");
  ReadOptions options;
  options.longest_word = 4;
  expect_error(">a\nACGT\n>b\nACG\nTA\n", "in:3", "--window", options);
  options.format = InputFormat::fasta;
  expect_error("\nACGT\n", "in:2", "expected a FASTA header", options);
}

TEST(Reader, NamesWhatIsNotASequenceFile) {
  expect_error("LOCUS       NC_001416  48502 bp\nORIGIN\n", "in:1", "GenBank");
  expect_error("        1 gatcctccat atacaacggt\n", "in:1", "numbered");
  expect_error("id\tseq\na\tACGT\n", "in:1", "table");
  expect_error("id,seq\na,ACGT\n", "in:1", "table");
  expect_error("@HD\tVN:1.6\n", "in:1", "SAM");
  expect_error(compress(Compression::gzip, "BAM\1\0\0\0\0"s), "in:1", "BAM");
  expect_error(
      "\x7F"
      "ELF\2\1\1\0\0"s,
      "in:1", "binary");
}

TEST(Reader, CallsLateBinaryDataSoHoweverItArrives) {
  const std::string bytes = ">a\n" + std::string(2 * sample_bytes, 'A') + "\n\xFF" + "ACGT\nACGT\nACGT\0"s;
  for (const InputFormat format : {InputFormat::fasta, InputFormat::lines, InputFormat::text}) {
    for (const bool tokens : {false, true}) {
      ReadOptions options;
      options.format = format;
      options.tokens = tokens;
      expect_error(bytes, "in:3", "binary", options);
    }
  }
}

TEST(Reader, ReadsArchivesJoinedEndToEnd) {
  for (const Compression kind : {Compression::gzip, Compression::zstd, Compression::xz, Compression::bzip2}) {
    const std::string archive =
        compress(kind, ">a\nAC") + compress(kind, "") + compress(kind, "GT\n>b\nGG\n");
    expect_words(archive, {"a=ACGT", "b=GG"});
    expect_words(archive + std::string(12, '\0'), {"a=ACGT", "b=GG"});
    EXPECT_NE(read_all(archive + ">c\nACGTACGTACGT\n").error.find("other bytes follow"), std::string::npos);
  }
}

TEST(Reader, NeverMisreadsADamagedArchive) {
  const std::string text = ">a\n" + shown(family_word(Family::random, 4, 300)) + "\n";
  for (const Compression kind : {Compression::gzip, Compression::zstd, Compression::xz, Compression::bzip2}) {
    const std::string archive = compress(kind, text);
    for (std::size_t at = 10; at < archive.size(); ++at) {
      ASSERT_NE(read_all(archive.substr(0, at)).error.find("truncated"), std::string::npos)
          << static_cast<int>(kind) << " cut at " << at;
      std::string flipped = archive;
      flipped[at] ^= 0x10;
      const Reading reading = read_all(flipped);
      ASSERT_TRUE(reading.error.find(" data is ") != std::string::npos || reading == read_all(text))
          << at << ": " << reading.error;
    }
  }
}

TEST(Reader, KeepsTheFuzzersRulesOnSplicedInput) {
  const Words pieces{">",
                     "@",
                     "+",
                     "\n",
                     "\n",
                     "\r",
                     " ",
                     "\t",
                     ";",
                     "#",
                     "ACGT",
                     "acgt",
                     "IIII",
                     "12",
                     "é",
                     "\xE9",
                     "\xEF\xBB\xBF",
                     "\x1A",
                     std::string(70, 'N')};
  Random random(1);
  for (int trial = 0; trial < 1500; ++trial) {
    std::string bytes = pieces[random.below(3)];
    for (std::size_t count = random.below(14); count > 0; --count)
      bytes += pieces[random.below(pieces.size())];
    ASSERT_EQ(LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()), 0);
  }
}

}  // namespace
}  // namespace wordrec::test
