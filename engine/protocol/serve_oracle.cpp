#include <fmt/format.h>

#include "input/bytes/line_reader.hpp"
#include "oracles/query_counter.hpp"
#include "oracles/word_oracle.hpp"
#include "protocol/serve_oracle.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {

void serve_oracle(WordView word, std::u32string_view alphabet, File input, const File& output) {
  const std::string name = input.name();
  LineReader reader(raw_source(std::move(input)), name);
  WordOracle oracle(word);
  std::array<std::size_t, 128> ascii_ranks{};
  for (char32_t c = 0; c < ascii_ranks.size(); ++c) ascii_ranks[c] = alphabet.find(c);
  Word query;
  while (const std::optional<std::string_view> whole = reader.next()) {
    const std::string_view line = whole->substr(0, whole->find_last_not_of("\r\n") + 1);
    const std::size_t tab = line.find('\t');
    const std::optional<Model> model = model_named(line.substr(0, tab));
    if (!model || tab == std::string_view::npos) {
      reader.fail(
          fmt::format("found '{}', expected count, subword, factor or factor-count, a tab, and the query",
                      utf8::printable(line, 40)));
    }
    query.clear();
    bool can_occur = true;
    for (std::size_t at = tab + 1; at < line.size();) {
      const char32_t letter = utf8::next(line, at);
      if (letter == utf8::invalid) reader.fail("the query is not UTF-8; encode it so");
      const std::size_t rank = letter < ascii_ranks.size() ? ascii_ranks[letter] : alphabet.find(letter);
      can_occur = can_occur && rank != std::u32string_view::npos;
      query.push_back(static_cast<Letter>(rank));
    }
    output.write((can_occur ? oracle.answer(*model, query).get_str() : "0") + "\n");
  }
}

}  // namespace wordrec
