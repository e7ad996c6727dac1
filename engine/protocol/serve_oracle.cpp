#include <fmt/format.h>

#include "input/bytes/line_reader.hpp"
#include "oracles/spelled/query_counter.hpp"
#include "oracles/spelled/word_oracle.hpp"
#include "protocol/serve_oracle.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {

void serve_oracle(AnyView word, const Symbols& alphabet, File input, const File& output) {
  const std::string name = input.name();
  LineReader reader(raw_source(std::move(input)), name);
  WordOracle oracle(word);

  while (const std::optional<std::string_view> whole = reader.next()) {
    const std::string_view line = whole->substr(0, whole->find_last_not_of("\r\n") + 1);
    const std::size_t tab = line.find('\t');
    const std::optional<Model> model = model_named(line.substr(0, tab));
    if (!model || tab == std::string_view::npos) {
      reader.fail(
          fmt::format("found '{}', expected count, subword, factor or factor-count, a tab, and the query",
                      utf8::printable(line, 40)));
    }
    const std::string_view text = line.substr(tab + 1);
    if (!utf8::is_valid(text)) reader.fail("the query is not UTF-8; encode it so");
    const std::optional<WideWord> query = alphabet.ranks_of(text);
    output.write(
        (query ? oracle.answer_any(*model, AnyWord::copy_of(*query, word.is_wide()).view()).get_str() : "0") +
        "\n");
  }
}

}  // namespace wordrec
