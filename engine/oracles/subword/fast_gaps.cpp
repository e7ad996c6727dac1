#include "oracles/subword/fast_gaps.hpp"

#include "kernel/reference.hpp"
#include "oracles/subword/fast_subword.hpp"

namespace wordrec {

FastGaps::FastGaps(GameState& game, WideLetter letter, Projection base)
    : Gaps(letter, std::move(base)), game_(game) {
  TrueOrder found(game.hidden, sides());
  if (found.order_.empty()) return;
  places_ = std::move(found.places_);
  sums_ = RawBuffer<std::uint32_t>(this->base().size() + 2);
  sums_[0] = 0;
  std::uint32_t* next = &sums_[1];
  std::uint32_t inserted = 0;
  for (const Letter is_of_base : found.order_.view().first(found.order_.size() - 1)) {
    *next = inserted;
    next += is_of_base;
    inserted += 1U - is_of_base;
  }
  *next = inserted;
}

bool FastGaps::has(const AnyWord& query) const {
  return reference::has_subword(game_.hidden.word(), query.view());
}

Projection FastGaps::finish(std::span<const std::uint32_t> counts) {
  Projection merged = Gaps::finish(counts);
  if (places_ == nullptr) return merged;
  std::uint32_t differences = 0;
  for (std::size_t gap = 0; gap < counts.size(); ++gap)
    differences |= counts[gap] ^ (sums_[gap + 1] - sums_[gap]);
  if (differences == 0) TrueOrder::note_as_true(merged, std::move(places_));
  return merged;
}

}  // namespace wordrec
