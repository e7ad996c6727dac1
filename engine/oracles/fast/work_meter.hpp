#pragma once

#include <atomic>
#include <string_view>

#include "wordrec/word.hpp"

namespace wordrec {

/// Stops a game of counts that runs far past its limit on work, as after a bet that no estimate could foresee
/// to be lost. Steps are charged by a strategy's own calls and by counts that it has asked. So a stop tells
/// it nothing, and whether there is one depends neither on the clock nor on the threads.
class WorkMeter {
 public:
  /// A game is stopped after so many times its limit.
  static constexpr std::uint64_t slack = 4;

  struct Terms {
    std::string_view strategy = {};
    std::uint64_t max_work = 0;  ///< 0 for none.
    std::uint64_t per_pair = 0, per_block = 0;
  };

  void set_terms(const Terms& terms) { terms_ = terms; }

  /// Charges for a pair that is opened, and returns for how many pairs it stands. There can be billions of
  /// tiny ones, so a sample of those stands for all. @throws LimitError, here and below.
  [[nodiscard, gnu::always_inline]] std::uint64_t charge_pair(WideLetter zero, WideLetter one,
                                                              std::size_t ones) {
    if (terms_.max_work == 0) return 0;
    constexpr std::size_t least_unsampled_ones = 256;
    constexpr unsigned sample_bits = 5;
    const bool is_in_sample =
        (std::uint64_t{zero} << 32 | one) * 0x9E3779B97F4A7C15 >> (64 - sample_bits) == 0;
    const std::uint64_t weight = ones >= least_unsampled_ones ? 1 : is_in_sample ? 1U << sample_bits : 0;
    if (weight > 0) charge(weight * (terms_.per_pair + terms_.per_block * ones));
    return weight;
  }
  /// The rates are those of count-log, and of the sectors of count-merge.
  void charge_fallback(std::uint64_t blocks) { charge(400 * blocks); }
  void charge_query(std::uint64_t letters) { charge(100 * letters); }

 private:
  void charge(std::uint64_t steps);

  Terms terms_;
  std::atomic<std::uint64_t> steps_ = 0;
};

}  // namespace wordrec
