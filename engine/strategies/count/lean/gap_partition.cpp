#include "strategies/count/lean/gap_partition.hpp"

#include <numeric>

namespace wordrec::strategy {

GapPartition::GapPartition(std::span<const PairMerger::Entry> commonest_first)
    : first_(commonest_first.size() + 1), met_(commonest_first.size()) {
  for (std::size_t rank = 0; rank < commonest_first.size(); ++rank)
    first_[rank + 1] = first_[rank] + commonest_first[rank].count;
  gaps_.resize(first_.back());
  parts_.resize(first_.back());
  places_.resize(first_.back());
  for (std::uint32_t rank = 0; rank < commonest_first.size(); ++rank) {
    while (ranks_.size() * occurrences_per_rank < first_[rank + 1]) ranks_.push_back(rank);
  }
  std::iota(places_.begin(), places_.end(), 0);
}

template <class Visit>
void GapPartition::for_each_gap_of(std::size_t rank, const Visit& visit) const {
  const std::uint32_t rarer = first_[rank + 1];
  for (std::uint32_t first = first_[rank], count = 0; first < rarer; first += count) {
    const std::uint32_t start = gaps_[first];
    for (count = 1; first + count < rarer && gaps_[first + count] == start;) ++count;
    // A gap ends at a placed letter, which is commoner.
    std::uint32_t end = start + count;
    while (end < places_.size() && places_[end] >= rarer) ++end;
    visit(start, end, first, count);
  }
}

Buffer<std::uint32_t> GapPartition::neighbours_of(std::size_t rank) {
  Buffer<std::uint32_t> neighbours;
  for_each_gap_of(rank,
                  [&](std::uint32_t start, std::uint32_t end, std::uint32_t /*first*/, std::uint32_t count) {
                    for (std::uint32_t place = start + count; place < end; ++place) {
                      const std::uint32_t other = rank_of(places_[place]);
                      if (std::exchange(met_[other], rank + 1) != rank + 1) neighbours.push_back(other);
                    }
                  });
  std::ranges::sort(neighbours);
  return neighbours;
}

void GapPartition::learn(std::size_t neighbour, const PairSide& whole_pair) {
  std::uint32_t* const parts = &parts_[first_[neighbour]];
  whole_pair.for_each_open(0, whole_pair.blocks, 0,
                           [parts](const PairLimits::Run& run, std::size_t one, std::uint32_t zeros) {
                             parts[one] = zeros - run.lower;
                           });
}

void GapPartition::place(std::size_t rank) {
  Buffer<std::uint32_t> others, starts, filled;
  for_each_gap_of(rank,
                  [&](std::uint32_t start, std::uint32_t end, std::uint32_t first, std::uint32_t count) {
                    if (start + count == end) return;
                    // A counting sort into the count + 1 parts.
                    others.resize(0);
                    others.append(places_.view().subspan(start + count, end - start - count));
                    filled.resize(0);
                    filled.resize(count + 1);
                    starts.grow_to(count + 1);
                    for (const std::uint32_t other : others) ++filled[parts_[other]];
                    for (std::uint32_t part = 0, place = start; part <= count; ++part, ++place) {
                      place += std::exchange(filled[part], starts[part] = place);
                      if (part < count) places_[place] = first + part;
                    }
                    for (const std::uint32_t other : others) {
                      const std::uint32_t part = std::exchange(parts_[other], 0);
                      places_[filled[part]++] = other;
                      gaps_[other] = starts[part];
                    }
                  });
}

WideLetters GapPartition::word(std::span<const PairMerger::Entry> commonest_first) && {
  for (std::uint32_t& place : places_) place = commonest_first[rank_of(place)].letter;
  return std::move(places_);
}

}  // namespace wordrec::strategy
