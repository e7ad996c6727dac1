#pragma once

#include <deque>

#include "strategies/subword/context/stretch.hpp"

namespace wordrec::strategy::context {

/// What the insertions of a game share.
struct Knowledge {
  Scale scale;
  /// A letter's place among those that occur, from the rarest, modulo 2^16.
  Buffer<std::uint16_t> codes;
  std::size_t letters_so_far = 0, all_items = 0;
  std::vector<Weights> weights = std::vector<Weights>(1);  ///< One for each stretch.
};

/// Finds how many of the m letters x lie in each gap of B. The stretches play in epochs, between which they
/// pool what they have learnt.
template <class Predictor, SubwordOracle Oracle, class OpenGaps>
Buffer<std::uint32_t> count_in_gaps(Oracle& oracle, OpenGaps& gaps, std::uint32_t m, Knowledge& knowledge) {
  const auto n = static_cast<std::uint32_t>(gaps.base().size());
  const std::size_t items = std::size_t{n} + m;
  const std::size_t count =
      items >= knowledge.scale.least_cut_items && n >= 4 * most_stretches ? most_stretches : 1;
  ContextTables tables(gaps.base(), knowledge.codes.view(), ++knowledge.letters_so_far, m);
  Paths paths{Buffer<std::uint8_t>(n), static_cast<std::uint32_t>(ceil_div(n, count))};
  KnownGaps known(n + 1);
  knowledge.weights.resize(count, knowledge.weights[0]);
  std::deque<Stretch<decltype(gaps.asker()), Predictor>> stretches;
  for (std::uint32_t index = 0; index < most_stretches; ++index)
    paths.frontiers[index] = index * paths.gaps_per_stretch;
  for (std::size_t index = 0; index < count; ++index) {
    const std::uint32_t first = paths.frontiers[index];
    // One query is held back for a last step of Rice's code, which may close too few gaps to pay for itself.
    const Terms terms{.first_gap = first,
                      .end_gap = std::min(n, first + paths.gaps_per_stretch),
                      .rice_bits = static_cast<unsigned>(floor_log2(n / m)),
                      .skew = n / m + m / n,
                      .credit = static_cast<std::int64_t>(2 * ceil_sqrt(items) / count - 1) * one};
    const auto code = static_cast<std::uint16_t>(knowledge.letters_so_far - 1);
    stretches.emplace_back(known, Predictor(tables, paths, knowledge.weights[index], code, terms.skew, first),
                           terms);
  }

  std::size_t placed = 0;
  for (std::size_t passed = 0; placed < m && passed < n;) {
    const auto play = [&](std::size_t index) {
      auto& stretch = stretches[index];
      auto asker = gaps.asker();
      stretch.model().lessons().answers.clear();
      stretch.model().lessons().places.clear();
      stretch.play(asker, count == 1 ? epoch_alone : tables.profile().epoch_side_by_side,
                   static_cast<std::uint32_t>(m - placed + stretch.placed()),
                   static_cast<std::uint32_t>(n - passed + stretch.gaps_passed()));
    };
    const auto learn = [&](std::size_t table) {
      for (auto& stretch : stretches) tables.learn(table, stretch.model().lessons());
    };
    if (count == 1) {
      play(0);
      for (std::size_t table = 0; table < ContextTables::tables; ++table) learn(table);
    } else {
      oracle.for_each(count, count, play);
      oracle.for_each(ContextTables::tables, count, learn);
    }
    const std::size_t before = std::exchange(placed, 0) + std::exchange(passed, 0);
    for (std::size_t index = 0; index < count; ++index) {
      placed += stretches[index].placed();
      passed += stretches[index].gaps_passed();
      paths.frontiers[index] = stretches[index].frontier().gap;
    }
    if (count > 1) gaps.report_progress(placed + passed - before, knowledge.all_items);
  }
  if (placed > m) impossible_answers("the gaps hold more of a letter than the whole word does");
  Buffer<std::uint32_t> counts = std::move(known).counts();
  counts[n] = static_cast<std::uint32_t>(m - placed);
  return counts;
}

}  // namespace wordrec::strategy::context
