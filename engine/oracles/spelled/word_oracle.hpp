#pragma once

#include <optional>

#include "kernel/reference.hpp"
#include "kernel/subwords/letter_places.hpp"
#include "oracles/spelled/embeddings.hpp"
#include "oracles/spelled/kept_occurrences.hpp"
#include "oracles/spelled/query_counter.hpp"
#include "wordrec/count.hpp"

namespace wordrec {

/// Gives whole answers to spelled-out queries about a word, which must outlive it.
class WordOracle final : public AnyOracle {
 public:
  using Counter = mpz_class (*)(WordView word, WordView pattern);

  explicit WordOracle(AnyView word, Counter counter = count_subword) : word_(word), counter_(counter) {}

  /// @pre the query has the word's width.
  [[nodiscard]] mpz_class answer_any(Model model, AnyView query) override;
  [[nodiscard]] mpz_class answer_edited(Model model, EditedQuery& query) override;

 private:
  [[nodiscard]] mpz_class count_wide(WideView query);

  AnyView word_;
  Counter counter_;
  EditedQuery last_{word_.is_wide()};
  /// What the two below have last seen.
  std::pair<const EditedQuery*, Model> followed_{nullptr, Model::count};
  Embeddings embeddings_;
  KeptOccurrences occurrences_;
  std::size_t k_ = 0;
  std::optional<kernel::LetterPlaces> places_;
};

}  // namespace wordrec
