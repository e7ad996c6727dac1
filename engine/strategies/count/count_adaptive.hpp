#pragma once

#include "strategies/count/count.hpp"
#include "strategies/count/groups/group_plan.hpp"
#include "strategies/count/groups/group_search.hpp"

namespace wordrec::strategy {

/// The bets of count-adaptive on one pair, within an allowance of queries.
template <CountPair PairQueries>
class AdaptiveReader {
 public:
  AdaptiveReader(PairQueries& queries, const LetterPair& pair)
      : queries_(queries), pair_(pair), allowance_(ceil_sqrt_n_log_n(pair.length()) + 8) {}

  /// Whether the guess is now known to be right.
  bool solve() {
    for (std::size_t base = first_base(pair_), round = 0; round < most_rounds && allowance_ > 0;
         base *= 2, ++round) {
      const GroupPlan plan = plan_groups(pair_.ones, base);
      zeros_left_ = pair_.zeros;
      sure_ = true;
      if (read_side<Side::left>(plan.left_blocks, plan.base) &&
          read_side<Side::right>(pair_.ones - plan.left_blocks, plan.base)) {
        queries_.guess()[plan.left_blocks] = static_cast<std::uint32_t>(zeros_left_);
        if (sure_ || (spend() && queries_.ask_guess(Phase::verify))) return true;
      }
      forget_guess(queries_);
    }
    return false;
  }

 private:
  static constexpr std::size_t most_rounds = 4;
  /// Each failure costs a search, so words far from random must reach the fallback soon.
  static constexpr std::size_t most_failures = 49;

  struct Checkpoint {
    std::size_t position, zeros_left;
  };

  bool spend() { return allowance_ > 0 && allowance_-- > 0; }

  template <Side From>
  bool read_side(std::size_t end, std::size_t base) {
    auto scan = queries_.template scan<From>(Phase::groups);
    Buffer<Checkpoint> groups;
    std::size_t caution = 0;  // The base is doubled this often.
    while (scan.position() < end && zeros_left_ > 0) {
      if (!spend()) return false;
      const std::size_t position = scan.position();
      digits_.resize(std::min(end - position,
                              width_at(pair_.ones, position, base << std::min<std::size_t>(caution, 24))));
      sure_ = sure_ && digits_.size() == 1;
      const std::uint64_t t = scan.ones_beyond(digits_.size());
      const Reading reading = answer_.ask(scan, digits_.size(), [&](const auto& value) {
        return search_group(t, value, pair_.zeros, pair_.ones, zeros_left_, {digits_.data(), digits_.size()});
      });
      if (reading == Reading::found) {
        groups.push_back({position, zeros_left_});
        for (const std::uint32_t digit : digits_) {
          zeros_left_ -= digit;
          scan.settle(digit);
        }
        caution -= caution > 0 ? 1 : 0;
        continue;
      }
      if (++failures_ == most_failures) allowance_ = 0;
      ++caution;
      if (reading == Reading::implausible && !groups.empty()) {
        const Checkpoint last = groups.back();
        groups.pop_back();
        scan.rewind(last.position);
        zeros_left_ = last.zeros_left;
      }
    }
    return true;
  }

  PairQueries& queries_;
  LetterPair pair_;
  std::size_t allowance_;
  std::size_t zeros_left_ = 0, failures_ = 0;
  bool sure_ = true;  ///< Every group was a single block, so that nothing was guessed.
  Buffer<std::uint32_t> digits_;
  AskedGroup answer_;
};

/// Ours. Each query covers a fixed share of the remaining blocks, so a few queries cover any length. Such
/// groups are ambiguous: they are decoded by likelihood, asked again narrower where that fails, and the
/// result is verified. A pair that uses up ceil(sqrt(n log n)) + 8 queries is solved afresh as `count` does.
struct CountAdaptive {
  static constexpr StrategyInfo info{.name = "count-adaptive",
                                     .model = Model::count,
                                     .bound = "C(k,2)*(8*ceil(sqrt(n*log2(n)))+12)",
                                     .source = "wordrec",
                                     .work = {.per_pair = 300, .per_block = 250, .per_choice = 0.5}};

  static Bound bound(std::size_t n, std::size_t k) {
    return k == 1 ? 1 : k * (k - 1) / 2 * (8 * ceil_sqrt_n_log_n(n) + 12);
  }

  template <CountOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    return solve_by_counts(oracle, k, [&](auto& queries, const LetterPair& pair) {
      if (!AdaptiveReader(queries, pair).solve()) solve_pair(oracle, queries, pair, true);
    });
  }
};

}  // namespace wordrec::strategy
