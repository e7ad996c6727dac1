#include "strategies/count/merge/skeleton.hpp"

#include "strategies/count/merge/merge_tuning.hpp"

namespace wordrec::strategy {

Skeleton::Skeleton(const Alignment& alignment, std::size_t anchor, std::size_t hole, std::size_t offset) {
  const WideView host = alignment.marked_host();
  const std::size_t end_mark = host.size() - 1;
  WideLetters kept;
  Buffer<std::size_t> holes;
  kept.push_back(host[0]);
  for (std::size_t place = 1; place < end_mark; place += anchor + hole - std::exchange(offset, 0)) {
    const std::size_t length = std::min(anchor - std::min(anchor, offset), end_mark - place);
    kept.append(host.subspan(place, length));
    if (place + length < end_mark) holes.push_back(kept.size() - 1);
  }
  kept.push_back(host[end_mark]);

  kernel::Band band(alignment.host_places().guide(), kept.view());
  const Buffer<Stretch> stretches = find_stretches(band, holes.view());
  is_firm_ = 4 * (stretches.size() + 1) >= 3 * holes.size();
  if (!is_firm_) return;

  std::size_t edge_places = 0;
  for (const Stretch& stretch : stretches)
    edge_places += band.places(stretch.before_hole).size() + band.places(stretch.before_hole + 1).size();
  ways_.reserve(edge_places);  // The sectors point into it.
  std::size_t spelled = 1;
  const auto spell_up_to = [&](std::size_t end) {
    spell(alignment, kept.view().subspan(spelled, end - spelled));
    spelled = end;
  };
  for (const Stretch& stretch : stretches) {
    if (stretch.holes <= tuning::most_sector_holes) {
      spell_up_to(stretch.before_hole + 1);
      add_sector(alignment, band, stretch);
      continue;
    }
    // Such a repeat would have a huge count. With its holes filled, it has just one embedding.
    spell_up_to(stretch.left_pin + 1);
    const std::size_t first = band.places(stretch.left_pin)[0] + 1;
    spell(alignment, host.subspan(first, band.places(stretch.right_pin)[0] - first));
    spelled = stretch.right_pin;
  }
  spell_up_to(kept.size() - 1);
}

Buffer<Skeleton::Stretch> Skeleton::find_stretches(const kernel::Band& band,
                                                   std::span<const std::size_t> holes) {
  Buffer<Stretch> stretches;
  for (const std::size_t before_hole : holes) {
    if (!stretches.empty() && before_hole < stretches.back().right_pin) {
      ++stretches.back().holes;
      continue;
    }
    // The end marks are pinned.
    Stretch stretch{before_hole, before_hole + 1, before_hole, 1};
    while (!band.is_pinned(stretch.left_pin)) --stretch.left_pin;
    while (!band.is_pinned(stretch.right_pin)) ++stretch.right_pin;
    stretches.push_back(stretch);
  }
  return stretches;
}

void Skeleton::spell(const Alignment& alignment, WideView letters) {
  for (const WideLetter letter : letters) word_.push_back(alignment.host.letters[letter].letter);
}

void Skeleton::add_sector(const Alignment& alignment, kernel::Band& band, const Stretch& stretch) {
  const auto edge = [&](std::size_t pin, std::size_t at) {
    const std::size_t first = ways_.size();
    ways_.append(band.ways(pin, at));
    return Edge{band.places(at), ways_.view().subspan(first)};
  };
  const Edge left = edge(stretch.left_pin, stretch.before_hole);
  const Edge right = edge(stretch.right_pin, stretch.before_hole + 1);
  if (left.ways.empty() || right.ways.empty()) return;
  const std::span<const Alignment::Range> ranges = alignment.ranges();
  const auto first = std::ranges::upper_bound(ranges, left.places.front(), {}, &Alignment::Range::high);
  const auto end = std::ranges::upper_bound(ranges, right.places.back(), {}, &Alignment::Range::low);
  sectors_.push_back({word_.size(), static_cast<std::uint32_t>(first - ranges.begin()),
                      static_cast<std::uint32_t>(end - ranges.begin()), left, right});
}

}  // namespace wordrec::strategy
