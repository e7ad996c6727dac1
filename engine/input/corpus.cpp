#include "wordrec/corpus.hpp"

#include <fmt/format.h>

#include "input/encoder.hpp"
#include "input/reader.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {

void for_each_record(
    const std::string& path,
    const std::function<void(std::string_view id, WordView word, const Alphabet& alphabet)>& visit) {
  Reader reader({path}, {});
  const Coding coding({}, std::nullopt, reader.format() != InputFormat::lines);
  Encoder encoder(coding, Foreign::error);
  Text letters;
  Text id;
  for (; const std::optional<RawWord> word = reader.next(letters, id); letters.resize(0), id.resize(0)) {
    try {
      encoder.encode({letters.data(), letters.size()}, true);
      check_narrow(encoder.word());
    } catch (const LimitError& error) {
      throw LimitError(fmt::format("{}: {}", reader.origin().place(word->line), error.what()));
    }
    visit(view_of(id), encoder.word().word, Alphabet(utf8::encode(encoder.word().alphabet.code_points)));
  }
}

}  // namespace wordrec
