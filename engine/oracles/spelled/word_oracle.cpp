#include "oracles/spelled/word_oracle.hpp"

#include "support/threads/scopes.hpp"

#include <cassert>

namespace wordrec {
namespace {

/// A shorter word is searched as quickly as two queries are compared.
constexpr std::size_t least_followed_word = 64;

/// @pre it is not the count model.
std::size_t answer_by_definition(AnyView word, Model model, AnyView query) {
  assert(model != Model::count);
  if (model == Model::factor_count) return reference::count_factor(word, query);
  return (model == Model::subword ? reference::has_subword(word, query) : reference::has_factor(word, query))
             ? 1
             : 0;
}

}  // namespace

mpz_class WordOracle::answer_any(Model model, AnyView query) {
  if (model == Model::count)
    return word_.is_wide() ? count_wide(query.wide()) : counter_(word_.narrow(), query.narrow());
  if (word_.size() < least_followed_word) return answer_by_definition(word_, model, query);
  last_.assign(query);
  return answer_edited(model, last_);
}

mpz_class WordOracle::answer_edited(Model model, EditedQuery& query) {
  const bool follows =
      std::exchange(followed_, {&query, model}) == std::pair<const EditedQuery*, Model>(&query, model);
  if (model == Model::count) return answer_any(model, query.whole());
  const std::size_t before = follows ? query.kept_before() : 0;
  const std::size_t after = follows ? query.kept_after() : 0;
  if (model == Model::subword) return embeddings_.has_subword(word_, query, before, after) ? 1 : 0;
  return occurrences_.count(word_, query, before, after, model == Model::factor);
}

mpz_class WordOracle::count_wide(WideView query) {
  const CallScope call;
  if (!places_) {
    k_ = word_.empty() ? 0 : std::ranges::max(word_.wide()) + std::size_t{1};
    places_.emplace(word_, k_);
  }
  return std::ranges::all_of(query, [&](WideLetter letter) { return letter < k_; }) ? places_->count(query)
                                                                                    : 0;
}

mpz_class answer_wide_query(WideView word, Model model, WideView query) {
  return model == Model::count ? count_wide_subword(word, query) : answer_by_definition(word, model, query);
}

mpz_class answer_query(WordView word, Model model, WordView query) {
  return model == Model::count ? count_subword(word, query) : answer_by_definition(word, model, query);
}

}  // namespace wordrec
