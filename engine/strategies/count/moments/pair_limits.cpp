#include "strategies/count/moments/pair_limits.hpp"

#include <numeric>

#include "kernel/simd/dispatch.hpp"
#include "kernel/subwords/place_merges.hpp"

namespace wordrec::strategy {

PairLimits::PairLimits(const LetterPair& pair, std::span<const std::uint32_t> gaps_of_zeros,
                       std::span<const std::uint32_t> gaps_of_ones)
    : pair_(pair), lower_(pair.ones) {
  kernel::zeros_before_places(gaps_of_zeros, gaps_of_ones, lower_.data());
  const std::uint32_t* const lower = lower_.data();
  // The ones past the last zero are closed.
  std::uint32_t ones = pair.ones;
  while (ones > 0 && lower[ones - 1] == pair.zeros) --ones;
  // A bit for each one spares a branch that would often miss.
  for (std::uint32_t base = 0, end = 0; base < ones; base = std::max(base + 64, end)) {
    std::uint64_t open = 0;
    for (std::uint32_t one = std::min(base + 64, ones); one-- > base;)
      open = 2 * open + (gaps_of_zeros[lower[one]] == gaps_of_ones[one] ? 1 : 0);
    while (open != 0) {
      const std::uint32_t first = base + std::countr_zero(open);
      const std::uint32_t gap = gaps_of_ones[first];
      std::uint32_t upper = lower[first] + 1;
      for (end = first + 1; end < ones && gaps_of_ones[end] == gap;) ++end;
      while (upper < pair.zeros && gaps_of_zeros[upper] == gap) ++upper;
      runs_.push_back({first, end, upper});
      open = end - base < 64 ? open >> (end - base) << (end - base) : 0;
    }
  }
}

PairLimits::PairLimits(const LetterPair& pair, Buffer<std::uint32_t> lower,
                       const Buffer<std::uint32_t>& upper)
    : pair_(pair), lower_(std::move(lower)) {
  for (std::uint32_t first = 0, end = 1; first < pair.ones; first = end++) {
    while (end < pair.ones && lower_[end] < upper[end - 1]) ++end;
    if (lower_[first] < upper[end - 1]) runs_.push_back({first, end, upper[end - 1]});
  }
}

std::size_t PairLimits::runs_before(Side side, std::size_t one) const {
  return bisect(0, runs_.size(),
                [&](std::size_t count) { return count == 0 || run(side, count - 1).end <= one; });
}

PairLimits::OpenPart PairLimits::open_part(Side side, std::size_t count) const {
  OpenPart open;
  for_each_run(side, 0, count, [&](const Run& run) {
    if (open.ones == 0) open.first = run.first;
    open.end = std::min<std::size_t>(run.end, count);
    open.ones += open.end - run.first;
    open.bits += log_shuffles(open.end - run.first, run.upper - run.lower);
  });
  return open;
}

void PairLimits::fill_middle(std::span<std::uint32_t> blocks) const {
  if (is_free()) return;
  blocks[0] = lower_[0];
  kernel::active().subtract_neighbours(lower_.data(), pair_.ones - 1, &blocks[1]);
  blocks[pair_.ones] = pair_.zeros - lower_[pair_.ones - 1];
  for (const auto [first, end, upper] : runs_) {
    const std::uint64_t lower = lower_[first];
    for (std::uint32_t one = first; one < end; ++one) {
      const auto moved = static_cast<std::uint32_t>(
          lower + (upper - lower + 1) * (one - first + 1) / (end - first + 1) - lower_[one]);
      blocks[one] += moved;
      blocks[one + 1] -= moved;
    }
  }
}

bool PairLimits::allows(std::span<const std::uint32_t> blocks) const {
  if (is_free()) return true;
  // Where all other blocks are those between the lower limits, it is enough to add up the runs.
  std::uint32_t differing = 0;
  std::uint64_t sum = 0;
  std::size_t one = 0;
  const auto pass_closed = [&](std::size_t end) {
    if (one == end) return;
    differing |= sum + blocks[one] != lower_[one] ? 1 : 0;
    while (++one < end) differing |= blocks[one] ^ (lower_[one] - lower_[one - 1]);
    sum = lower_[end - 1];
  };
  for (const auto [first, end, upper] : runs_) {
    pass_closed(first);
    differing |= sum + blocks[first] < lower_[first] ? 1 : 0;
    while (one < end) sum += blocks[one++];
    differing |= sum > upper ? 1 : 0;
  }
  pass_closed(pair_.ones);
  return differing == 0;
}

bool fill_last_block(std::span<std::uint32_t> blocks, std::size_t block, std::uint64_t zeros) {
  const std::uint64_t others =
      std::accumulate(blocks.begin(), blocks.end(), std::uint64_t{0}) - blocks[block];
  blocks[block] = static_cast<std::uint32_t>(zeros - others);
  return others <= zeros;
}

}  // namespace wordrec::strategy
