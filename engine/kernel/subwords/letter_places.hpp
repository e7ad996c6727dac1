#pragma once

#include <gmpxx.h>

#include "support/threads/progress_reporter.hpp"
#include "words/letters.hpp"

namespace wordrec::kernel {

/// Counts patterns in a word over any number of letters. Only a pattern's own letters matter, so it counts in
/// the projection on those, and takes time for their occurrences alone.
class LetterPlaces {
 public:
  /// @pre `word` outlives this, and has only letters below k.
  LetterPlaces(WideView word, std::size_t k);

  /// As count_subword. Thread-safe.
  [[nodiscard]] mpz_class count(WideView pattern, ProgressReporter reporter = {}) const;

 private:
  /// The places of any of these letters, in order.
  [[nodiscard]] RawBuffer<std::uint32_t> places_of(WideView letters) const;

  WideView word_;
  /// The places of letter a are those from starts_[a] to before starts_[a + 1].
  Buffer<std::uint32_t> starts_;
  RawBuffer<std::uint32_t> places_;
};

}  // namespace wordrec::kernel
