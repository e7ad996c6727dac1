#include "strategies/count/merge/sector_counts.hpp"

#include "strategies/count/merge/merge_tuning.hpp"

namespace wordrec::strategy {
namespace {

using Row = SectorCounts::Row;

/// Whether the last occurrence of one row may precede the last of the next.
bool last_may_precede(const Row& from, const Row& to) {
  if (from.is_of_guest() == to.is_of_guest()) return from.places.back() < to.places.back();
  return from.is_of_guest() ? from.lows[from.places.size() - 1] <= to.places.back()
                            : from.places.back() < to.highs[to.places.size() - 1];
}

struct Sums {
  const std::uint64_t* known;  ///< `Width` outcomes for each occurrence.
  std::uint64_t* next;         ///< So many times as many.
  std::size_t variants;
};

/// One row of the textbook recurrence, for all outcomes at once. False if a sum gets too large.
template <std::size_t Width>
bool add_row(const Sums& sums, std::span<const std::uint32_t> surely, const std::uint32_t* maybe) {
  using Outcomes = std::array<std::uint64_t, Width>;
  const auto* __restrict const known = reinterpret_cast<const Outcomes*>(sums.known);
  auto* __restrict next = reinterpret_cast<Outcomes*>(sums.next);
  const std::size_t variants = sums.variants;
  std::fill_n(next, variants, Outcomes{});
  std::uint64_t all_sums = 0;
  for (std::size_t b = 0, bit = 1; b < surely.size(); ++b) {
    for (std::size_t variant = 0; variant < variants; ++variant) {
      for (std::size_t i = 0; i < Width; ++i)
        next[variants + variant][i] = next[variant][i] + known[surely[b]][i];
    }
    next += variants;
    for (std::size_t a = surely[b]; a < maybe[b]; ++a, bit *= 2) {
      for (std::size_t variant = bit; variant < variants; variant = (variant + 1) | bit) {
        for (std::size_t i = 0; i < Width; ++i) next[variant][i] += known[a + 1][i] - known[a][i];
      }
    }
    // The outcome of all ones has the most embeddings.
    all_sums |= next[variants - 1].back();
  }
  return all_sums < kernel::Band::small_limit;
}
constexpr std::array adders{add_row<1>,  add_row<2>,  add_row<4>, add_row<8>,
                            add_row<16>, add_row<32>, add_row<64>};

/// Buffers clear what they add, so these only ever grow.
template <class T>
T* room_for(Buffer<T>& buffer, std::size_t size) {
  if (buffer.size() < size) buffer.resize(size);
  return buffer.data();
}

}  // namespace

SectorCounts::SectorCounts(const Alignment& alignment)
    : alignment_(alignment),
      host_guide_(alignment.host_places().guide()),
      guest_guide_(alignment.guest_places().guide()),
      limits_(tuning::tests_per_sector) {}

void SectorCounts::open(const Skeleton::Sector& sector) {
  sector_ = &sector;
  tests_.resize(0);
  open_comparisons_ = 0;
}

bool SectorCounts::has_room() const { return open_comparisons_ < tuning::most_bits; }

void SectorCounts::prefetch_test(Comparison comparison) const {
  guest_guide_.prefetch(alignment_.guest.word[comparison.guest], sector_->first_guest);
  host_guide_.prefetch(alignment_.marked_host()[comparison.host], sector_->left.places.front());
}

void SectorCounts::try_test(Comparison comparison) {
  const WideLetter x = alignment_.guest.word[comparison.guest];
  const WideLetter y = alignment_.marked_host()[comparison.host];
  if (std::ranges::any_of(tests_, [&](const Test& test) { return test.x == x && test.y == y; })) return;
  const std::span<const std::uint32_t> places =
      guest_guide_.between(x, sector_->first_guest, sector_->end_guest);
  const Row ys{host_guide_.between(y, sector_->left.places.front() + 1, sector_->right.places.back())};
  std::uint32_t* const lows = room_for(limits_[tests_.size()], 2 * places.size());
  std::uint32_t* const highs = lows + places.size();
  const Alignment::Range* const ranges = alignment_.ranges().data();
  for (std::size_t i = 0; i < places.size(); ++i) {
    lows[i] = ranges[places[i]].low;
    highs[i] = ranges[places[i]].high;
  }
  const Row xs{places, lows, highs};
  rank(ys, xs);
  std::uint32_t open = 0;
  for (std::size_t i = 0; i < places.size(); ++i) open += maybe_[i] - surely_[i];
  if (open == 0 || open_comparisons_ + open > tuning::most_bits) return;
  open_comparisons_ += open;
  tests_.push_back({comparison.guest, x, y, xs, ys});
}

bool SectorCounts::list() {
  while (!list_with_all_tests()) {
    if (tests_.empty()) {
      ordered_.resize(0);
      return false;
    }
    tests_.pop_back();
  }
  return true;
}

void SectorCounts::spell_tests(WideLetters& query) const {
  for (std::size_t i = 0; i < ordered_.size(); ++i) {
    const WideLetter x = alignment_.guest.letters[ordered_[i].x].letter;
    const WideLetter y = alignment_.host.letters[ordered_[i].y].letter;
    query.push_back(i % 2 == 0 ? y : x);
    query.push_back(i % 2 == 0 ? x : y);
  }
}

bool SectorCounts::list_with_all_tests() {
  ordered_.resize(0);
  ordered_.append(tests_.view());
  std::ranges::sort(ordered_, {}, [](const Test& test) { return std::pair(test.order, test.y); });
  rows_.resize(0);
  rows_.push_back({sector_->left.places});
  for (std::size_t i = 0; i < ordered_.size(); ++i) {
    rows_.push_back(i % 2 == 0 ? ordered_[i].ys : ordered_[i].xs);
    rows_.push_back(i % 2 == 0 ? ordered_[i].xs : ordered_[i].ys);
  }
  rows_.push_back({sector_->right.places});
  if (!trim_rows()) return false;

  bits_.resize(0);
  std::uint64_t* const sums = room_for(sums_, rows_[0].places.size() + 1);
  sums[0] = 0;
  for (std::size_t i = 0; i < rows_[0].places.size(); ++i) {
    sums[i + 1] = sums[i] + sector_->left.ways[i];
    if (sums[i + 1] >= kernel::Band::small_limit) return false;
  }
  for (std::size_t row = 1; row < rows_.size(); ++row) {
    if (!step(rows_[row - 1], rows_[row])) return false;
  }
  return weigh_last_row();
}

bool SectorCounts::trim_rows() {
  for (std::size_t row = rows_.size() - 1; row > 0; --row) {
    Row& from = rows_[row - 1];
    while (!from.places.empty() && !last_may_precede(from, rows_[row]))
      from.places = from.places.first(from.places.size() - 1);
    if (from.places.empty()) return false;
  }
  return true;
}

void SectorCounts::rank(const Row& from, const Row& to) {
  const std::size_t size = to.places.size();
  std::uint32_t* const surely = room_for(surely_, size);
  std::uint32_t* const maybe = room_for(maybe_, size);
  if (from.is_of_guest() == to.is_of_guest()) {
    kernel::rank_each(from.places, to.places, surely);
    std::copy_n(surely, size, maybe);
  } else if (from.is_of_guest()) {
    kernel::rank_each<true>({from.highs, from.places.size()}, to.places, surely);
    kernel::rank_each<true>({from.lows, from.places.size()}, to.places, maybe);
  } else {
    kernel::rank_each(from.places, {to.lows, size}, surely);
    kernel::rank_each(from.places, {to.highs, size}, maybe);
  }
}

bool SectorCounts::step(const Row& from, const Row& to) {
  rank(from, to);
  const std::size_t old_bits = bits_.size();
  const std::size_t width = std::size_t{1} << old_bits;
  const std::uint64_t* const sums = sums_.data();
  const std::uint32_t* const surely = surely_.data();
  std::uint32_t* const maybe = maybe_.data();
  for (std::size_t b = 0; b < to.places.size(); ++b) {
    // A comparison counts for nothing if no embedding gets as far.
    if (sums[(maybe[b] + 1) * width - 1] == 0) maybe[b] = surely[b];
    for (std::size_t a = surely[b]; a < maybe[b]; ++a) {
      if (bits_.size() == tuning::most_bits) return false;
      bits_.push_back(from.is_of_guest() ? OutcomeBit{{from.places[a], to.places[b]}, true}
                                         : OutcomeBit{{to.places[b], from.places[a]}, false});
    }
  }

  const std::size_t variants = std::size_t{1} << (bits_.size() - old_bits);
  const Sums rows{sums, room_for(next_sums_, (to.places.size() + 1) * width * variants), variants};
  std::swap(sums_, next_sums_);
  return adders[old_bits](rows, {surely, to.places.size()}, maybe);
}

bool SectorCounts::weigh_last_row() {
  const std::size_t width = std::size_t{1} << bits_.size();
  const std::span<const std::uint64_t> ways = sector_->right.ways;
  counts_.resize(0);
  counts_.resize(width);
  std::uint64_t* const counts = counts_.data();
  const std::uint64_t* sums = sums_.data();
  for (const std::uint64_t after : ways) {
    if (Uint128{sums[2 * width - 1] - sums[width - 1]} * after + counts[width - 1] >=
        kernel::Band::small_limit)
      return false;
    for (std::size_t i = 0; i < width; ++i) counts[i] += (sums[width + i] - sums[i]) * after;
    sums += width;
  }
  // A 0 would wipe out the counts of all other sectors. The outcome of all zeros has the fewest embeddings.
  return counts[0] > 0;
}

}  // namespace wordrec::strategy
