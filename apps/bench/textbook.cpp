// The peer of `wordrec count`. Usage: wordrec-textbook FILE PATTERN
// For each record, prints the count and the seconds that the recurrence alone took.

#include <fmt/format.h>

#include <cstdio>

#include "kernel/reference.hpp"
#include "support/system/stopwatch.hpp"
#include "wordrec/corpus.hpp"

int main(int argc, char** argv) try {
  using namespace wordrec;
  if (argc != 3) throw std::invalid_argument("usage: wordrec-textbook FILE PATTERN");
  for_each_record(argv[1], [&](std::string_view /*id*/, WordView word, const Alphabet& alphabet) {
    const Word pattern = alphabet.encode(argv[2]);
    const Stopwatch stopwatch;
    const mpz_class count = reference::count_subword(word, pattern);
    fmt::print("{}\t{}\n", count.get_str(), stopwatch.seconds());
  });
  return 0;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
  return 1;
}
