#include "strategies/count/merge/alignment.hpp"

#include <cassert>
#include <numeric>

namespace wordrec::strategy {
namespace {

WideLetters with_end_marks(const SortedLetters& sorted) {
  auto marked = WideLetters::filled(sorted.word.size() + 2, static_cast<WideLetter>(sorted.letters.size()));
  std::ranges::copy(sorted.word, marked.begin() + 1);
  return marked;
}

}  // namespace

SortedLetters SortedLetters::of_letter(const PairMerger::Entry& letter, std::span<const std::uint32_t> gaps) {
  SortedLetters single{{&letter, 1}, WideLetters(letter.count), Buffer<std::uint32_t>(letter.count)};
  std::partial_sum(gaps.begin(), gaps.end() - 1, single.beacons_before.begin());
  return single;
}

WideLetters SortedLetters::among(WideView beacons) const {
  WideLetters both;
  both.reserve(word.size() + beacons.size());
  std::size_t passed = 0;
  for (std::size_t at = 0; at < word.size(); ++at) {
    while (passed < beacons_before[at]) both.push_back(beacons[passed++]);
    both.push_back(letters[word[at]].letter);
  }
  both.append(beacons.subspan(passed));
  return both;
}

Alignment::Alignment(const SortedLetters& own_host, const SortedLetters& own_guest)
    : host(own_host),
      guest(own_guest),
      marked_host_(with_end_marks(host)),
      host_places_(marked_host_.view(), host.letters.size() + 1),
      guest_places_(guest.word.view(), guest.letters.size()),
      ranges_(guest.word.size()),
      is_open_(ceil_div(guest.word.size(), 64)) {
  const std::span<const std::uint32_t> of_host = host.beacons_before.view();
  std::uint32_t earlier = 0;
  std::uint32_t not_later = 0;
  for (std::size_t at = 0; at < ranges_.size(); ++at) {
    while (earlier < of_host.size() && of_host[earlier] < guest.beacons_before[at]) ++earlier;
    while (not_later < of_host.size() && of_host[not_later] <= guest.beacons_before[at]) ++not_later;
    ranges_[at] = {earlier + 1, not_later + 1};
    const std::uint64_t is_open = earlier < not_later ? 1 : 0;
    is_open_[at / 64] |= is_open << at % 64;
    open_guests_ += is_open;
    open_comparisons_ += not_later - earlier;
  }
}

std::size_t Alignment::first_open_guest(std::size_t begin, std::size_t end) const {
  for (std::size_t at = begin; at < end; at += 64 - at % 64) {
    if (const std::uint64_t bits = is_open_[at / 64] >> at % 64; bits != 0)
      return std::min(end, at + static_cast<std::size_t>(std::countr_zero(bits)));
  }
  return end;
}

std::size_t Alignment::pick_open_guest(std::size_t begin, std::size_t end, Random& random) const {
  const std::size_t start = begin + random.below(end - begin);
  if (const std::size_t later = first_open_guest(start, end); later < end) return later;
  const std::size_t earlier = first_open_guest(begin, start);
  return earlier < start ? earlier : end;
}

Comparison Alignment::central_comparison(std::size_t open_guest, Random& random) const {
  const std::uint64_t coins = random.next();
  const auto [low, high] = ranges_[open_guest];
  const auto place = static_cast<std::uint32_t>(low + (high - 1 - low + (coins & 1)) / 2);
  const std::size_t before =
      gallop(open_guest, [&](std::size_t by) { return ranges_[open_guest - by].high > place; });
  const std::size_t after = gallop(ranges_.size() - 1 - open_guest,
                                   [&](std::size_t by) { return ranges_[open_guest + by].low <= place; });
  return {static_cast<std::uint32_t>(open_guest - before + (before + after + (coins >> 1 & 1)) / 2), place};
}

void Alignment::narrow(std::size_t at, Range range) {
  open_comparisons_ -= (range.low - ranges_[at].low) + (ranges_[at].high - range.high);
  ranges_[at] = range;
  const std::uint64_t closes = range.low == range.high ? 1 : 0;
  is_open_[at / 64] &= ~(closes << at % 64);
  open_guests_ -= closes;
}

bool Alignment::learn(Comparison comparison, bool guest_is_first) {
  const std::uint32_t place = comparison.host;
  if (guest_is_first ? place < ranges_[comparison.guest].low : place >= ranges_[comparison.guest].high)
    return false;
  if (guest_is_first) {
    for (std::size_t end = comparison.guest + 1; end > 0 && ranges_[end - 1].high > place; --end)
      narrow(end - 1, {ranges_[end - 1].low, place});
  } else {
    for (std::size_t at = comparison.guest; at < ranges_.size() && ranges_[at].low <= place; ++at)
      narrow(at, {place + 1, ranges_[at].high});
  }
  return true;
}

PairLimits Alignment::limits_of(Comparison comparison) const {
  const WideLetter x = guest.word[comparison.guest];
  const WideLetter y = marked_host_[comparison.host];
  const std::span<const std::uint32_t> xs = guest_places_.of(x);
  const std::span<const std::uint32_t> ys = host_places_.of(y);
  const PairMerger::Entry zero = guest.letters[x];
  const PairMerger::Entry one = host.letters[y];
  Buffer<std::uint32_t> lower(one.count);
  Buffer<std::uint32_t> upper(one.count);
  std::uint32_t surely = 0;
  std::uint32_t maybe = 0;
  for (std::size_t i = 0; i < one.count; ++i) {
    while (surely < xs.size() && ranges_[xs[surely]].high <= ys[i]) ++surely;
    while (maybe < xs.size() && ranges_[xs[maybe]].low <= ys[i]) ++maybe;
    lower[i] = surely;
    upper[i] = maybe;
  }
  return {{zero.letter, one.letter, zero.count, one.count}, std::move(lower), upper};
}

bool Alignment::learn_pair(Comparison comparison, std::span<const std::uint32_t> blocks) {
  const std::span<const std::uint32_t> xs = guest_places_.of(guest.word[comparison.guest]);
  const std::span<const std::uint32_t> ys = host_places_.of(marked_host_[comparison.host]);
  Buffer<std::uint32_t> ys_before(xs.size());
  std::uint32_t* to = ys_before.data();
  for (std::uint32_t j = 0; j < blocks.size(); ++j) to = std::fill_n(to, blocks[j], j);
  // In these orders no range narrows twice from the same side.
  for (std::size_t i = xs.size(); i-- > 0;) {
    if (ys_before[i] > 0 && !learn({xs[i], ys[ys_before[i] - 1]}, false)) return false;
  }
  for (std::size_t i = 0; i < xs.size(); ++i) {
    if (ys_before[i] < ys.size() && !learn({xs[i], ys[ys_before[i]]}, true)) return false;
  }
  return true;
}

SortedLetters Alignment::merged() const {
  assert(open_guests() == 0);
  const std::size_t size = host.word.size() + guest.word.size();
  const PairMerger::Entry* const first = guest.letters.data();
  SortedLetters both{
      {first, host.letters.size() + guest.letters.size()}, WideLetters(size), Buffer<std::uint32_t>(size)};
  std::size_t hosts = 0;
  const auto copy = [&](const SortedLetters& from, std::size_t at, std::size_t to) {
    both.word[to] = from.word[at] + static_cast<WideLetter>(from.letters.data() - first);
    both.beacons_before[to] = from.beacons_before[at];
  };
  for (std::size_t at = 0; at <= ranges_.size(); ++at) {
    for (const std::size_t end = at < ranges_.size() ? ranges_[at].low - 1 : host.word.size(); hosts < end;
         ++hosts)
      copy(host, hosts, hosts + at);
    if (at < ranges_.size()) copy(guest, at, hosts + at);
  }
  return both;
}

}  // namespace wordrec::strategy
