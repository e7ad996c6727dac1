#pragma once

#include <cassert>
#include <cstdint>
#include <optional>
#include <vector>

#include "oracles/factor/ranking.hpp"

namespace wordrec::strategy {

/// Guesses how a text goes on, from the text so far: by blended counts of what followed its last few letters,
/// and by an earlier copy of its end. All arithmetic is on integers, so every machine guesses alike.
template <class L>
class Predictor {
 public:
  /// Up to here, scoring all letters anew is quicker than keeping them sorted.
  static constexpr std::size_t most_rescored_letters = 48;

  /// For a text of up to n letters over k >= 2. `most_rescored` changes only the time.
  Predictor(std::size_t n, std::size_t k, std::size_t most_rescored = most_rescored_letters);

  void observe(L letter);

  /// The letters by how likely they are to come next, and last of all one that is known not to. It lasts
  /// until the next call of either function.
  [[nodiscard]] const Ranking& rank(std::optional<L> ruled_out);

  /// Whether the text has followed its earlier copy for long enough to bet on many more letters.
  [[nodiscard]] bool in_repeat() const { return distance_ > 0 && streak_ >= key_length_ + 8; }
  /// The next `count` letters if the repeat goes on. They last until the next call. @pre in_repeat()
  [[nodiscard]] std::span<const L> continuation(std::size_t count);

 private:
  /// Counts of the next letter for each context of some fixed length.
  struct Order {
    std::size_t contexts;
    std::uint64_t prior;  ///< The shorter contexts weigh as much as this many observations.
    std::size_t current = 0;
    Buffer<std::uint16_t> counts;
  };

  /// The chance of a letter by one order, which has seen it `count` times in `total`.
  class Blend;

  /// The letter that the earlier copy goes on with, and what that adds to its chance. @pre there is a copy.
  [[nodiscard]] L copied_letter() const {
    assert(distance_ > 0);
    return text_[text_.size() - distance_];
  }
  [[nodiscard]] std::uint32_t chance_of_copy() const;
  void rank_by_scores();
  void rank_by_counts();
  void count(L letter);
  void follow_copy(L letter);
  void look_for_copy();
  void find_longest_copy();
  void prefetch() const;

  std::size_t k_, most_rescored_;
  Buffer<L> text_;
  std::vector<Order> orders_;
  Buffer<std::uint32_t> scores_{k_};
  Ranking ranking_{k_};
  /// With the shortest context alone, the letters rank as their counts do, and the ranking is only mended.
  /// These are the sum of those counts, and the letters whose place is not yet that of their count.
  bool ranks_by_counts_ = false;
  std::uint64_t total_ = 0;
  std::vector<L> misplaced_;

  std::size_t key_length_;  ///< Two places with this many letters in common are hardly alike by chance.
  std::uint64_t key_ = 0, oldest_factor_ = 1;
  unsigned key_shift_;
  /// For each hash of a key: where it last ended, and above that a few more of its bits, which mostly spare a
  /// look at the text.
  Buffer<std::uint32_t> last_seen_;
  std::uint32_t place_mask_;
  std::size_t distance_ = 0;  ///< Back to the copy, or 0 for none.
  std::size_t streak_ = 0, misses_ = 0, last_search_ = 0;
  std::vector<L> continuation_;
};

/// About how many nanoseconds all rankings take for a text of n letters over k > 256.
[[nodiscard]] double ranking_work(std::size_t n, std::size_t k);

/// The least length at which there are at least `count` words over k >= 2 letters.
[[nodiscard]] std::size_t length_to_tell_apart(std::uint64_t count, std::size_t k);

}  // namespace wordrec::strategy
