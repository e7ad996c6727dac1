#pragma once

// Merge sort of the letters, with count queries for its comparisons.

#include <vector>

#include "strategies/count/lean/lean_pair.hpp"
#include "strategies/count/merge/merge_plan.hpp"
#include "strategies/count/merge/merge_tuning.hpp"
#include "strategies/count/merge/sector_query.hpp"

namespace wordrec::strategy {

template <CountOracle Oracle>
LeanReading read_open_pair(Oracle& oracle, Alignment& alignment, MergePlan& plan, tuning::Caution caution) {
  const Comparison comparison = plan.plan_pair();
  const PairLimits limits = alignment.limits_of(comparison);
  auto queries = oracle.pair(limits.pair().zero, limits.pair().one);
  LeanReading reading = read_lean_pair(oracle, queries, limits, caution);
  if (reading.trust != Trust::failed && !alignment.learn_pair(comparison, queries.guess()))
    reading.trust = Trust::failed;
  plan.note_pair(limits.open_part(Side::left, limits.pair().ones).ones, reading.queries);
  return reading;
}

/// The lanes run side by side, and nothing is learnt until all are done, so their order does not matter.
template <CountOracle Oracle>
LeanReading ask_sectors(Oracle& oracle, Alignment& alignment, MergePlan& plan, std::size_t lanes) {
  struct Lane {
    std::size_t sectors = 0, undecided_sectors = 0;
    std::optional<Buffer<OutcomeBit>> decided{std::in_place};
  };
  std::vector<Lane> round(lanes);
  oracle.for_each(lanes, lanes, [&](std::size_t lane) {
    SectorQuery query(alignment, plan.skeleton(), lane, lanes, plan.random_for(lane));
    round[lane].sectors = query.undecided_sectors();
    if (round[lane].sectors == 0) return;
    round[lane].decided = query.read(oracle.ask_count(Phase::merge, query.word()));
    round[lane].undecided_sectors = query.undecided_sectors();
  });
  LeanReading reading;
  Yield yield;
  const auto learn = [&](OutcomeBit bit) { return alignment.learn(bit.comparison, bit.guest_is_first); };
  for (const auto& [sectors, undecided_sectors, decided] : round) {
    reading.queries += sectors > 0 ? 1 : 0;
    if (decided && std::ranges::all_of(*decided, learn)) {
      yield.add({sectors, undecided_sectors, decided->size()});
    } else {
      reading.trust = Trust::failed;
    }
  }
  plan.note_round(lanes, yield);
  return reading;
}

/// The projection on some neighbours in rank, whose gaps among the beacons are in `merger`. It adds to
/// `reading`, and means nothing if that fails.
template <CountOracle Oracle>
SortedLetters merge_letters(Oracle& oracle, const PairMerger& merger,
                            std::span<const PairMerger::Entry> letters, tuning::Caution caution,
                            LeanReading& reading) {
  if (letters.size() == 1) return SortedLetters::of_letter(letters[0], merger.gaps(letters[0]));
  std::array<SortedLetters, 2> halves;
  std::array<LeanReading, 2> readings;
  const std::size_t middle = letters.size() / 2;
  oracle.both([&](std::size_t half) {
    halves[half] = merge_letters(oracle, merger, half == 0 ? letters.first(middle) : letters.subspan(middle),
                                 caution, readings[half]);
  });
  reading.add(readings[0]);
  reading.add(readings[1]);
  if (reading.trust == Trust::failed) return {};

  Alignment alignment(halves[1], halves[0]);
  MergePlan plan(alignment);
  while (alignment.open_guests() > 0) {
    const std::size_t lanes = plan.plan_round();
    reading.add(lanes > 0 ? ask_sectors(oracle, alignment, plan, lanes)
                          : read_open_pair(oracle, alignment, plan, caution));
    if (reading.trust == Trust::failed) return {};
  }
  oracle.report_merged(halves[0].word.size() + halves[1].word.size());
  return alignment.merged();
}

}  // namespace wordrec::strategy
