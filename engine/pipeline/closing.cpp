#include "pipeline/closing.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

std::vector<std::pair<std::string, std::uint64_t>> commonest_first(const LetterTally& tally) {
  std::vector<std::pair<std::string, std::uint64_t>> letters(tally.begin(), tally.end());
  std::ranges::stable_sort(letters, std::greater(), &std::pair<std::string, std::uint64_t>::second);
  return letters;
}

void warn_of_molecules(const Totals& totals, const Warn& warn) {
  if (totals.with_strays > 0) {
    // A checkpoint keeps only their number.
    const std::optional<StrayLetters>& first = totals.first_strays;
    warn(
        fmt::format("a few other letters, such as {}, enlarge the alphabet and so add queries in {}; to "
                    "compare like with "
                    "like, pass {} {}",
                    first ? utf8::describe(first->commonest) : "N in DNA or X in a protein",
                    counted(totals.with_strays, "word"),
                    first && first->has_maps ? option("input-alphabet", first->alphabet)
                                             : option("alphabet", first ? first->alphabet : "", 'a'),
                    option("foreign", "drop")));
  }
  // A peptide here and there has only such letters too.
  if (2 * totals.mistaken_maps > totals.words)
    warn(fmt::format(
        "a map for proteins was used on the letters of DNA or RNA, in {}; for those use {}, sw or km",
        counted(totals.mistaken_maps, "word"), option("map", "ry")));
}

void warn_of_oddities(const Totals& totals, const Warn& warn) {
  std::ranges::for_each(totals.wrong_words.first, warn);
  if (const std::uint64_t more = totals.wrong_words.count - totals.wrong_words.first.size(); more > 0)
    warn(
        fmt::format("not verified either: {}; the column `verified` shows which", counted(more, "more row")));
  if (!totals.first_broken_bound.empty())
    warn(totals.first_broken_bound + "; the columns `queries` and `bound` show any others");
  if (totals.emptied > 0 && !totals.dropped.empty()) {
    const std::string commonest = commonest_first(totals.dropped)[0].first;
    warn(
        fmt::format("every letter of {} was outside the alphabet, and was dropped; the commonest such letter "
                    "is {}, so check the alphabet{}",
                    counted(totals.emptied, "word"), utf8::describe(commonest),
                    std::ranges::any_of(commonest, [](char c) { return c >= 'a' && c <= 'z'; })
                        ? " and the case of the letters"
                        : ""));
  }
  if (totals.out_of_frame > 0)
    warn(fmt::format("a dropped letter shifted all later tuples, in {}; to keep them in frame, pass {}",
                     counted(totals.out_of_frame, "word"), option("foreign", "drop-tuple")));
  if (totals.skipped > 0)
    warn(fmt::format("skipped {} with a letter outside the alphabet", counted(totals.skipped, "word")));
  if (totals.unmapped > 0)
    warn(fmt::format("letters in no class of {} were kept as they are, in {}", option("map"),
                     counted(totals.unmapped, "word")));
  if (totals.not_fasta > 0) {
    warn(
        fmt::format("{} has {} that will not read back from FASTA, because of a blank, a '>', a leading ';' "
                    "or '#', or commas among numbers",
                    option("words-out"), counted(totals.not_fasta, "word")));
  }
}

}  // namespace

BatchReport closing_report(const Totals& totals, const Warn& warn) {
  warn_of_oddities(totals, warn);
  warn_of_molecules(totals, warn);
  return {.words = totals.words,
          .letters = totals.letters,
          .rows = totals.rows,
          .queries = totals.queries,
          .failures = totals.failures,
          .skipped = totals.skipped,
          .dropped_letters = commonest_first(totals.dropped),
          .dropped_tuples = totals.dropped_tuples};
}

}  // namespace wordrec
