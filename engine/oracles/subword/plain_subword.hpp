#pragma once

// The interface of fast_subword.hpp, by spelled-out queries.

#include "oracles/query_counter.hpp"
#include "oracles/subword/interleaving.hpp"

namespace wordrec {

class SpelledMerge : public Interleaving {
 public:
  SpelledMerge(Asker& asker, Phase phase, MergeSides sides)
      : Interleaving(sides, 0), asker_(asker), phase_(phase) {}

  [[nodiscard]] bool ask(Side side, std::size_t count) {
    return asker_.ask(phase_, spell_merge_query(state(), side, count)) > 0;
  }
  void take(Side side) {
    make_room();
    Interleaving::take(side);
  }
  [[nodiscard]] Projection finish() {
    Projection merged = Interleaving::finish();
    static_cast<void>(asker_.checked_size(merged.word.size()));
    return merged;
  }

 private:
  Asker& asker_;
  Phase phase_;
};

class SpelledStaircase {
 public:
  SpelledStaircase(Asker& asker, Letter zero, Letter one) : asker_(asker), zero_(zero), one_(one) {}

  [[nodiscard]] bool ask(std::size_t ones, std::size_t zeros) {
    return asker_.ask(Phase::pairs, spell_runs({{one_, ones}, {zero_, zeros}})) > 0;
  }

 private:
  Asker& asker_;
  Letter zero_, one_;
};

class SpelledSubwordOracle : public SpelledOracle {
 public:
  static constexpr Model model = Model::subword;
  using SpelledOracle::SpelledOracle;

  [[nodiscard]] bool ask_power(Letter letter, std::size_t exponent) {
    if (asker().ask(Phase::letters, Word(exponent, letter)) == 0) return false;
    if (exponent > counts_[letter])
      letters_ = asker().checked_size(letters_ + exponent - std::exchange(counts_[letter], exponent));
    return true;
  }
  [[nodiscard]] SpelledMerge merge(const Projection& left, const Projection& right) {
    return {asker(), Phase::merge, {&left, &right, 0}};
  }
  [[nodiscard]] SpelledMerge insertion(Letter letter, const Projection& right) {
    return {asker(), Phase::insert, {nullptr, &right, letter}};
  }
  [[nodiscard]] SpelledStaircase staircase(Letter zero, Letter one) { return {asker(), zero, one}; }

 private:
  // What the answers so far imply, to stop an oracle that claims too many letters.
  std::array<std::size_t, max_alphabet_size> counts_{};
  std::size_t letters_ = 0;
};

}  // namespace wordrec
