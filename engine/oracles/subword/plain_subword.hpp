#pragma once

// The interface of subword_oracle.hpp, by spelled-out queries.

#include "oracles/spelled/plain_oracle.hpp"
#include "oracles/subword/gaps.hpp"

namespace wordrec {

class PlainMerge : public Interleaving {
 public:
  PlainMerge(QueryCounter& counter, Phase phase, MergeSides sides)
      : Interleaving(sides, 0), counter_(counter), phase_(phase) {}

  [[nodiscard]] bool ask(Side side, std::size_t count) {
    return counter_.ask(phase_, spell_merge_query(state(), side, count).view()) > 0;
  }

 private:
  QueryCounter& counter_;
  Phase phase_;
};

class PlainGaps : public Gaps {
 public:
  class Asker {
   public:
    explicit Asker(const PlainGaps& gaps) : gaps_(gaps) {}

    [[nodiscard]] bool ask_range(std::size_t first, std::size_t last, std::uint32_t count) {
      return gaps_.counter_.ask(Phase::insert, gaps_.spell_range(first, last, count).view()) > 0;
    }
    [[nodiscard]] bool ask_all(std::span<const GapCount> counts) {
      return gaps_.counter_.ask(Phase::insert, gaps_.spell_all(counts).view()) > 0;
    }

   private:
    const PlainGaps& gaps_;
  };

  PlainGaps(QueryCounter& counter, WideLetter letter, Projection base)
      : Gaps(letter, std::move(base)), counter_(counter) {}

  [[nodiscard]] Asker asker() const { return Asker(*this); }
  void report_progress(std::size_t /*part*/, std::size_t /*whole*/) const {}

 private:
  QueryCounter& counter_;
};

class PlainStaircase {
 public:
  PlainStaircase(QueryCounter& counter, WideLetter zero, WideLetter one)
      : counter_(counter), zero_(zero), one_(one) {}

  [[nodiscard]] bool ask(std::size_t ones, std::size_t zeros) {
    return counter_.ask(Phase::pairs, counter_.spell({{one_, ones}, {zero_, zeros}}).view()) > 0;
  }

 private:
  QueryCounter& counter_;
  WideLetter zero_, one_;
};

class PlainSubwordOracle : PlainOracle {
 public:
  static constexpr Model model = Model::subword;
  using PlainOracle::PlainOracle, PlainOracle::for_each, PlainOracle::both, PlainOracle::one_at_a_time;

  [[nodiscard]] bool ask_power(WideLetter letter, std::size_t exponent) {
    if (counter().ask(Phase::letters, counter().spell({{letter, exponent}}).view()) == 0) return false;
    note_count(letter, exponent);
    return true;
  }
  [[nodiscard]] Projection run(WideLetter letter, std::size_t length) const {
    return Projection::run(letter, length, is_wide(counter().alphabet_size()));
  }
  [[nodiscard]] PlainMerge merge(const Projection& left, const Projection& right) {
    return {counter(), Phase::merge, {&left, &right, 0}};
  }
  [[nodiscard]] PlainMerge insertion(WideLetter letter, const Projection& right) {
    return {counter(), Phase::insert, {nullptr, &right, letter}};
  }
  [[nodiscard]] PlainGaps gaps(WideLetter letter, Projection base) {
    return {counter(), letter, std::move(base)};
  }
  [[nodiscard]] PlainStaircase staircase(WideLetter zero, WideLetter one) { return {counter(), zero, one}; }
};

}  // namespace wordrec
