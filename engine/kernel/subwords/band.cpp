#include "kernel/subwords/band.hpp"

#include "support/threads/cancellation.hpp"

namespace wordrec::kernel {

Band::Band(const PlaceGuide& guide, WideView pattern) : rows_(pattern.size()) {
  // Each row lies elsewhere in memory, and is fetched before its turn.
  constexpr std::size_t rows_ahead = 8;
  std::uint32_t free_place = 0;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    if (at + rows_ahead < pattern.size()) guide.prefetch(pattern[at + rows_ahead], free_place);
    rows_[at].first = guide.first_from(pattern[at], free_place);
    if (rows_[at].first == guide.end(pattern[at])) return;
    free_place = *rows_[at].first + 1;
  }
  occurs_ = true;
  for (std::size_t at = pattern.size(); at-- > 0;) {
    if (at >= rows_ahead) __builtin_prefetch(rows_[at - rows_ahead].first);
    rows_[at].last =
        (at + 1 == pattern.size() ? guide.end(pattern[at])
                                  : guide.first_from(pattern[at], *rows_[at + 1].last, rows_[at].first)) -
        1;
  }
}

inline bool Band::step(std::size_t from, std::size_t to) {
  const std::span<const std::uint32_t> known = places(from);
  const std::span<const std::uint32_t> sought = places(to);
  if (rarely(sought.size() > 4096)) stop_if_cancelled();
  sums_.resize(known.size() + 1);
  ranks_.resize(sought.size());
  std::uint64_t* const sums = sums_.data();
  std::uint32_t* const ranks = ranks_.data();
  std::uint64_t total = sums[0] = 0;
  std::uint64_t all_sums = 0;
  for (std::size_t i = 0; i < known.size(); ++i) all_sums |= sums[i + 1] = total += ways_[i];
  ways_.resize(sought.size());
  std::uint64_t* const ways = ways_.data();
  if (from < to) {
    rank_each(known, sought, ranks);
    for (std::size_t j = 0; j < sought.size(); ++j) ways[j] = sums[ranks[j]];
  } else {
    rank_each<true>(known, sought, ranks);
    for (std::size_t j = 0; j < sought.size(); ++j) ways[j] = total - sums[ranks[j]];
  }
  return all_sums < small_limit;
}

std::span<const std::uint64_t> Band::ways(std::size_t from, std::size_t to) {
  ways_.resize(places(from).size());
  std::ranges::fill(ways_, 1);
  while (from != to) {
    const std::size_t next = from < to ? from + 1 : from - 1;
    if (!step(std::exchange(from, next), next)) return {};
  }
  return ways_.view();
}

std::optional<std::uint64_t> Band::small_count(std::size_t begin, std::size_t end) {
  std::uint64_t sum = 0;
  for (const std::uint64_t ending_here : ways(begin, end - 1)) {
    if ((sum += ending_here) >= small_limit) return std::nullopt;
  }
  return sum > 0 ? std::optional(sum) : std::nullopt;
}

}  // namespace wordrec::kernel
