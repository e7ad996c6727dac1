#pragma once

// What is known so far of how two projections of w interleave. The rarer is the *host*, and its letters have
// the places 1, 2, ..., between two end marks. Each letter of the other, the *guest*, has a range of places
// that it may come just before.

#include "kernel/subwords/letter_places.hpp"
#include "strategies/count/moments/pair_limits.hpp"
#include "support/numbers/random.hpp"

namespace wordrec::strategy {

/// The projection of w on some neighbours in the order of commonness.
struct SortedLetters {
  std::span<const PairMerger::Entry> letters;
  WideLetters word;                      ///< As indices into `letters`.
  Buffer<std::uint32_t> beacons_before;  ///< For each of its letters, how many of the commonest precede it.

  /// From the numbers of beacons between the occurrences of one letter.
  static SortedLetters of_letter(const PairMerger::Entry& letter, std::span<const std::uint32_t> gaps);
  /// Interleaved with the projection on the beacons, and in the letters of w.
  [[nodiscard]] WideLetters among(WideView beacons) const;
};

/// Does this letter of the guest precede that of the host?
struct Comparison {
  std::uint32_t guest, host;
};

class Alignment {
 public:
  /// The guest's letter follows the places below `low`, and precedes those from `high` on. Its comparisons
  /// with the places between are *open*.
  struct Range {
    std::uint32_t low, high;
  };

  /// Both outlive this. @pre the host's letters come right after the guest's.
  Alignment(const SortedLetters& host, const SortedLetters& guest);

  const SortedLetters &host, &guest;

  /// With the end marks, which are the letter host.letters.size().
  [[nodiscard]] WideView marked_host() const { return marked_host_.view(); }
  [[nodiscard]] const kernel::LetterPlaces& host_places() const { return host_places_; }
  [[nodiscard]] const kernel::LetterPlaces& guest_places() const { return guest_places_; }
  [[nodiscard]] std::span<const Range> ranges() const { return ranges_.view(); }

  [[nodiscard]] std::uint64_t open_comparisons() const { return open_comparisons_; }
  /// The guest's letters that have an open comparison.
  [[nodiscard]] std::size_t open_guests() const { return open_guests_; }
  /// One of them from `begin` to before `end`, or else `end`.
  [[nodiscard]] std::size_t pick_open_guest(std::size_t begin, std::size_t end, Random& random) const;
  void prefetch_guest(std::size_t at) const {
    __builtin_prefetch(&ranges_[at]);
    __builtin_prefetch(&guest.word[at]);
  }
  /// An open comparison near that letter, with both outcomes about equally likely.
  [[nodiscard]] Comparison central_comparison(std::size_t open_guest, Random& random) const;

  /// These two return false if they contradict what is known.
  [[nodiscard]] bool learn(Comparison comparison, bool guest_is_first);
  /// From the blocks of the pair of limits_of(comparison).
  [[nodiscard]] bool learn_pair(Comparison comparison, std::span<const std::uint32_t> blocks);
  /// For the pair of the two letters compared.
  [[nodiscard]] PairLimits limits_of(Comparison comparison) const;

  /// @pre nothing is open.
  [[nodiscard]] SortedLetters merged() const;

 private:
  [[nodiscard]] std::size_t first_open_guest(std::size_t begin, std::size_t end) const;
  void narrow(std::size_t at, Range range);

  WideLetters marked_host_;
  kernel::LetterPlaces host_places_, guest_places_;
  Buffer<Range> ranges_;
  Buffer<std::uint64_t> is_open_;  ///< A bit for each letter of the guest.
  std::uint64_t open_comparisons_ = 0;
  std::size_t open_guests_ = 0;
};

}  // namespace wordrec::strategy
