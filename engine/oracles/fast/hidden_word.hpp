#pragma once

#include <atomic>
#include <bitset>
#include <cstdint>
#include <memory>
#include <mutex>

#include "kernel/subwords/letter_places.hpp"
#include "words/letters.hpp"

namespace wordrec {

using Plane = RawBuffer<std::uint64_t>;
/// More planes than this would take over four bytes per letter, and be slower than the places of each letter.
inline constexpr std::size_t most_kept_planes = 32;
/// Only of an alphabet that has planes.
using LetterSet = std::bitset<most_kept_planes>;

/// A word with its letter counts, and bit planes or places: what the fast oracles share. Strategies never see
/// one.
class HiddenWord {
 public:
  /// @pre `word` outlives this, has `buffer_slack` readable bytes after it, and has only letters below k.
  HiddenWord(AnyView word, std::size_t k);

  [[nodiscard]] AnyView word() const { return word_; }
  [[nodiscard]] std::size_t size() const { return word_.size(); }
  [[nodiscard]] std::size_t alphabet_size() const { return counts_.size(); }
  [[nodiscard]] std::size_t count(WideLetter letter) const { return counts_[letter]; }
  [[nodiscard]] std::size_t plane_size() const { return (size() + 63) / 64; }
  [[nodiscard]] bool keeps_planes() const { return planes_.data() != nullptr; }
  /// Order-0 entropy in bits per letter.
  [[nodiscard]] double entropy() const;

  /// The plane of a letter. `room` holds it if the alphabet is too large to keep them all.
  [[nodiscard]] const std::uint64_t* plane(WideLetter letter, Plane& room) const {
    return keeps_planes() ? planes_.data() + letter * plane_size() : compute_plane(letter, room);
  }
  /// Writes the union of the planes of `letters`, and returns how many places it has. @pre keeps_planes()
  std::size_t unite_planes(const LetterSet& letters, Plane& out) const;

  /// For the projection 0^{s_0} 1 ... 1 0^{s_m} on two letters, the m + 2 partial sums 0, s_0, s_0 + s_1, ...
  [[nodiscard]] RawBuffer<std::uint32_t> block_sums(WideLetter zero, WideLetter one) const;
  /// They are found at the first call, from any thread.
  [[nodiscard]] const kernel::LetterPlaces& places() const;

 private:
  const std::uint64_t* compute_plane(WideLetter letter, Plane& room) const;

  AnyView word_;
  RawBuffer<std::uint32_t> counts_;
  Plane planes_;
  mutable std::mutex places_mutex_;
  mutable std::atomic<bool> has_places_ = false;
  mutable std::unique_ptr<kernel::LetterPlaces> places_;
};

}  // namespace wordrec
