#include "oracles/word_oracle.hpp"

namespace wordrec {

mpz_class answer_query(WordView word, Model model, WordView query) {
  return WordOracle(word).answer(model, query);
}

}  // namespace wordrec
