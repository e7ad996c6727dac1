#pragma once

// Every embedding of a pattern lies between the leftmost and the rightmost one. The places between those two
// are the *band*. A letter of the pattern with only one place in the band is *pinned*. All embeddings agree
// on it, so the count is the product of the counts of the pieces between pinned letters.

#include <optional>

#include "kernel/subwords/place_guide.hpp"

namespace wordrec::kernel {

/// Calls visit(begin, end) for each longest stretch of 0..length-1 in which nothing is pinned.
template <class IsPinned, class Visit>
void for_each_loose_piece(std::size_t length, const IsPinned& is_pinned, const Visit& visit) {
  for (std::size_t begin = 0; begin < length; ++begin) {
    std::size_t end = begin;
    while (end < length && !is_pinned(end)) ++end;
    if (end > begin) visit(begin, end);
    begin = end;
  }
}

class Band {
 public:
  /// Counts in machine words stay below this.
  static constexpr std::uint64_t small_limit = std::uint64_t{1} << 63;

  /// `guide` outlives this. It takes time for the pattern, and not for the word.
  Band(const PlaceGuide& guide, WideView pattern);

  /// Whether the pattern has an embedding. The other methods need one.
  [[nodiscard]] bool occurs() const { return occurs_; }
  /// The places that letter `at` of the pattern has in some embedding.
  [[nodiscard]] std::span<const std::uint32_t> places(std::size_t at) const {
    return {rows_[at].first, rows_[at].last + 1};
  }
  [[nodiscard]] bool is_pinned(std::size_t at) const { return rows_[at].first == rows_[at].last; }

  /// For each place of letter `to`, in how many ways the letters from `from` to `to` embed with it there.
  /// `from` may be the later one. Empty if a number reaches small_limit, and valid until the next call.
  [[nodiscard]] std::span<const std::uint64_t> ways(std::size_t from, std::size_t to);
  /// The embeddings of a piece between pinned letters, unless a number reaches small_limit.
  [[nodiscard]] std::optional<std::uint64_t> small_count(std::size_t begin, std::size_t end);

 private:
  struct Row {
    const std::uint32_t *first, *last;
  };

  /// Turns the ways of one letter into those of its neighbour.
  [[nodiscard]] bool step(std::size_t from, std::size_t to);

  RawBuffer<Row> rows_;
  RawBuffer<std::uint64_t> ways_, sums_;
  RawBuffer<std::uint32_t> ranks_;
  bool occurs_ = false;
};

}  // namespace wordrec::kernel
