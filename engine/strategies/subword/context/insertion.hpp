#pragma once

#include <memory>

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
/// tell each other what they have learnt. So no query depends on the threads.
template <class Predictor, SubwordOracle Oracle, class OpenGaps>
Buffer<std::uint32_t> count_in_gaps(Oracle& oracle, OpenGaps& gaps, std::uint32_t m, Knowledge& knowledge) {
  const auto n = static_cast<std::uint32_t>(gaps.base().size());
  const std::size_t items = std::size_t{n} + m;
  const std::size_t count =
      items >= knowledge.scale.least_cut_items && n >= 4 * most_stretches ? most_stretches : 1;
  const std::size_t letters = ++knowledge.letters_so_far;
  const PackedWord base(gaps.base(), knowledge.codes.view(), letters);
  const Setting setting{.base = base,
                        .profile = profile_for(letters),
                        .code = static_cast<std::uint16_t>(letters - 1),
                        .inserted = m,
                        .skew = n / m + m / n};
  Paths paths{Buffer<std::uint8_t>(n), static_cast<std::uint32_t>(ceil_div(n, count))};
  KnownGaps known(n + 1);
  knowledge.weights.resize(count, knowledge.weights[0]);
  for (std::uint32_t index = 0; index < most_stretches; ++index)
    paths.frontiers[index] = index * paths.gaps_per_stretch;
  const auto for_each_stretch = [&](const auto& part) {
    count == 1 ? part(0) : oracle.for_each(count, count, part);
  };
  using Player = Stretch<decltype(gaps.asker()), Predictor>;
  std::array<std::unique_ptr<Player>, most_stretches> stretches;
  for_each_stretch([&](std::size_t index) {
    const std::uint32_t first = paths.frontiers[index];
    // One query is held back for a last step of Rice's code, which may close too few gaps to pay for itself.
    const Terms terms{.first_gap = first,
                      .end_gap = std::min(n, first + paths.gaps_per_stretch),
                      .rice_bits = static_cast<unsigned>(floor_log2(n / m)),
                      .skew = setting.skew,
                      .credit = static_cast<std::int64_t>(2 * ceil_sqrt(items) / count - 1) * one};
    stretches[index] =
        std::make_unique<Player>(known, Predictor(setting, paths, knowledge.weights[index], first), terms);
  });

  std::array<Buffer<Lesson>, most_stretches> told;
  std::size_t placed = 0;
  for (std::size_t passed = 0; placed < m && passed < n;) {
    for_each_stretch([&](std::size_t index) {
      auto& stretch = *stretches[index];
      for (std::size_t other = 0; other < count; ++other) {
        if (other != index) stretch.model().hear(told[other].view());
      }
      auto asker = gaps.asker();
      stretch.play(asker, epoch, static_cast<std::uint32_t>(m - placed + stretch.placed()),
                   static_cast<std::uint32_t>(n - passed + stretch.gaps_passed()));
    });
    const std::size_t before = std::exchange(placed, 0) + std::exchange(passed, 0);
    for (std::size_t index = 0; index < count; ++index) {
      placed += stretches[index]->placed();
      passed += stretches[index]->gaps_passed();
      paths.frontiers[index] = stretches[index]->frontier().gap;
      stretches[index]->model().tell(told[index]);
    }
    if (count > 1) gaps.report_progress(placed + passed - before, knowledge.all_items);
  }
  if (placed > m) impossible_answers("the gaps hold more of a letter than the whole word does");
  Buffer<std::uint32_t> counts = std::move(known).counts();
  counts[n] = static_cast<std::uint32_t>(m - placed);
  return counts;
}

}  // namespace wordrec::strategy::context
