#include <gtest/gtest.h>

#include "helpers/reading.hpp"

namespace wordrec::test {
namespace {

using namespace std::string_literals;

/// The text comes twice, and the warning must come once.
void expect_warning(const std::string& text, const std::string& place, const std::string& cause) {
  const Reading reading = read_all(text + text);
  EXPECT_EQ(reading.error, "") << text;
  EXPECT_TRUE(reading.warnings.starts_with(place + ": ")) << text << " gave: " << reading.warnings;
  EXPECT_NE(reading.warnings.find(cause), std::string::npos) << text << " gave: " << reading.warnings;
  EXPECT_EQ(reading.warnings.find(cause), reading.warnings.rfind(cause)) << reading.warnings;
  EXPECT_TRUE(read_all(text + text, {}, 1) == reading) << text;
}

TEST(Suspicion, OfLinesInARecord) {
  for (const char* line : {"Sequence unavailable", "NO SEQUENCE FOUND", "Error found", "sequence missing",
                           "Killed", "[M::main] CMD: samtools faidx", "Warning: cannot open file"})
    expect_warning(">a\nACGT\n"s + line + "\n", "in:3", "prose or a log line");
  for (const char* line : {"+", "IIIIFF:,F#AB", "40 40 38 7"})
    expect_warning(">a\nACGT\n"s + line + "\n", "in:3", "looks like quality scores");
  expect_warning(">a\n0,1,10\n", "in:2", "list of numbers");
  expect_warning(">a\nA,C,G\n", "in:2", "the punctuation");
  expect_warning(">a\n“ACGT”\n", "in:2", "word processor");
  expect_warning(">DL;a\nA title\nACGT*\n", "in:1", "PIR");
  expect_warning(">a\r\nACGT\r\n--\r\n>b\r\nACGT\r\n", "in:3", "what grep");
  expect_warning(">a ACGT\n>b GG\n", "in:1", "every record is empty");
  expect_warning(">a\nACGT\n\0\0\0\0>b\nGG\n"s, "in:3", "NUL");
}

TEST(Suspicion, OfOneWordALine) {
  expect_warning("ab\ndata/x.fq.gz\n", "in:2", "--infile-list");
  expect_warning("ab\n--\nba\n", "in:2", "what grep");
  expect_warning("ab\n10,2\n", "in:2", "list of numbers");
  expect_warning("ACGT\nFFFF:FFF,F\n", "in:2", "looks like quality scores");
  expect_warning("2 4\nalpha     ACGT\nbeta      ACGA\n", "in:1", "PHYLIP");
}

TEST(Suspicion, SparesWhatIsSequence) {
  for (const std::string& text :
       {">a\nAC-GT.\n--\n>b\nACGGT-\nA?\n"s, ">p\nMKVLAAGIVG* \nMKV*\n"s, ">p\nMKvleA--e\n"s,
        ">p\nmkvleagivg mkvleagivg mk\n"s, ">a\nACG TTAG C\n0101 1100\n0 1 2 3\n"s, ">P1;size=3\nACGT\n"s,
        ">a\n>b\nA\n"s, ">random-k2-n0-1\n\n"s, ">a\nMK\n\0>b\nMK\0"s, "@a\nAC\n+\nII\n\0@b\nAC\n+\nII\0"s,
        "it's\nwell-kept\nSt.\n(()())\nAC..GT\n"s}) {
    const Reading reading = read_all(text);
    EXPECT_EQ(reading.error + reading.warnings, "") << text;
  }
}

TEST(Suspicion, EndsWhereTheUserHasConfirmed) {
  ReadOptions options;
  options.rules = [](InputFormat /*format*/) { return LetterRules{nullptr, U"()–"}; };
  EXPECT_EQ(read_all(">a\n(()–)\n", options).warnings, "");
  options = {};
  options.format = InputFormat::lines;
  EXPECT_EQ(read_all("a.fa\n1,2\n–\n", options).warnings, "");
}

}  // namespace
}  // namespace wordrec::test
