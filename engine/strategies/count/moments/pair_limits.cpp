#include "strategies/count/moments/pair_limits.hpp"

#include <numeric>

namespace wordrec::strategy {

PairLimits::PairLimits(const LetterPair& pair, std::span<const std::uint32_t> gaps_of_zeros,
                       std::span<const std::uint32_t> gaps_of_ones)
    : pair_(pair), lower_(pair.ones), upper_(pair.ones) {
  // A place is the number of other letters before an occurrence. Each cursor is at the first zero past a
  // limit.
  std::uint32_t place = 0;
  std::uint32_t lower = 0;
  std::uint32_t upper = 0;
  std::uint32_t lower_place = gaps_of_zeros[0];
  std::uint32_t upper_place = gaps_of_zeros[0];
  for (std::size_t one = 0; one < pair.ones; ++one) {
    place += gaps_of_ones[one];
    while (lower < pair.zeros && lower_place < place) lower_place += gaps_of_zeros[++lower];
    while (upper < pair.zeros && upper_place <= place) upper_place += gaps_of_zeros[++upper];
    lower_[one] = lower;
    upper_[one] = upper;
  }
}

PairLimits::PairLimits(const LetterPair& pair, Buffer<std::uint32_t> lower, Buffer<std::uint32_t> upper)
    : pair_(pair), lower_(std::move(lower)), upper_(std::move(upper)) {
  for (std::size_t first = 0, end = 1; first < pair.ones; first = end++) {
    while (end < pair.ones && lower_[end] < upper_[end - 1]) ++end;
    std::fill(&lower_[first + 1], &lower_[end], lower_[first]);
    std::fill(&upper_[first], &upper_[end - 1], upper_[end - 1]);
  }
}

std::size_t PairLimits::alike_from(Side side, std::size_t one) const {
  const std::size_t others = pair_.ones - 1 - one;
  if (is_free()) return 1 + others;
  return 1 + gallop(others, [&](std::size_t ahead) {
           return lower(side, one + ahead) == lower(side, one) &&
                  upper(side, one + ahead) == upper(side, one);
         });
}

PairLimits::OpenPart PairLimits::open_part(Side side, std::size_t count) const {
  OpenPart open;
  for (std::size_t one = 0; one < count;) {
    const std::uint32_t zeros = upper(side, one) - lower(side, one);
    if (zeros == 0) {
      ++one;
      continue;
    }
    const std::size_t alike = std::min(alike_from(side, one), count - one);
    if (open.ones == 0) open.first = one;
    open.ones += alike;
    open.end = one += alike;
    open.bits += log_shuffles(alike, zeros);
  }
  return open;
}

void PairLimits::fill_middle(std::span<std::uint32_t> blocks) const {
  if (is_free()) return;
  std::uint32_t before = 0;
  for (std::size_t one = 0; one < pair_.ones;) {
    const std::uint64_t zeros = upper_[one] - lower_[one];
    const std::size_t alike = zeros == 0 ? 1 : alike_from(Side::left, one);
    for (std::size_t share = 1; share <= alike; ++share, ++one) {
      const auto sum =
          static_cast<std::uint32_t>(lower_[one] + (zeros == 0 ? 0 : (zeros + 1) * share / (alike + 1)));
      blocks[one] = sum - std::exchange(before, sum);
    }
  }
  blocks[pair_.ones] = pair_.zeros - before;
}

bool PairLimits::allows(std::span<const std::uint32_t> blocks) const {
  std::uint64_t sum = 0;
  for (std::size_t one = 0; one < lower_.size(); ++one) {
    sum += blocks[one];
    if (sum < lower_[one] || sum > upper_[one]) return false;
  }
  return true;
}

bool fill_last_block(std::span<std::uint32_t> blocks, std::size_t block, std::uint64_t zeros) {
  const std::uint64_t others =
      std::accumulate(blocks.begin(), blocks.end(), std::uint64_t{0}) - blocks[block];
  blocks[block] = static_cast<std::uint32_t>(zeros - others);
  return others <= zeros;
}

}  // namespace wordrec::strategy
