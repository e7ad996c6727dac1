#pragma once

#include <gmpxx.h>

#include <atomic>
#include <memory>
#include <mutex>

#include "kernel/subwords/place_guide.hpp"
#include "support/threads/progress_reporter.hpp"

namespace wordrec::kernel {

class Band;

/// Where each letter of a word occurs. Over many letters, work on a few of them then takes time for their
/// occurrences alone. All methods are thread-safe.
class LetterPlaces {
 public:
  /// @pre `word` outlives this, and has only letters below k.
  LetterPlaces(AnyView word, std::size_t k);

  /// In order.
  [[nodiscard]] std::span<const std::uint32_t> of(WideLetter letter) const {
    return {places_.data() + starts_[letter], places_.data() + starts_[letter + 1]};
  }
  /// It is made at the first call.
  [[nodiscard]] const PlaceGuide& guide() const;

  /// As count_subword, but within the pattern's band, and piece by piece (band.hpp).
  [[nodiscard]] mpz_class count(WideView pattern, ProgressReporter reporter = {}) const;

 private:
  struct Projection;

  /// For the piece of the pattern from `begin` to before `end`.
  [[nodiscard]] Projection project(WideView pattern, const Band& band, std::size_t begin,
                                   std::size_t end) const;
  /// @throws LimitError if all pieces together would take too long.
  void check_pieces(WideView pattern, const Band& band) const;
  /// The places of any of these letters in that range, in order.
  [[nodiscard]] RawBuffer<std::uint32_t> places_of(WideView letters, std::uint32_t begin,
                                                   std::uint32_t end) const;

  AnyView word_;
  /// The places of letter a are those from starts_[a] to before starts_[a + 1].
  Buffer<std::uint32_t> starts_;
  RawBuffer<std::uint32_t> places_;
  mutable std::mutex guide_mutex_;
  mutable std::atomic<bool> has_guide_ = false;
  mutable std::unique_ptr<PlaceGuide> guide_;
};

}  // namespace wordrec::kernel
