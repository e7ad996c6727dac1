#include "jobs/corpus_shape.hpp"

#include <fmt/format.h>

#include "input/formats/sniff.hpp"
#include "pipeline/sources/text_rules.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "words/tuples.hpp"

namespace wordrec {

CorpusShape::CorpusShape(const Corpus& corpus) {
  if (const auto* sweep = std::get_if<Sweep>(&corpus)) {
    for (const std::size_t k : sweep->alphabet_sizes)
      most_letters = std::max(most_letters.value_or(0), std::min(k, max_wide_alphabet_size));
    return;
  }
  const auto* files = std::get_if<Files>(&corpus);
  const LetterOptions& letters = *letter_options_of(corpus);
  tuples = letters.tuples;
  if (const std::optional<std::size_t> k = TextRules(letters).most_letters())
    most_letters = count_tuples(*k, tuples.empty() ? 1 : std::ranges::max(tuples));
  has_maps = !letters.maps.empty();
  has_tokens = letters.tokens;
  has_bytes = files != nullptr && files->format == InputFormat::bytes;
  may_have_line_ends = files == nullptr || is_one_word(files->format);
  repeats_records = letters.window || (files != nullptr && files->paths.size() + files->inputs.size() > 1);
}

void CorpusShape::check_tuples(std::size_t limit) const {
  if (most_letters <= limit || tuples.empty()) return;
  throw UsageError(
      fmt::format("{}: this alphabet has more tuples of {} letters than the limit of {}; use shorter tuples "
                  "or fewer letters, or {} for only those that occur",
                  option("tuple"), std::ranges::max(tuples), with_commas(limit), option("alphabet", "auto")));
}

}  // namespace wordrec
