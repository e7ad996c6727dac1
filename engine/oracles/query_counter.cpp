#include "oracles/query_counter.hpp"

#include <fmt/format.h>

#include "support/text/utf8.hpp"
#include "support/threads/cancellation.hpp"
#include "wordrec/error.hpp"
#include "words/letters.hpp"

namespace wordrec {

std::string_view model_name(Model model) noexcept { return model_names[static_cast<std::size_t>(model)]; }

std::optional<Model> model_named(std::string_view name) {
  for (const Model model : {Model::count, Model::subword, Model::factor, Model::factor_count}) {
    if (model_name(model) == name) return model;
  }
  return std::nullopt;
}

void misuse(const char* what) { throw std::logic_error(what); }

void impossible_answers(std::string_view why) {
  throw OracleError(fmt::format(
      "the oracle's answers are impossible: {}; check the oracle, the alphabet and the length", why));
}

QueryCounter::QueryCounter(Oracle& oracle, Model model, std::size_t k, const SolveOptions& options,
                           Ledger& ledger)
    : oracle_(oracle), model_(model), k_(k), options_(options), ledger_(ledger) {
  if (is_told_length(model) && !options.length) {
    throw UsageError(
        fmt::format("the {} model is told the word's length; give it with --length", model_name(model)));
  }
}

std::optional<std::size_t> QueryCounter::length() const {
  return is_told_length(model_) ? options_.length : std::nullopt;
}

mpz_class QueryCounter::ask(Phase phase, AnyView query) {
  if (options_.max_queries && ledger_.total.queries >= *options_.max_queries) {
    throw LimitError(fmt::format("the word is still unknown at the limit of {} queries; raise --max-queries",
                                 *options_.max_queries));
  }
  check_letters(query, k_);
  if (query.is_wide() != is_wide(k_)) return ask(phase, AnyWord::copy_of(query, is_wide(k_)).view());
  stop_if_cancelled();
  ledger_.add(phase, Tally{1, query.size(), query.size()});
  mpz_class answer = answer_of(oracle_, model_, query);
  const bool yes_or_no = model_ == Model::subword || model_ == Model::factor;
  if (answer < 0 || (yes_or_no && answer > 1)) {
    impossible_answers(fmt::format("answer {} is {}, expected {}", ledger_.total.queries,
                                   utf8::printable(answer.get_str(), 30), yes_or_no ? "0 or 1" : "a count"));
  }
  if (answer > 0) static_cast<void>(checked_size(query.size()));
  return answer;
}

std::size_t QueryCounter::checked_size(const mpz_class& letters) const {
  if (options_.length && letters > *options_.length) {
    impossible_answers(fmt::format("by answer {} the word has more than its {} letters",
                                   ledger_.total.queries, *options_.length));
  }
  const std::size_t most = std::min(options_.max_length, max_word_length);
  if (!options_.length && letters > most) {
    throw OracleError(
        fmt::format("by the oracle's answer {} the word has more than {} letters; check the oracle, or raise "
                    "--max-length",
                    ledger_.total.queries, most));
  }
  return letters.get_ui();
}

AnyWord QueryCounter::spell(std::initializer_list<Run> runs) const {
  AnyWord word = AnyWord::run(0, 0, is_wide(k_));
  for (const Run& run : runs) word.append(run.letter, run.length);
  return word;
}

mpz_class Oracle::answer_wide(Model /*model*/, WideView /*query*/) {
  throw LimitError("this oracle takes at most 256 letters; derive it from WideOracle, or use fewer");
}

mpz_class Queries::ask_wide(WideView query) {
  check_letters(query, std::min(alphabet_size(), max_alphabet_size));
  return ask(as_vector<Letter>(query));
}

}  // namespace wordrec
