#pragma once

#include "strategies/count/merge/sector_counts.hpp"

namespace wordrec::strategy {

/// One query with tests in the holes of a skeleton, and the reading of its answer.
class SectorQuery {
 public:
  /// Several queries are made from the same knowledge. Each is a *lane*, and takes its tests from its own
  /// parts of each hole.
  SectorQuery(const Alignment& alignment, const Skeleton& skeleton, std::size_t lane, std::size_t lanes,
              Random random);

  [[nodiscard]] WideView word() const { return word_.view(); }

  /// The comparisons that the answer decides. Nothing if the alignment cannot be true. Call it once.
  [[nodiscard]] std::optional<Buffer<OutcomeBit>> read(mpz_class answer);

  /// Sectors with tests whose counts are not known: all of them before `read`, and few after it.
  [[nodiscard]] std::size_t undecided_sectors() const { return undecided_.size(); }

 private:
  /// A sector whose count is not known yet.
  struct Undecided {
    std::size_t first_bit, bits;
    std::size_t candidates;  ///< Those of all sectors lie in a row.
    unsigned reported = 0;   ///< The bits that are known already.
  };

  /// Keeps the candidates that were not struck out, and moves the counts that are thereby known to
  /// `factors_`.
  [[nodiscard]] bool sift(Buffer<OutcomeBit>& decided);

  WideLetters word_;
  Buffer<OutcomeBit> bits_;
  Buffer<Undecided> undecided_;
  /// The counts that the undecided sectors may have, and the outcome for each.
  Buffer<std::uint64_t> candidates_;
  Buffer<std::uint8_t> outcomes_;
  /// Counts that are known, and not yet divided out of the answer.
  Buffer<std::uint64_t> factors_;
};

}  // namespace wordrec::strategy
