#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <span>
#include <vector>

#include "support/memory/buffer.hpp"

namespace wordrec {

/// How many moments a game's last long side took in the end, by how many it first asked for. It only guides
/// how many the oracle works out ahead, and so changes nothing but the time.
class MomentHabits {
 public:
  [[nodiscard]] std::atomic<std::uint8_t>& after(std::size_t first_asked) {
    return totals_[std::min(first_asked, totals_.size() - 1)];
  }

 private:
  std::array<std::atomic<std::uint8_t>, 4> totals_{};
};

/// Answers the moments of one side. Strategies ask for a few, and then for one more at a time. On a long side
/// a further pass costs three times as much as a further moment in the same pass, so the oracle works out
/// some before they are asked. It keeps them to itself until they are.
class MomentsAhead {
 public:
  /// On a shorter side a pass costs little more than its moments, and the first few mostly suffice.
  static constexpr std::size_t least_blocks = 2000;

  MomentsAhead() = default;
  MomentsAhead(const MomentsAhead&) = delete;
  MomentsAhead& operator=(const MomentsAhead&) = delete;
  ~MomentsAhead();

  /// As kernel::encode_moments, for the differences between the word and the guess.
  void answer(std::uint64_t t, RawBuffer<std::int32_t> differences, std::size_t first,
              std::span<mpz_class> answers, MomentHabits& habits);

 private:
  RawBuffer<std::int32_t> differences_;
  std::vector<mpz_class> ready_;  ///< Their moments from number `asked_` on.
  std::size_t asked_ = 0;
  std::atomic<std::uint8_t>* habit_ = nullptr;
};

}  // namespace wordrec
