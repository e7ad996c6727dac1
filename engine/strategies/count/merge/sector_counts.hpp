#pragma once

// The counts that one sector can have, with some *tests* in its hole. A test is a letter x of the guest
// beside a letter y of the host. They stand as y1 x1 x2 y2 y3 x3 ..., since the order within the guest, and
// within the host, is known. The count then depends only on the open comparisons between an x and its y.
// Each of those is one bit of an *outcome*, and is 1 if the two letters have the order of the query.

#include <vector>

#include "strategies/count/merge/skeleton.hpp"

namespace wordrec::strategy {

/// What a bit of an outcome stands for.
struct OutcomeBit {
  Comparison comparison;
  bool guest_is_first;  ///< If it is 1.
};

class SectorCounts {
 public:
  /// The occurrences of a letter between the edges of a sector.
  struct Row {
    std::span<const std::uint32_t> places;
    /// For a letter of the guest only, the limits of its ranges.
    const std::uint32_t *lows = nullptr, *highs = nullptr;

    [[nodiscard]] bool is_of_guest() const { return lows != nullptr; }
  };
  struct Test {
    std::uint32_t order;  ///< Tests are written in this order.
    WideLetter x, y;
    Row xs, ys;
  };

  explicit SectorCounts(const Alignment& alignment);

  /// Starts on a sector, with no tests.
  void open(const Skeleton::Sector& sector);
  /// Adds the test of this comparison, unless that would make too many bits.
  void try_test(Comparison comparison);
  void prefetch_test(Comparison comparison) const;
  /// Whether it has room for more.
  [[nodiscard]] bool has_room() const;
  /// Lists the counts, and drops tests until they are few, positive and small. False if that fails with none.
  [[nodiscard]] bool list();

  /// Appends the tests, in the letters of w.
  void spell_tests(WideLetters& query) const;
  [[nodiscard]] std::span<const OutcomeBit> bits() const { return bits_.view(); }
  /// For each outcome.
  [[nodiscard]] std::span<const std::uint64_t> counts() const { return counts_.view(); }

 private:
  [[nodiscard]] bool list_with_all_tests();
  /// Drops the occurrences that nothing in the next row can follow. False if a row is left empty.
  [[nodiscard]] bool trim_rows();
  /// Fills `surely_` and `maybe_`.
  void rank(const Row& from, const Row& to);
  /// Turns the sums of one row into those of the next.
  [[nodiscard]] bool step(const Row& from, const Row& to);
  [[nodiscard]] bool weigh_last_row();

  const Alignment& alignment_;
  const kernel::PlaceGuide &host_guide_, &guest_guide_;
  const Skeleton::Sector* sector_ = nullptr;
  Buffer<Test> tests_, ordered_;
  std::size_t open_comparisons_ = 0;
  Buffer<Row> rows_;
  Buffer<OutcomeBit> bits_;
  /// Where the rows of the tests keep their limits.
  std::vector<Buffer<std::uint32_t>> limits_;
  /// For each occurrence of a row, how many of the row before are sure to precede it, and how many may.
  Buffer<std::uint32_t> surely_, maybe_;
  /// For each i and outcome, the embeddings that end at one of the first i occurrences of a row.
  Buffer<std::uint64_t> sums_, next_sums_;
  Buffer<std::uint64_t> counts_;
};

}  // namespace wordrec::strategy
