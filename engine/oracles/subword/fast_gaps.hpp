#pragma once

#include "oracles/fast/game_state.hpp"
#include "oracles/subword/gaps.hpp"
#include "support/numbers/share.hpp"

namespace wordrec {

/// The queries on the gaps of B; see subword_oracle.hpp.
///
/// If B is the true projection of w on letters other than x, each of its letters in a query can only match
/// itself. So the partial sums of the x in the gaps give each answer. For any other B, queries are spelled
/// out and matched. A strategy cannot tell which way they were answered.
class FastGaps : Gaps {
 public:
  /// Counts the queries of one part of the game.
  class Asker {
   public:
    explicit Asker(const FastGaps& gaps)
        : gaps_(gaps), sums_(gaps.sums_.empty() ? nullptr : gaps.sums_.data()), size_(gaps.base().size()) {
      stop_if_cancelled();
      gaps.game_.ledger.open_cursor();
    }
    Asker(const Asker&) = delete;
    Asker& operator=(const Asker&) = delete;
    ~Asker() { gaps_.game_.ledger.record(Phase::insert, tally_, 1); }

    [[nodiscard, gnu::always_inline]] bool ask_range(std::size_t first, std::size_t last,
                                                     std::uint32_t count) {
      if (rarely(first > last || last > size_)) refuse();
      tally_.count(first + count + (size_ - last));
      if (rarely(sums_ == nullptr)) return gaps_.has(gaps_.spell_range(first, last, count));
      return sums_[last + 1] - sums_[first] >= count;
    }

    [[nodiscard]] bool ask_all(std::span<const GapCount> counts) {
      std::uint64_t length = size_;
      std::size_t least = 0;
      bool yes = true;
      for (const auto [gap, count] : counts) {
        if (rarely(gap < least || gap > size_)) refuse();
        least = std::size_t{gap} + 1;
        length += count;
        if (sums_ != nullptr) yes &= sums_[least] - sums_[gap] >= count;
      }
      tally_.count(length);
      return rarely(sums_ == nullptr) ? gaps_.has(gaps_.spell_all(counts)) : yes;
    }

   private:
    const FastGaps& gaps_;
    const std::uint32_t* sums_;
    std::size_t size_;
    Tally tally_;
  };

  using Gaps::base;

  FastGaps(GameState& game, WideLetter letter, Projection base);
  FastGaps(const FastGaps&) = delete;
  FastGaps& operator=(const FastGaps&) = delete;
  ~FastGaps() = default;

  [[nodiscard]] Asker asker() const { return Asker(*this); }
  void report_progress(std::size_t part, std::size_t whole) const {
    game_.progress.reporter().add(share_of(part, whole));
  }
  [[nodiscard]] Projection finish(std::span<const std::uint32_t> counts);

 private:
  [[nodiscard]] bool has(const AnyWord& query) const;

  GameState& game_;
  /// How many x lie in the gaps before each, and in all. Empty unless B is true.
  RawBuffer<std::uint32_t> sums_;
  std::unique_ptr<RawBuffer<std::uint32_t>> places_;  ///< As in TrueOrder.
};

}  // namespace wordrec
