#pragma once

// The interface of factor_oracle.hpp, by spelled-out queries.

#include "oracles/factor/growing_word.hpp"
#include "oracles/query_counter.hpp"

namespace wordrec {

template <Model Kind>
class PlainCursor : public GrowingWord {
 public:
  using Answer = FactorAnswer<Kind>;

  PlainCursor(QueryCounter& counter, std::size_t n, Letter letter, std::size_t exponent)
      : GrowingWord(n, letter, exponent), counter_(counter) {}

  void enter(Phase phase) { phase_ = phase; }
  [[nodiscard]] Answer ask(Letter letter) {
    return static_cast<Answer>(counter_.ask_size(phase_, spell({&letter, 1})));
  }
  [[nodiscard]] Letter ask_in_turn(std::size_t k) {
    for (std::size_t letter = 1; letter < k; ++letter) {
      if (ask(static_cast<Letter>(letter))) return static_cast<Letter>(letter);
    }
    return 0;
  }
  [[nodiscard]] bool ask_tail(WordView tail) { return counter_.ask(phase_, spell(tail)) > 0; }
  [[nodiscard]] bool ask_itself() { return counter_.ask(phase_, word()) > 0; }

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

  QueryCounter& counter_;
  Phase phase_ = Phase::right;
};

template <Model Kind>
class PlainFactorOracle : public PlainOracle {
 public:
  static constexpr Model model = Kind;
  using PlainOracle::PlainOracle;

  [[nodiscard]] std::size_t length() const { return counter().length().value_or(0); }
  [[nodiscard]] FactorAnswer<Kind> ask_power(Phase phase, Letter letter, std::size_t exponent) {
    return static_cast<FactorAnswer<Kind>>(counter().ask_size(phase, Word(exponent, letter)));
  }
  [[nodiscard]] PlainCursor<Kind> cursor(Letter letter, std::size_t exponent) {
    return {counter(), length(), letter, exponent};
  }
};

}  // namespace wordrec
