#pragma once

// The interface of fast_subword.hpp, by spelled-out queries.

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
  void take(Side side) {
    make_room();
    Interleaving::take(side);
  }
  [[nodiscard]] Projection finish() {
    Projection merged = Interleaving::finish();
    static_cast<void>(counter_.checked_size(merged.word.size()));
    return merged;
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
    if (exponent > counts_[letter])
      letters_ = counter().checked_size(letters_ + exponent - std::exchange(counts_[letter], exponent));
    return true;
  }
  [[nodiscard]] PlainMerge merge(const Projection& left, const Projection& right) {
    return {counter(), Phase::merge, {&left, &right, 0}};
  }
  [[nodiscard]] PlainMerge insertion(Letter letter, const Projection& right) {
    return {counter(), Phase::insert, {nullptr, &right, letter}};
  }
  [[nodiscard]] PlainStaircase staircase(Letter zero, Letter one) { return {counter(), zero, one}; }

 private:
  // What the answers so far imply, to stop an oracle that claims too many letters.
  std::array<std::size_t, max_alphabet_size> counts_{};
  std::size_t letters_ = 0;
};

}  // namespace wordrec
