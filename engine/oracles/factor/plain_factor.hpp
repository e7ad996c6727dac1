#pragma once

// The interface of factor_oracle.hpp, by spelled-out queries.

#include "oracles/factor/growing_word.hpp"
#include "oracles/factor/ranking.hpp"
#include "oracles/spelled/plain_oracle.hpp"

namespace wordrec {

template <Model Kind, class L>
class PlainCursor : public GrowingWord<L> {
 public:
  using Answer = FactorAnswer<Kind>;

  PlainCursor(QueryCounter& counter, std::size_t n, L letter, std::size_t exponent)
      : GrowingWord<L>(n, letter, exponent), counter_(counter) {}

  void enter(Phase phase) { phase_ = phase; }
  [[nodiscard]] Answer ask(L letter) {
    return static_cast<Answer>(counter_.ask_size(phase_, spell({&letter, 1})));
  }
  [[nodiscard]] L ask_in_turn(std::size_t k) {
    for (std::size_t letter = 1; letter < k; ++letter) {
      if (ask(static_cast<L>(letter))) return static_cast<L>(letter);
    }
    return 0;
  }
  [[nodiscard]] RankedAnswer ask_ranked(const Ranking& ranking, std::size_t count) {
    check_ranking(ranking, count, counter_.alphabet_size());
    const WideLetters letters = ranking.in_order();
    for (std::size_t place = 0; place < count; ++place) {
      if (ask(static_cast<L>(letters[place])))
        return {.asked = place + 1, .is_found = true, .letter = letters[place]};
    }
    return {.asked = count, .is_found = false, .letter = 0};
  }
  [[nodiscard]] bool ask_tail(std::span<const L> tail) { return counter_.ask(phase_, spell(tail)) > 0; }
  [[nodiscard]] bool ask_itself() { return counter_.ask(phase_, this->word()) > 0; }

 private:
  [[nodiscard]] std::vector<L> spell(std::span<const L> tail) const {
    const std::span<const L> known = this->word();
    std::vector<L> query(known.begin(), known.end());
    for (const L letter : tail) query.push_back(letter);
    if (this->step() < 0) {
      const auto added = query.end() - static_cast<std::ptrdiff_t>(tail.size());
      std::reverse(added, query.end());
      std::rotate(query.begin(), added, query.end());
    }
    return query;
  }

  QueryCounter& counter_;
  Phase phase_ = Phase::right;
};

template <Model Kind, class L>
class PlainFactorOracle : PlainOracle {
 public:
  static constexpr Model model = Kind;
  using Letter = L;
  using PlainOracle::PlainOracle, PlainOracle::for_each, PlainOracle::both, PlainOracle::one_at_a_time;

  [[nodiscard]] std::size_t length() const { return counter().length().value_or(0); }
  [[nodiscard]] FactorAnswer<Kind> ask_power(Phase phase, L letter, std::size_t exponent) {
    return static_cast<FactorAnswer<Kind>>(counter().ask_size(phase, std::vector<L>(exponent, letter)));
  }
  [[nodiscard]] PlainCursor<Kind, L> cursor(L letter, std::size_t exponent) {
    return {counter(), length(), letter, exponent};
  }
};

}  // namespace wordrec
