#include "oracles/word_oracle.hpp"

#include "support/threads/scopes.hpp"

namespace wordrec {

mpz_class WordOracle::answer_any(Model model, AnyView query) {
  if (model == Model::count)
    return word_.is_wide() ? count_wide(query.wide()) : counter_(word_.narrow(), query.narrow());
  if (model == Model::factor_count) return reference::count_factor(word_, query);
  const bool yes =
      model == Model::subword ? reference::has_subword(word_, query) : reference::has_factor(word_, query);
  return yes ? 1 : 0;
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
  return model == Model::count ? count_wide_subword(word, query) : WordOracle(word).answer_wide(model, query);
}

mpz_class answer_query(WordView word, Model model, WordView query) {
  return WordOracle(word).answer(model, query);
}

}  // namespace wordrec
