#pragma once

#include "oracles/ledger.hpp"
#include "words/letters.hpp"

namespace wordrec {

/// An order in which to ask the letters below k: by falling score, and then by rising letter. A strategy sets
/// the scores, but cannot make the order disagree with them. So an oracle can tell a letter's place without
/// asking those before it one by one.
class Ranking {
 public:
  /// All scores start as 0.
  explicit Ranking(std::size_t k) : keys_(k) {
    for (std::size_t letter = 0; letter < k; ++letter) keys_[letter] = key_of(letter, 0);
  }

  [[nodiscard]] std::size_t size() const { return keys_.size(); }

  /// Gives each letter base + scores[letter], which is below 2^31. That ends keep_sorted(). It takes no
  /// function, since that could sort or use the ranking when only half of the scores are new.
  [[gnu::always_inline]] void rescore(std::span<const std::uint32_t> scores, std::uint32_t base = 0) {
    if (scores.size() != size()) misuse("a ranking needs one score for each letter");
    sorted_.resize(0);
    for (std::size_t letter = 0, k = size(); letter < k; ++letter)
      keys_[letter] = key_of(letter, base + scores[letter]);
  }
  /// From now on place_of() takes log k steps in place of k, and set_score() takes time for each letter that
  /// it passes.
  void keep_sorted();
  void set_score(WideLetter letter, std::uint32_t score);

  /// How many letters come before this one. One that is not below k comes after all.
  [[nodiscard, gnu::always_inline]] std::size_t place_of(WideLetter letter) const {
    if (letter >= size()) return size();
    if (!sorted_.empty()) return sorted_place(keys_[letter]);
    std::uint64_t before = 0;
    for (const Key own = keys_[letter]; const Key key : keys_) before += (own - key) >> 63;
    return before;
  }
  [[nodiscard]] bool is_before(WideLetter letter, WideLetter other) const {
    return letter < size() && (other >= size() || keys_[letter] > keys_[other]);
  }
  /// The last letter, apart from one that is `left_out`. @pre there is such a letter.
  [[nodiscard]] WideLetter last(WideLetter left_out) const;
  [[nodiscard]] WideLetters in_order() const;

 private:
  /// Greater for an earlier letter, and below 2^63.
  using Key = std::uint64_t;

  static Key key_of(std::size_t letter, std::uint32_t score) {
    return Key{score & INT32_MAX} << 32 | ~static_cast<WideLetter>(letter);
  }
  static WideLetter letter_of(Key key) { return ~static_cast<WideLetter>(key); }
  [[nodiscard]] std::size_t sorted_place(Key key) const;

  Buffer<Key> keys_, sorted_;
};

/// The end of a run of queries in the order of a Ranking.
struct RankedAnswer {
  std::size_t asked;
  bool is_found;
  WideLetter letter;  ///< That of the last query if it is found, and else 0.

  bool operator==(const RankedAnswer&) const = default;
};

/// @throws std::logic_error unless so many letters of a ranking can be asked over an alphabet of k.
inline void check_ranking(const Ranking& ranking, std::size_t count, std::size_t k) {
  if (count > ranking.size() || ranking.size() > k) misuse("a ranking has no such letters to ask");
}

}  // namespace wordrec
