#include "oracles/subword/gaps.hpp"

#include <numeric>

namespace wordrec {

AnyWord Gaps::spell_range(std::size_t first, std::size_t last, std::size_t count) const {
  if (first > last || last > base_.size()) refuse();
  AnyWord query = AnyWord::copy_of(base().subspan(0, first), base().is_wide());
  query.append(letter_, count);
  query.append(base().subspan(last));
  return query;
}

AnyWord Gaps::spell_all(std::span<const GapCount> counts) const {
  AnyWord query = AnyWord::run(letter_, 0, base().is_wide());
  std::size_t copied = 0;
  std::size_t least = 0;
  for (const auto [gap, count] : counts) {
    if (gap < least || gap > base_.size()) refuse();
    query.append(base().subspan(copied, gap - copied));
    query.append(letter_, count);
    copied = gap;
    least = copied + 1;
  }
  query.append(base().subspan(copied));
  return query;
}

Projection Gaps::finish(std::span<const std::uint32_t> counts) const {
  const std::size_t n = base_.size();
  if (counts.size() != n + 1) refuse();
  const std::size_t size = std::accumulate(counts.begin(), counts.end(), n);
  RawBuffer<Letter> order = RawBuffer<Letter>::filled(size, static_cast<Letter>(Side::left));
  Letter* next = order.data();
  for (const std::uint32_t count : counts.first(n)) {
    next += count;
    *next++ = static_cast<Letter>(Side::right);
  }
  return finish_merge(sides(), std::move(order), size, n);
}

}  // namespace wordrec
