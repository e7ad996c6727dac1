#pragma once

#include <gmpxx.h>

#include "support/threads/progress_reporter.hpp"
#include "words/letters.hpp"

namespace wordrec::kernel {

/// Where each letter of a word occurs. Over many letters, work on a few of them then takes time for their
/// occurrences alone.
class LetterPlaces {
 public:
  /// @pre `word` outlives this, and has only letters below k.
  LetterPlaces(AnyView word, std::size_t k);

  /// In order.
  [[nodiscard]] std::span<const std::uint32_t> of(WideLetter letter) const {
    return {places_.data() + starts_[letter], places_.data() + starts_[letter + 1]};
  }
  /// As count_subword, in the projection on the pattern's letters. Thread-safe.
  [[nodiscard]] mpz_class count(WideView pattern, ProgressReporter reporter = {}) const;

 private:
  /// The places of any of these letters, in order.
  [[nodiscard]] RawBuffer<std::uint32_t> places_of(WideView letters) const;

  AnyView word_;
  /// The places of letter a are those from starts_[a] to before starts_[a + 1].
  Buffer<std::uint32_t> starts_;
  RawBuffer<std::uint32_t> places_;
};

}  // namespace wordrec::kernel
