#pragma once

#include "oracles/spelled/edited_query.hpp"
#include "wordrec/oracle.hpp"

namespace wordrec {

/// For our own oracles, which take both widths alike.
class AnyOracle : public Oracle {
 public:
  [[nodiscard]] mpz_class answer(Model model, WordView query) final { return answer_any(model, query); }
  [[nodiscard]] mpz_class answer_wide(Model model, WideView query) final { return answer_any(model, query); }
  [[nodiscard]] virtual mpz_class answer_any(Model model, AnyView query) = 0;
  [[nodiscard]] virtual mpz_class answer_edited(Model model, EditedQuery& query) {
    return answer_any(model, query.whole());
  }
};

[[nodiscard]] inline mpz_class answer_of(Oracle& oracle, Model model, AnyView query) {
  return query.is_wide() ? oracle.answer_wide(model, query.wide()) : oracle.answer(model, query.narrow());
}

}  // namespace wordrec
