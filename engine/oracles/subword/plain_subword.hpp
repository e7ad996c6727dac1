#pragma once

// The interface of subword_oracle.hpp, by spelled-out queries.

#include "oracles/query_counter.hpp"
#include "oracles/subword/interleaving.hpp"

namespace wordrec {

class PlainMerge : public Interleaving {
 public:
  PlainMerge(QueryCounter& counter, Phase phase, MergeSides sides)
      : Interleaving(sides, 0), counter_(counter), phase_(phase) {}

  [[nodiscard]] bool ask(Side side, std::size_t count) {
    return counter_.ask(phase_, spell_merge_query(state(), side, count)) > 0;
  }

 private:
  QueryCounter& counter_;
  Phase phase_;
};

class PlainStaircase {
 public:
  PlainStaircase(QueryCounter& counter, Letter zero, Letter one)
      : counter_(counter), zero_(zero), one_(one) {}

  [[nodiscard]] bool ask(std::size_t ones, std::size_t zeros) {
    return counter_.ask(Phase::pairs, spell_runs({{one_, ones}, {zero_, zeros}})) > 0;
  }

 private:
  QueryCounter& counter_;
  Letter zero_, one_;
};

class PlainSubwordOracle : public PlainOracle {
 public:
  static constexpr Model model = Model::subword;
  using PlainOracle::PlainOracle;

  [[nodiscard]] bool ask_power(Letter letter, std::size_t exponent) {
    if (counter().ask(Phase::letters, Word(exponent, letter)) == 0) return false;
    note_count(letter, exponent);
    return true;
  }
  [[nodiscard]] PlainMerge merge(const Projection& left, const Projection& right) {
    return {counter(), Phase::merge, {&left, &right, 0}};
  }
  [[nodiscard]] PlainMerge insertion(Letter letter, const Projection& right) {
    return {counter(), Phase::insert, {nullptr, &right, letter}};
  }
  [[nodiscard]] PlainStaircase staircase(Letter zero, Letter one) { return {counter(), zero, one}; }
};

}  // namespace wordrec
