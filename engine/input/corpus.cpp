#include "wordrec/corpus.hpp"

#include <fmt/format.h>

#include "input/encoder.hpp"
#include "input/reader.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

template <class Visit>
void visit_records(const std::string& path, std::size_t most_letters, const Visit& visit) {
  Reader reader({path}, {});
  const Coding coding({}, std::nullopt, reader.format() != InputFormat::lines);
  Encoder encoder(coding, Foreign::error);
  Text letters;
  Text id;
  for (; const std::optional<RawWord> word = reader.next(letters, id); letters.resize(0), id.resize(0)) {
    encoder.encode({letters.data(), letters.size()}, true);
    const SpelledWord found = encoder.word();
    if (found.alphabet.size > most_letters) {
      throw LimitError(fmt::format("{}: found {} distinct letters, past the limit of {}; {}",
                                   reader.origin().place(word->line), with_commas(found.alphabet.size),
                                   with_commas(most_letters),
                                   is_wide(most_letters) ? "cut the word" : "use for_each_wide_record"));
    }
    visit(view_of(id), found.word, utf8::encode(found.alphabet.symbols.code_points));
  }
}

}  // namespace

void for_each_record(
    const std::string& path,
    const std::function<void(std::string_view id, WordView word, const Alphabet& alphabet)>& visit) {
  visit_records(path, max_alphabet_size, [&](std::string_view id, AnyView word, const std::string& letters) {
    visit(id, word.narrow(), Alphabet(letters));
  });
}

void for_each_wide_record(
    const std::string& path,
    const std::function<void(std::string_view id, WideView word, const WideAlphabet& alphabet)>& visit) {
  visit_records(path, max_wide_alphabet_size,
                [&](std::string_view id, AnyView word, const std::string& letters) {
                  visit(id, as_vector<WideLetter>(word), WideAlphabet(letters));
                });
}

}  // namespace wordrec
