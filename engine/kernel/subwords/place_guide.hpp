#pragma once

#include <algorithm>
#include <cassert>
#include <span>

#include "kernel/subwords/ranks.hpp"
#include "words/letters.hpp"

namespace wordrec::kernel {

/// Finds the next occurrence of a letter, in constant time if they are spread evenly. For each letter
/// it cuts the word into buckets that have a few occurrences on average, and notes the first occurrence from
/// each on.
class PlaceGuide {
 public:
  /// The places of letter a are `places` from starts[a] to before starts[a + 1]. They must outlive this.
  PlaceGuide(std::span<const std::uint32_t> starts, std::span<const std::uint32_t> places);

  /// The first place of `letter` that is at least `place`, or end(letter). @pre place <= the word's length
  [[nodiscard]] const std::uint32_t* first_from(WideLetter letter, std::uint32_t place) const {
    const std::uint32_t* const bucket = bucket_of(letter, place);
    const std::uint32_t* first = places_ + bucket[0];
    const std::uint32_t count = bucket[1] - bucket[0];
    // The letter's later places are past this bucket, so they may be compared too.
    if (rarely(count > most_compared || end(letter) - first < most_compared))
      return std::lower_bound(first, first + count, place);
    return first + count_below<most_compared>(first, place);
  }
  /// The same, but quicker if it is soon after `near`. @pre it is not before that place of the letter.
  [[nodiscard]] const std::uint32_t* first_from(WideLetter letter, std::uint32_t place,
                                                const std::uint32_t* near) const {
    constexpr std::uint32_t reach = 24;
    if (rarely(end(letter) - near < reach) || near[reach - 1] < place) return first_from(letter, place);
    return near + count_below<reach>(near, place);
  }
  [[nodiscard]] const std::uint32_t* end(WideLetter letter) const { return places_ + letters_[letter].end; }

  /// The places of `letter` from `begin` to before `end`. @pre begin <= end <= the word's length
  [[nodiscard]] std::span<const std::uint32_t> between(WideLetter letter, std::uint32_t begin,
                                                       std::uint32_t end) const {
    assert(begin <= end);
    return {first_from(letter, begin), first_from(letter, end)};
  }

  /// Fetches the places of the letter just after this one.
  void prefetch(WideLetter letter, std::uint32_t place) const {
    const std::uint32_t* const first = places_ + *bucket_of(letter, place);
    __builtin_prefetch(first);
    __builtin_prefetch(first + most_compared);
  }

 private:
  /// Few buckets stay in the cache.
  static constexpr std::uint32_t places_per_bucket = 8, most_compared = 16;

  struct LetterBuckets {
    std::size_t first;
    std::uint32_t scale;  ///< Buckets for each place, in units of 2^-32.
    std::uint32_t end;    ///< Of its places.
  };

  [[nodiscard]] const std::uint32_t* bucket_of(WideLetter letter, std::uint32_t place) const {
    return buckets_.data() + letters_[letter].first + (std::uint64_t{place} * letters_[letter].scale >> 32);
  }

  const std::uint32_t* places_;
  RawBuffer<LetterBuckets> letters_;
  RawBuffer<std::uint32_t> buckets_;
};

}  // namespace wordrec::kernel
