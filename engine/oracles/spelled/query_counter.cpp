#include "oracles/spelled/query_counter.hpp"

#include <fmt/format.h>

#include "support/text/options.hpp"
#include "support/text/utf8.hpp"
#include "support/threads/cancellation.hpp"
#include "wordrec/error.hpp"
#include "words/letters.hpp"

namespace wordrec {

QueryCounter::QueryCounter(Oracle& oracle, Model model, std::size_t k, const SolveOptions& options,
                           Ledger& ledger)
    : oracle_(oracle),
      own_oracle_(dynamic_cast<AnyOracle*>(&oracle)),
      model_(model),
      k_(k),
      options_(options),
      ledger_(ledger) {
  if (is_told_length(model)) tell_length();
  observer = observer_for(options.on_query);
}

QueryCounter::Observer QueryCounter::observer_for(const QueryObserver& on_query) {
  if (!on_query) return nullptr;
  return [on_query](std::string_view phase, AnyView query, const mpz_class& answer) {
    on_query(phase, as_vector<WideLetter>(query), answer);
  };
}

void QueryCounter::enter_phase(std::string_view name) {
  constexpr std::size_t longest_name = 100, most_phases = 100;
  if (name == own_phase_) return;
  if (name.empty() || name.size() > longest_name || utf8::printable(name, longest_name) != name)
    throw UsageError(fmt::format("phase: found '{}', expected a name of 1 to {} printable characters",
                                 utf8::printable(name), longest_name));
  if (!own_phases_) {
    own_phases_ = std::make_shared<Phases>();
    if (ledger_.total.queries > 0) own_phases_->emplace_back(own_phase_, ledger_.total.queries);
  }
  if (own_phases_->size() >= most_phases &&
      std::ranges::count(*own_phases_, name, &Phases::value_type::first) == 0)
    throw UsageError(
        fmt::format("phase: found '{}' after {} others, which is the limit for a game; use fewer names", name,
                    most_phases));
  own_phase_ = name;
}

void QueryCounter::tell_length() {
  if (!options_.length) {
    throw UsageError(fmt::format(
        "{} is told the word's length; give it with {}",
        is_told_length(model_) ? fmt::format("the {} model", model_name(model_)) : "this strategy",
        option("length")));
  }
  tells_length_ = true;
}

std::optional<std::size_t> QueryCounter::length() const {
  return tells_length_ ? options_.length : std::nullopt;
}

std::vector<std::string> QueryCounter::letter_names() const {
  std::vector<std::string> names;
  Text name;
  for (WideLetter letter = 0; spelling != nullptr && letter < k_; ++letter, name.resize(0)) {
    append_letters(name, WideView(&letter, 1), *spelling);
    names.emplace_back(view_of(name));
  }
  return names;
}

void QueryCounter::count(Phase phase, std::size_t length) {
  if (options_.max_queries && ledger_.total.queries >= *options_.max_queries) {
    throw LimitError(fmt::format("the word is still unknown at the limit of {} queries; raise {}",
                                 *options_.max_queries, option("max-queries")));
  }
  stop_if_cancelled();
  ledger_.add(phase, Tally{.queries = 1, .letters = length, .longest = length});
  if (!own_phases_) return;
  const auto own = std::ranges::find(*own_phases_, own_phase_, &Phases::value_type::first);
  ++(own != own_phases_->end() ? *own : own_phases_->emplace_back(own_phase_, 0)).second;
}

void QueryCounter::check_answer(const mpz_class& answer, std::size_t length) const {
  const bool yes_or_no = model_ == Model::subword || model_ == Model::factor;
  if (answer < 0 || (yes_or_no && answer > 1)) {
    impossible_answers(fmt::format("answer {} is {}, expected {}", ledger_.total.queries,
                                   utf8::printable(answer.get_str(), 30), yes_or_no ? "0 or 1" : "a count"));
  }
  if (answer > 0 && length > options_.length.value_or(0)) static_cast<void>(checked_size(length));
}

mpz_class QueryCounter::ask(Phase phase, AnyView query) {
  check_letters(query, k_);
  if (query.is_wide() != is_wide(k_)) return ask(phase, AnyWord::copy_of(query, is_wide(k_)).view());
  count(phase, query.size());
  mpz_class answer = answer_of(oracle_, model_, query);
  if (observer) observer(name_of(phase), query, answer);
  check_answer(answer, query.size());
  return answer;
}

mpz_class QueryCounter::ask_edited(std::size_t before, WideView middle, std::size_t after) {
  if (before > edited_.size() || after > edited_.size() - before) {
    throw UsageError(fmt::format("ask_edited cannot keep {} and {} letters of a query of {}; keep fewer",
                                 before, after, edited_.size()));
  }
  check_letters(middle, k_);
  count(Phase::other, before + middle.size() + after);
  edited_.edit(before, middle, after);
  mpz_class answer = own_oracle_ != nullptr ? own_oracle_->answer_edited(model_, edited_)
                                            : answer_of(oracle_, model_, edited_.whole());
  if (observer) observer(own_phase_, edited_.whole(), answer);
  check_answer(answer, edited_.size());
  return answer;
}

std::size_t QueryCounter::checked_size(const mpz_class& letters) const {
  if (options_.length && letters > *options_.length) {
    impossible_answers(fmt::format("by answer {} the word has more than its {} letters",
                                   ledger_.total.queries, *options_.length));
  }
  const std::size_t most = std::min(options_.max_length, max_word_length);
  if (!options_.length && letters > most) {
    throw OracleError(fmt::format(
        "by the oracle's answer {} the word has more than {} letters; check the oracle, or raise {}",
        ledger_.total.queries, most, option("max-length")));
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

mpz_class Queries::ask_edited(std::size_t before, WideView middle, std::size_t after) {
  if (before > 0 || after > 0) throw UsageError("these queries do not keep the last one; spell each out");
  return ask_wide(middle);
}

mpz_class Queries::ask_wide(WideView query) {
  check_letters(query, std::min(alphabet_size(), max_alphabet_size));
  return ask(as_vector<Letter>(query));
}

}  // namespace wordrec
