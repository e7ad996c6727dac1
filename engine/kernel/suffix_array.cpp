// Induced sorting (SA-IS; Nong, Zhang and Chan 2009). A suffix is of type S if it is smaller than the next
// one, and else of type L. An S suffix after an L suffix is a *leftmost S* (LMS). The order of those induces
// that of all others, and comes from a word of at most half the length.

#include "kernel/suffix_array.hpp"

#include <numeric>

#include "support/threads/cancellation.hpp"

namespace wordrec::kernel {
namespace {

template <class L>
class InducedSorter {
 public:
  /// `order` has room for a number for each letter of the word.
  InducedSorter(std::span<const L> word, std::size_t k, std::uint32_t* order)
      : word_(word.data()),
        n_(static_cast<std::uint32_t>(word.size())),
        order_(order),
        bucket_starts_(k + 1),
        next_(k) {
    for_each_place(n_, [&](std::uint32_t at) { ++bucket_starts_[word_[at] + 1]; });
    std::partial_sum(bucket_starts_.begin(), bucket_starts_.end(), bucket_starts_.begin());
  }

  void sort() {
    // From the LMS suffixes in any order, inducing sorts them as far as the next LMS place.
    clear(0, n_);
    point_to_ends();
    for_each_lms_from_right([&](std::uint32_t start) { order_[--next_[word_[start]]] = start; });
    induce();
    const std::uint32_t count = gather_lms();
    sort_lms(count);

    clear(count, n_);
    point_to_ends();
    for_each_place(count, [&](std::uint32_t done) {
      const std::uint32_t start = std::exchange(order_[count - 1 - done], 0);
      order_[--next_[word_[start]]] = start;
    });
    induce();
  }

 private:
  template <class Visit>
  static void for_each_place(std::uint32_t count, const Visit& visit) {
    constexpr std::uint32_t places_per_check = 1 << 18;
    for (std::uint32_t at = 0; at < count;) {
      stop_if_cancelled();
      for (const std::uint32_t end = std::min(count, at + places_per_check); at < end; ++at) visit(at);
    }
  }

  template <class Visit>
  void for_each_lms_from_right(const Visit& visit) const {
    bool is_s = false;  // The last suffix is greater than the empty one.
    for_each_place(n_ - 1, [&](std::uint32_t done) {
      const std::uint32_t at = n_ - 1 - done;
      const bool is_s_before = word_[at - 1] < word_[at] || (word_[at - 1] == word_[at] && is_s);
      if (is_s && !is_s_before) visit(at);
      is_s = is_s_before;
    });
  }

  /// An empty place holds 0, as the whole word does, since neither induces anything.
  void clear(std::uint32_t begin, std::uint32_t end) {
    for_each_place(end - begin, [&](std::uint32_t at) { order_[begin + at] = 0; });
  }
  void point_to_ends() { std::copy(bucket_starts_.begin() + 1, bucket_starts_.end(), next_.begin()); }
  /// Whether the suffix at this place of the order is of type S. Those fill each bucket from its end.
  [[nodiscard]] bool is_s_at(std::uint32_t place) const { return place >= next_[word_[order_[place]]]; }
  /// The letters of a suffix that comes soon would miss the cache.
  void prefetch(std::uint32_t place) const {
    if (place < n_) __builtin_prefetch(word_ + order_[place]);
  }

  void induce() {
    constexpr std::uint32_t ahead = 32;
    std::copy(bucket_starts_.begin(), bucket_starts_.end() - 1, next_.begin());
    order_[next_[word_[n_ - 1]]++] = n_ - 1;
    for_each_place(n_, [&](std::uint32_t place) {
      prefetch(place + ahead);
      const std::uint32_t start = order_[place];
      if (start > 0 && word_[start - 1] >= word_[start]) order_[next_[word_[start - 1]]++] = start - 1;
    });
    point_to_ends();
    for_each_place(n_, [&](std::uint32_t done) {
      const std::uint32_t place = n_ - 1 - done;
      prefetch(place - ahead);
      const std::uint32_t start = order_[place];
      if (start > 0 &&
          (word_[start - 1] < word_[start] || (word_[start - 1] == word_[start] && is_s_at(place))))
        order_[--next_[word_[start - 1]]] = start - 1;
    });
  }

  /// Moves the LMS suffixes to the front, and returns their number.
  std::uint32_t gather_lms() {
    std::uint32_t count = 0;
    for_each_place(n_, [&](std::uint32_t place) {
      const std::uint32_t start = order_[place];
      if (start > 0 && word_[start - 1] > word_[start] && is_s_at(place)) order_[count++] = start;
    });
    return count;
  }

  /// Gives each LMS suffix the rank, from 1, of its letters up to the next one. They lie at least two apart,
  /// so each has its own entry at half its start. Returns the number of ranks.
  std::uint32_t rank_lms(std::uint32_t count) {
    std::uint32_t* const entries = order_ + count;
    clear(count, n_);
    std::uint32_t end = n_;
    for_each_lms_from_right(
        [&](std::uint32_t start) { entries[start / 2] = std::exchange(end, start) - start + 1; });
    std::uint32_t ranks = 0;
    std::span<const L> last;
    for_each_place(count, [&](std::uint32_t place) {
      const std::uint32_t start = order_[place];
      // The one that runs into the end of the word equals no other, and stands here as the empty word.
      const std::span<const L> own(word_ + start, start + entries[start / 2] > n_ ? 0 : entries[start / 2]);
      ranks += own.empty() || !std::ranges::equal(own, last) ? 1 : 0;
      entries[start / 2] = ranks;
      last = own;
    });
    return ranks;
  }

  void sort_lms(std::uint32_t count) {
    const std::uint32_t ranks = rank_lms(count);
    if (ranks == count) return;
    // The word of the ranks goes at the end of the room, and its order at the start.
    std::uint32_t* shorter = order_ + n_;
    for_each_place(n_ - count, [&](std::uint32_t done) {
      if (const std::uint32_t rank = order_[n_ - 1 - done]; rank > 0) *--shorter = rank - 1;
    });
    InducedSorter<std::uint32_t>({shorter, count}, ranks, order_).sort();
    shorter += count;
    for_each_lms_from_right([&](std::uint32_t start) { *--shorter = start; });
    for_each_place(count, [&](std::uint32_t place) { order_[place] = shorter[order_[place]]; });
  }

  const L* word_;
  std::uint32_t n_;
  std::uint32_t* order_;
  /// The suffixes with one first letter form a bucket. `next_` has the place to fill next in each.
  Buffer<std::uint32_t> bucket_starts_;
  RawBuffer<std::uint32_t> next_;
};

}  // namespace

void sort_suffixes(AnyView word, std::size_t k, RawBuffer<std::uint32_t>& starts) {
  starts.resize(word.size());
  if (!word.empty()) word.visit([&](auto letters) { InducedSorter(letters, k, starts.data()).sort(); });
}

}  // namespace wordrec::kernel
