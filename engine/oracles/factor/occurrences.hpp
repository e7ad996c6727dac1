#pragma once

#include <cstdint>

#include "oracles/factor/ranking.hpp"
#include "oracles/fast/hidden_word.hpp"
#include "support/threads/progress_reporter.hpp"

namespace wordrec {

/// What follows the occurrences of a word s in w, on its growing side.
template <class L>
struct Outlook {
  static constexpr std::uint32_t none = UINT32_MAX - 1;
  static constexpr std::uint32_t several = UINT32_MAX;

  const L* next;         ///< Where the following letter is, if s occurs once.
  std::uint32_t letter;  ///< The only letter that follows, or `none` or `several`.
  std::uint32_t count;   ///< How many occurrences that only letter follows.
  std::uint32_t sure;    ///< How many letters beyond `next` may be read off w.
  bool occurs;
};

/// Ends of the occurrences of letter^exponent, as a plane. @pre exponent >= 1
[[nodiscard]] Plane power_ends(const HiddenWord& hidden, WideLetter letter, std::size_t exponent);
[[nodiscard]] std::size_t longest_run(const HiddenWord& hidden, WideLetter letter);

/// By all games so far. Tests check by this that they reach the suffix array.
inline std::atomic<std::uint64_t> suffix_arrays_built = 0;

/// The places where a growing word s occurs in w. Every call is given |s|, since a cursor follows a single
/// occurrence without telling.
///
/// The places are a list, which each letter filters. On ordinary words one is left after a few letters.
/// Repetitive words would make that quadratic, so past a linear budget the list becomes a suffix array range.
template <class L>
class Occurrences {
 public:
  /// s starts as letter^exponent.
  Occurrences(const HiddenWord& hidden, L letter, std::size_t exponent, ProgressReporter reporter);

  [[nodiscard]] Outlook<L> outlook(std::size_t size);
  /// How many occurrences `letter` follows.
  [[nodiscard]] std::size_t count_followed(std::size_t size, L letter);
  /// The least letter but 0 that follows one, or else 0.
  [[nodiscard]] L least_following(std::size_t size);
  /// The first letter of a ranking that follows one, or else one that it does not have.
  [[nodiscard]] WideLetter first_following(std::size_t size, const Ranking& ranking);
  /// Whether `tail`, read outwards, follows one.
  [[nodiscard]] bool any_followed(std::size_t size, std::span<const L> tail);

  [[nodiscard]] Outlook<L> extend(std::size_t size, L letter);
  /// s is cut back to `word`, which is no shorter than it was at the start.
  [[nodiscard]] Outlook<L> truncate(std::span<const L> word);
  [[nodiscard]] Outlook<L> turn_left(std::size_t size);

 private:
  /// Where the list ended until s grew past `size` letters.
  struct Earlier {
    std::uint32_t size, high;
  };

  /// The letter after an occurrence, or -1 at the end of w.
  [[nodiscard]] int letter_after(std::uint32_t start, std::size_t size) const {
    const std::size_t at = leftwards_ ? start - (size - size_at_turn_) - 1 : start + size;
    return at < word_.size() ? static_cast<int>(word_[at]) : -1;
  }
  /// Accounts for a pass over the list. True if the range is sorted, so that there need be none.
  bool sorted_or_charge(std::size_t size, std::size_t cost_each);
  /// Keeps the sorted occurrences that have `tail` at `offset`.
  [[nodiscard]] std::pair<std::size_t, std::size_t> sorted_range(std::size_t offset,
                                                                 std::span<const L> tail) const;
  void locate(std::span<const L> word);

  std::span<const L> word_;
  std::size_t k_;
  ProgressReporter reporter_;
  RawBuffer<std::uint32_t> starts_;
  RawBuffer<Earlier> earlier_;
  std::size_t low_ = 0, high_ = 0;
  std::size_t first_size_, size_at_turn_ = 0, reported_ = 0;
  std::size_t budget_;
  bool sorted_ = false, leftwards_ = false;
};

}  // namespace wordrec
