#pragma once

#include "kernel/reference.hpp"
#include "wordrec/count.hpp"
#include "wordrec/oracle.hpp"

namespace wordrec {

/// The plain oracle: whole answers to spelled-out queries about a word, which must outlive it.
class WordOracle final : public Oracle {
 public:
  using Counter = mpz_class (*)(WordView word, WordView pattern);

  explicit WordOracle(WordView word, Counter counter = count_subword) : word_(word), counter_(counter) {}

  [[nodiscard]] mpz_class answer(Model model, WordView query) override {
    if (model == Model::count) return counter_(word_, query);
    if (model == Model::factor_count) return reference::count_factor(word_, query);
    const bool yes =
        model == Model::subword ? reference::has_subword(word_, query) : reference::has_factor(word_, query);
    return yes ? 1 : 0;
  }

 private:
  WordView word_;
  Counter counter_;
};

}  // namespace wordrec
