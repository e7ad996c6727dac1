#pragma once

// The frame of some queries. It keeps short stretches of the host, the *anchors*, and drops the long *holes*
// between them. The ends of an anchor can slip into the holes, but its middle is pinned (kernel/subwords/
// band.hpp). So the count of a query is the product of those of its *sectors*, which run from one pinned
// letter to the next, whatever is written into the holes.

#include "kernel/subwords/band.hpp"
#include "strategies/count/merge/alignment.hpp"

namespace wordrec::strategy {

class Skeleton {
 public:
  /// The places of a letter beside a hole, and for each the number of ways to embed that side of the sector.
  struct Edge {
    std::span<const std::uint32_t> places;
    std::span<const std::uint64_t> ways;
  };
  struct Sector {
    std::size_t hole;                      ///< How many letters of the skeleton precede it.
    std::uint32_t first_guest, end_guest;  ///< The letters of the guest that may lie between its edges.
    Edge left, right;
  };

  /// The first `offset` letters of the first anchor and hole are left out.
  Skeleton(const Alignment& alignment, std::size_t anchor, std::size_t hole, std::size_t offset);

  /// In the letters of w.
  [[nodiscard]] WideView word() const { return word_.view(); }
  /// Those whose counts fit a machine word.
  [[nodiscard]] std::span<const Sector> sectors() const { return sectors_.view(); }
  /// Whether enough anchors have a pinned letter. If not, there are no sectors.
  [[nodiscard]] bool is_firm() const { return is_firm_; }

 private:
  /// Some holes between two pinned letters, by their places in the marked skeleton.
  struct Stretch {
    std::size_t left_pin, right_pin, before_hole, holes;
  };

  [[nodiscard]] static Buffer<Stretch> find_stretches(const kernel::Band& band,
                                                      std::span<const std::size_t> holes);
  void spell(const Alignment& alignment, WideView letters);
  void add_sector(const Alignment& alignment, kernel::Band& band, const Stretch& stretch);

  WideLetters word_;
  Buffer<Sector> sectors_;
  Buffer<std::uint64_t> ways_;
  bool is_firm_ = false;
};

}  // namespace wordrec::strategy
