#include "strategies/count/lean/side_candidates.hpp"

#include "kernel/numbers/factors.hpp"

namespace wordrec::strategy {

SideCandidates::SideCandidates(const PairSide& side, const mpz_class& moment) : side_(side) {
  open_.reserve(side.blocks);
  side.for_each_open(0, side.blocks, 0,
                     [&](const PairLimits::Run& run, std::size_t block, std::uint32_t guessed) {
                       open_.push_back({.weight = 0,
                                        .most_after = 0,
                                        .block = static_cast<std::uint32_t>(block),
                                        .lower = run.lower,
                                        .upper = run.upper,
                                        .guessed = guessed});
                     });
  const std::optional<Int128> rest = weigh(0, moment);
  for (std::size_t index = open_.size(); index-- > 1;)
    open_[index - 1].most_after =
        open_[index].most_after + open_[index].weight * (open_[index].upper - open_[index].lower);
  current_.resize(open_.size());
  if (rest) collect(0, *rest);
}

std::optional<Int128> SideCandidates::weigh(std::size_t a, const mpz_class& moment) {
  std::optional<Int128> rest = to_int128(moment, moment_bits);
  if (!rest) return rest;
  const std::size_t ones = side_.limits.pair().ones;
  const std::size_t t = side_.ones_beyond();
  const kernel::SmallBinomials binomial;
  const auto weight_of = [&](std::size_t block) { return binomial(block, a) * binomial(ones - block, t); };
  for (Open& open : open_) {
    // A zero that moves from block i + 1 to block i changes only the number of zeros before one i.
    open.weight =
        a == 0 ? binomial(ones - open.block - 1, t - 1) : weight_of(open.block) - weight_of(open.block + 1);
    *rest += open.weight * (std::int64_t{open.guessed} - open.lower);
  }
  return rest;
}

void SideCandidates::collect(std::size_t index, Int128 rest) {
  if (index == open_.size()) {
    sums_.append(current_.view());
    ++count_;
    return;
  }
  const Open& open = open_[index];
  std::uint32_t sum = std::max(open.lower, index == 0 ? 0 : current_[index - 1]);
  rest -= open.weight * (sum - open.lower);
  if (rest - open.most_after > 4 * open.weight) {
    const Int128 skipped = std::min<Int128>((rest - open.most_after) / open.weight, open.upper - sum);
    sum += static_cast<std::uint32_t>(skipped);
    rest -= skipped * open.weight;
  }
  for (; sum <= open.upper && rest >= 0; ++sum, rest -= open.weight) {
    if (rest > open.most_after) continue;
    current_[index] = sum;
    collect(index + 1, rest);
  }
}

void SideCandidates::keep_if(std::size_t a, const mpz_class& moment) {
  const std::optional<Int128> wanted = weigh(a, moment);
  std::size_t kept = 0;
  for (std::size_t candidate = 0; candidate < count_; ++candidate) {
    const std::uint32_t* sums = &sums_[candidate * open_.size()];
    Int128 value = 0;
    for (std::size_t index = 0; index < open_.size(); ++index)
      value += open_[index].weight * (sums[index] - open_[index].lower);
    if (value == wanted) std::memmove(&sums_[kept++ * open_.size()], sums, open_.size() * sizeof *sums);
  }
  count_ = kept;
}

void SideCandidates::adopt_first() const {
  for (std::size_t index = 0; index < open_.size(); ++index)
    side_.move_zeros_before(open_[index].block, sums_[index] - open_[index].guessed);
}

}  // namespace wordrec::strategy
