#include "strategies/count/moments/block_model.hpp"

#include <cassert>
#include <numeric>

namespace wordrec::strategy {
namespace {

// As those of lean_tuning.hpp, these decide which queries count-lean asks, so they can never change.

/// Geometric blocks deviate by the root of mean (mean + 1). That is the mean and about 0.43 zeros.
constexpr std::int64_t geometric_extra_deviation = 110;
/// Even equal blocks are taken to deviate by an eighth of a zero, so that an odd one is still found.
constexpr std::int64_t least_deviation = spread_one / 8;
/// A few huge blocks must not hide how regular the others are. So for the mean and the deviation, a block is
/// cut to 16 zeros and 8 means, and in any case to a length whose squares cannot overflow their sum.
constexpr std::int64_t ordinary_zeros = 16, ordinary_means = 8, longest_ordinary = 1 << 12;
/// The prior counts as so many blocks, but keeps a share of at least 2^-6, since real words change as they
/// go.
constexpr std::uint64_t blocks_of_prior = 64;
constexpr std::int64_t most_prior_penalty = 6 * log_unit;
/// These go into the total of each histogram, so that a few blocks make no length certain.
constexpr std::uint64_t unseen_blocks = 8;
/// The costs are worked out again once a quarter more blocks have been seen. More often would only take time.
constexpr std::uint64_t seen_per_new_block = 4;
/// The cost of a class that has not been seen, which leaves it to the prior.
constexpr std::int64_t unseen_cost = std::int64_t{1} << 40;

}  // namespace

void BlockCosts::tabulate(std::span<std::int32_t> costs) const {
  assert(costs.size() <= 256);
  // From length 1 on, the power law costs at least `most_geometric_bits`. So this loop can be vector code.
  static_assert(tail_bits + 2 >= most_geometric_bits);
  std::int32_t geometric = per_block_;
  for (std::size_t length = 0, per_zero = per_zero_; length < costs.size(); ++length) {
    costs[length] =
        std::min(geometric, tail_bits * std::int32_t{log_unit} + 2 * detail::small_logs[length + 1]);
    geometric += static_cast<std::int32_t>(per_zero);
  }
  costs[0] = static_cast<std::int32_t>(of(0));
}

BlockModel::BlockModel(std::uint64_t zeros, std::uint64_t ones)
    : prior_(zeros + 1, ones),
      mean_(static_cast<std::int64_t>(spread_one * zeros / ones)),
      deviation_(mean_ + geometric_extra_deviation) {
  prior_.tabulate(tabled_[0]);
  tabled_[1] = tabled_[0];
}

std::int64_t BlockModel::untabled_cost(std::uint32_t length, bool after_empty) const {
  if (!learnt_) return prior_.of(length);
  return std::min(learnt_->costs[after_empty ? 1 : 0][class_of(length)],
                  prior_.of(length) + learnt_->prior_penalty);
}

void BlockModel::observe(std::span<const std::int32_t> blocks) {
  if (!learnt_) learnt_ = std::make_unique<Learnt>();
  Learnt& learnt = *learnt_;
  for (std::size_t i = 1; i < blocks.size(); ++i) {
    ++learnt.counts[blocks[i - 1] == 0 ? 1 : 0][class_of(blocks[i])];
    const std::uint64_t length = std::min<std::int64_t>(
        {blocks[i], ordinary_zeros + ordinary_means * mean_ / spread_one, longest_ordinary});
    learnt.sum += length;
    learnt.squares += length * length;
    ++learnt.seen;
  }
  if (learnt.seen >= learnt.next_update) update();
}

void BlockModel::update() {
  Learnt& learnt = *learnt_;
  learnt.next_update = learnt.seen + learnt.seen / seen_per_new_block;
  learnt.prior_penalty =
      std::min(fixed_log2(learnt.seen + blocks_of_prior) - fixed_log2(blocks_of_prior), most_prior_penalty);
  for (std::size_t context = 0; context < 2; ++context) {
    const auto& counts = learnt.counts[context];
    const std::int64_t all = fixed_log2(std::accumulate(counts.begin(), counts.end(), unseen_blocks));
    for (std::size_t index = 0; index < classes; ++index) {
      learnt.costs[context][index] =
          counts[index] == 0 ? unseen_cost : all - fixed_log2(counts[index]) + bits_within(index) * log_unit;
    }
    for (std::uint32_t length = 0; length < tabled_lengths; ++length)
      tabled_[context][length] = static_cast<std::int32_t>(untabled_cost(length, context == 1));
  }
  if (learnt.seen == 0) return;
  const std::uint64_t mean = spread_one * learnt.sum / learnt.seen;
  const auto mean_square =
      static_cast<std::uint64_t>((Uint128{learnt.squares} << 2 * spread_bits) / learnt.seen);
  mean_ = static_cast<std::int64_t>(mean);
  deviation_ = least_deviation + static_cast<std::int64_t>(ceil_sqrt(mean_square - mean * mean));
}

}  // namespace wordrec::strategy
