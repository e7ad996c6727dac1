#pragma once

// The interface of fast_factor.hpp, by spelled-out queries.

#include "oracles/factor/growing_word.hpp"
#include "oracles/query_counter.hpp"

namespace wordrec {

template <Model Kind>
class SpelledCursor : public GrowingWord {
 public:
  using Answer = FactorAnswer<Kind>;

  SpelledCursor(Asker& asker, std::size_t n, Letter letter, std::size_t exponent)
      : GrowingWord(n, letter, exponent), asker_(asker) {}

  void enter(Phase phase) { phase_ = phase; }
  [[nodiscard]] Answer ask(Letter letter) {
    return static_cast<Answer>(asker_.ask_size(phase_, spell({&letter, 1})));
  }
  [[nodiscard]] Answer ask_if(bool wanted, Letter letter) { return wanted ? ask(letter) : Answer{}; }
  [[nodiscard]] bool ask_tail(WordView tail) { return asker_.ask(phase_, spell(tail)) > 0; }
  [[nodiscard]] bool ask_itself() { return asker_.ask(phase_, word()) > 0; }

 private:
  [[nodiscard]] Word spell(WordView tail) const {
    const WordView known = word();
    Word query(known.begin(), known.end());
    for (const Letter letter : tail) query.push_back(letter);
    if (step() < 0) {
      const auto added = query.end() - static_cast<std::ptrdiff_t>(tail.size());
      std::reverse(added, query.end());
      std::rotate(query.begin(), added, query.end());
    }
    return query;
  }

  Asker& asker_;
  Phase phase_ = Phase::right;
};

template <Model Kind>
class SpelledFactorOracle : public SpelledOracle {
 public:
  static constexpr Model model = Kind;
  using SpelledOracle::SpelledOracle;

  [[nodiscard]] std::size_t length() const { return asker().length().value_or(0); }
  [[nodiscard]] FactorAnswer<Kind> ask_power(Phase phase, Letter letter, std::size_t exponent) {
    return static_cast<FactorAnswer<Kind>>(asker().ask_size(phase, Word(exponent, letter)));
  }
  [[nodiscard]] SpelledCursor<Kind> cursor(Letter letter, std::size_t exponent) {
    return {asker(), length(), letter, exponent};
  }
};

}  // namespace wordrec
