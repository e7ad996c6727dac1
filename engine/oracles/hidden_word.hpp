#pragma once

#include <bitset>
#include <cstdint>

#include "words/letters.hpp"

namespace wordrec {

using Plane = RawBuffer<std::uint64_t>;
using LetterSet = std::bitset<max_alphabet_size>;

/// A word with its letter counts and bit planes: what the fast oracles share. Strategies never see one.
class HiddenWord {
 public:
  /// @pre `word` outlives this, has `buffer_slack` readable bytes after it, and has only letters below k.
  HiddenWord(WordView word, std::size_t k);

  [[nodiscard]] WordView word() const { return word_; }
  [[nodiscard]] std::size_t size() const { return word_.size(); }
  [[nodiscard]] std::size_t alphabet_size() const { return counts_.size(); }
  [[nodiscard]] std::size_t count(Letter letter) const { return counts_[letter]; }
  [[nodiscard]] std::size_t plane_size() const { return (size() + 63) / 64; }
  [[nodiscard]] bool keeps_planes() const { return planes_.data() != nullptr; }
  /// Order-0 entropy in bits per letter.
  [[nodiscard]] double entropy() const;

  /// The plane of a letter. `scratch` holds it if the alphabet is too large to keep them all.
  [[nodiscard]] const std::uint64_t* plane(Letter letter, Plane& scratch) const {
    return keeps_planes() ? planes_.data() + letter * plane_size() : compute_plane(letter, scratch);
  }
  /// Writes the union of the planes of `letters`, and returns how many places it has.
  std::size_t unite_planes(const LetterSet& letters, Plane& out) const;

  /// For the projection 0^{s_0} 1 ... 1 0^{s_m} on two letters, the m + 2 partial sums 0, s_0, s_0 + s_1, ...
  [[nodiscard]] RawBuffer<std::uint32_t> block_sums(Letter zero, Letter one) const;

 private:
  const std::uint64_t* compute_plane(Letter letter, Plane& scratch) const;

  WordView word_;
  RawBuffer<std::uint32_t> counts_;
  Plane planes_;
};

}  // namespace wordrec
