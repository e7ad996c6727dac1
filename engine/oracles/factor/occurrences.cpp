#include "oracles/factor/occurrences.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <numeric>
#include <tuple>

#include "kernel/suffix_array.hpp"
#include "oracles/ledger.hpp"
#include "support/numbers/share.hpp"

namespace wordrec {
namespace {

constexpr std::size_t letters_per_report = 1 << 18;

/// plane &= plane << shift, with the plane as one long number.
void and_shifted(Plane& plane, std::size_t shift) {
  const std::size_t whole = shift / 64;
  const std::size_t part = shift % 64;
  for (std::size_t i = plane.size(); i-- > 0;) {
    const std::uint64_t near = i >= whole ? plane[i - whole] : 0;
    const std::uint64_t far = i > whole ? plane[i - whole - 1] : 0;
    plane[i] &= near << part | far >> 1 >> (63 - part);
  }
}

int compare_letters(const Letter* first, const Letter* second, std::size_t length) {
  return std::memcmp(first, second, length);
}

int compare_letters(const WideLetter* first, const WideLetter* second, std::size_t length) {
  const auto [own, other] = std::mismatch(first, first + length, second);
  return own == first + length ? 0 : *own < *other ? -1 : 1;
}

}  // namespace

Plane power_ends(const HiddenWord& hidden, WideLetter letter, std::size_t exponent) {
  assert(exponent >= 1);
  Plane room;
  Plane ends = Plane::copy_of({hidden.plane(letter, room), hidden.plane_size()});
  for (std::size_t length = 1; length < exponent; length *= 2)
    and_shifted(ends, std::min(length, exponent - length));
  return ends;
}

std::size_t longest_run(const HiddenWord& hidden, WideLetter letter) {
  Plane room;
  const std::uint64_t* plane = hidden.plane(letter, room);
  std::size_t longest = 0;
  std::size_t open = 0;
  for (std::size_t i = 0; i < hidden.plane_size(); ++i) {
    const std::uint64_t bits = plane[i];
    if (bits == ~std::uint64_t{0}) {
      open += 64;
      continue;
    }
    // A binary search without branches: runs[p] marks the ends of runs of 2^p.
    std::array<std::uint64_t, 6> runs{bits};
    for (std::size_t p = 1; p < runs.size(); ++p) runs[p] = runs[p - 1] & runs[p - 1] << (1U << (p - 1));
    std::uint64_t ends = ~std::uint64_t{0};
    std::size_t inside = 0;
    for (std::size_t p = runs.size(); p-- > 0;) {
      const std::uint64_t longer = ends & runs[p] << inside;
      const std::uint64_t found = -static_cast<std::uint64_t>(longer != 0);
      ends = longer | (ends & ~found);
      inside += found & (std::size_t{1} << p);
    }
    longest = std::max({longest, inside, open + static_cast<std::size_t>(std::countr_one(bits))});
    open = static_cast<std::size_t>(std::countl_one(bits));
  }
  return std::max(longest, open);
}

template <class L>
Occurrences<L>::Occurrences(const HiddenWord& hidden, L letter, std::size_t exponent,
                            ProgressReporter reporter)
    : word_(hidden.word().as<L>()),
      k_(hidden.alphabet_size()),
      reporter_(reporter),
      first_size_(exponent),
      budget_(24 * hidden.size() + 200'000) {
  if (exponent == 0) {
    starts_.resize(word_.size() + 1);
    std::iota(starts_.begin(), starts_.end(), 0);
  } else {
    const Plane ends = power_ends(hidden, letter, exponent);
    for (std::size_t i = 0; i < ends.size(); ++i) {
      for (std::uint64_t bits = ends[i]; bits != 0; bits &= bits - 1) {
        starts_.push_back(static_cast<std::uint32_t>(
            64 * i + static_cast<std::size_t>(std::countr_zero(bits)) + 1 - exponent));
      }
    }
  }
  high_ = starts_.size();
}

template <class L>
bool Occurrences<L>::sorted_or_charge(std::size_t size, std::size_t cost_each) {
  stop_if_cancelled();
  if (sorted_ || leftwards_ || high_ - low_ <= 1) return sorted_;
  const std::size_t cost = (high_ - low_) * cost_each;
  if (cost <= budget_) {
    budget_ -= cost;
    return false;
  }
  const std::span<const L> current = word_.subspan(starts_[low_], size);
  kernel::sort_suffixes(word_, k_, starts_);
  ++suffix_arrays_built;
  sorted_ = true;
  locate(current);
  return true;
}

template <class L>
std::pair<std::size_t, std::size_t> Occurrences<L>::sorted_range(std::size_t offset,
                                                                 std::span<const L> tail) const {
  const auto order = [&](std::uint32_t start) {
    const std::size_t length = std::min(tail.size(), word_.size() - start - offset);
    const int sign = length == 0   ? 0
                     : length == 1 ? static_cast<int>(word_[start + offset]) - static_cast<int>(tail[0])
                                   : compare_letters(word_.data() + start + offset, tail.data(), length);
    return sign == 0 && length < tail.size() ? -1 : sign;
  };
  const std::uint32_t* low = starts_.data() + low_;
  const std::uint32_t* high = starts_.data() + high_;
  // In a repeat, all go on alike, but for one that reaches the end of w and so sorts first.
  if (low != high && order(*low) < 0) ++low;
  if (low != high && order(*low) < 0)
    low = std::partition_point(low, high, [&](auto start) { return order(start) < 0; });
  if (low != high && order(high[-1]) > 0)
    high = std::partition_point(low, high, [&](auto start) { return order(start) == 0; });
  return {low - starts_.data(), high - starts_.data()};
}

template <class L>
void Occurrences<L>::locate(std::span<const L> word) {
  low_ = 0;
  high_ = starts_.size();
  std::tie(low_, high_) = sorted_range(0, word);
}

template <class L>
Outlook<L> Occurrences<L>::outlook(std::size_t size) {
  if (size >= reported_ + letters_per_report)
    reporter_.advance(share_of(size - std::exchange(reported_, size), word_.size()));
  Outlook<L> view{nullptr, Outlook<L>::none, 0, 0, high_ > low_};
  if (high_ - low_ == 1) {
    const std::size_t start = starts_[low_];
    const std::size_t room = leftwards_ ? start - (size - size_at_turn_) : word_.size() - start - size;
    if (room == 0) return view;
    const L* next = word_.data() + (leftwards_ ? room - 1 : start + size);
    return {next, *next, 1, static_cast<std::uint32_t>(std::min(room - 1, letters_per_report)), true};
  }
  if (sorted_ && high_ > low_) {
    const std::size_t first = letter_after(starts_[low_], size) < 0 ? low_ + 1 : low_;
    const int letter = letter_after(starts_[first], size);
    view.letter = letter == letter_after(starts_[high_ - 1], size) ? static_cast<std::uint32_t>(letter)
                                                                   : Outlook<L>::several;
    view.count = static_cast<std::uint32_t>(high_ - first);
    return view;
  }
  for (std::size_t i = low_; i < high_ && view.letter != Outlook<L>::several; ++i) {
    const int letter = letter_after(starts_[i], size);
    if (letter < 0) continue;
    const bool agrees = view.count++ == 0 || view.letter == static_cast<std::uint32_t>(letter);
    view.letter = agrees ? static_cast<std::uint32_t>(letter) : Outlook<L>::several;
  }
  return view;
}

template <class L>
std::size_t Occurrences<L>::count_followed(std::size_t size, L letter) {
  if (sorted_or_charge(size, 1)) {
    const auto [low, high] = sorted_range(size, {&letter, 1});
    return high - low;
  }
  std::size_t count = 0;
  for (std::size_t i = low_; i < high_; ++i)
    count += letter_after(starts_[i], size) == static_cast<int>(letter) ? 1 : 0;
  return count;
}

template <class L>
L Occurrences<L>::least_following(std::size_t size) {
  if (sorted_or_charge(size, 1)) {
    const std::uint32_t* end = starts_.data() + high_;
    const std::uint32_t* first = std::partition_point(
        end - (high_ - low_), end, [&](std::uint32_t start) { return letter_after(start, size) < 1; });
    return first == end ? 0 : static_cast<L>(letter_after(*first, size));
  }
  // Less one and without a sign, the letter 0 and the end of w are the two greatest.
  std::uint32_t least = UINT32_MAX;
  for (std::size_t i = low_; i < high_; ++i)
    least = std::min(least, static_cast<std::uint32_t>(letter_after(starts_[i], size) - 1));
  return least >= UINT32_MAX - 1 ? 0 : static_cast<L>(least + 1);
}

template <class L>
WideLetter Occurrences<L>::first_following(std::size_t size, const Ranking& ranking) {
  const bool is_sorted = sorted_or_charge(size, 1);
  WideLetter first = UINT32_MAX;
  for (std::size_t i = low_; i < high_; ++i) {
    const int letter = letter_after(starts_[i], size);
    if (ranking.is_before(letter, first)) first = letter;
    if (!is_sorted) continue;
    const auto has_letter = [&](std::uint32_t start) { return letter_after(start, size) == letter; };
    i = std::partition_point(&starts_[i], starts_.data() + high_, has_letter) - starts_.data() - 1;
  }
  return first;
}

template <class L>
bool Occurrences<L>::any_followed(std::size_t size, std::span<const L> tail) {
  if (sorted_or_charge(size, tail.size())) {
    const auto [low, high] = sorted_range(size, tail);
    return high > low;
  }
  for (std::size_t i = low_; i < high_; ++i) {
    std::size_t matched = 0;
    while (matched < tail.size() &&
           letter_after(starts_[i], size + matched) == static_cast<int>(tail[matched]))
      ++matched;
    if (matched == tail.size()) return true;
  }
  return false;
}

template <class L>
Outlook<L> Occurrences<L>::extend(std::size_t size, L letter) {
  if (sorted_or_charge(size, 2)) {
    std::tie(low_, high_) = sorted_range(size, {&letter, 1});
    return outlook(size + 1);
  }
  // Swapping, not overwriting, keeps every earlier range intact for truncate().
  std::size_t kept = low_;
  for (std::size_t i = low_; i < high_; ++i) {
    const std::uint32_t start = std::exchange(starts_[i], starts_[kept]);
    starts_[kept] = start;
    kept += letter_after(start, size) == static_cast<int>(letter) ? 1 : 0;
  }
  if (kept < high_) {
    earlier_.push_back({static_cast<std::uint32_t>(size), static_cast<std::uint32_t>(high_)});
    high_ = kept;
  }
  return outlook(size + 1);
}

template <class L>
Outlook<L> Occurrences<L>::truncate(std::span<const L> word) {
  if (word.size() < first_size_) misuse("a factor cursor was cut before its start");
  if (sorted_) {
    locate(word);
    return outlook(word.size());
  }
  for (; !earlier_.empty() && earlier_[earlier_.size() - 1].size >= word.size();
       earlier_.resize(earlier_.size() - 1)) {
    high_ = earlier_[earlier_.size() - 1].high;
  }
  return outlook(word.size());
}

template <class L>
Outlook<L> Occurrences<L>::turn_left(std::size_t size) {
  leftwards_ = true;
  sorted_ = false;
  size_at_turn_ = size;
  return outlook(size);
}

template class Occurrences<Letter>;
template class Occurrences<WideLetter>;

}  // namespace wordrec
