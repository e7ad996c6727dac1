#pragma once

#include "kernel/blocks/moment_rounding.hpp"
#include "oracles/count/asked_moments.hpp"
#include "strategies/count/moments/moment_search.hpp"

namespace wordrec::strategy {

/// The q of the theorem: so many moments determine a side of a pair with z zeros, since 2^q > 2z.
inline std::size_t sure_moments(std::uint64_t zeros) { return floor_log2(zeros) + 2; }

/// The left side has the first floor(m/2) blocks, and the right side the last ceil(m/2).
inline std::size_t blocks_of_side(Side side, std::size_t ones) {
  return side == Side::left ? ones / 2 : ones - ones / 2;
}

/// The moments that have been asked of one side, and the two ways to read its blocks from them. Each way
/// makes the blocks the guess, if it finds some that have these moments.
template <CountPair PairQueries>
class SideMoments : public AskedMoments<PairQueries> {
 public:
  SideMoments(PairQueries& queries, const PairSide& side, Phase phase)
      : AskedMoments<PairQueries>(queries, phase, side.side, side.blocks), queries_(queries), side_(side) {}

  /// By the rounding of the theorem, which ignores the limits. With sure_moments(z) moments, it is right.
  bool round() {
    Buffer<std::uint32_t> found(side_.blocks);
    const auto read = [&](kernel::MomentAnswers moments) {
      return kernel::round_moments(side_.ones_beyond(), moments, side_.limits.pair().zeros, found);
    };
    return this->read_of_word(read) && accept(found.view());
  }

  /// By a search for likely blocks, which needs fewer moments.
  bool search(std::int64_t margin, BlockModel& model) {
    Buffer<std::uint32_t> found(side_.blocks);
    const auto progress = [this](std::size_t blocks) { report(blocks); };
    return search_moments(side_, this->less_guess(), margin, model, found, progress) && accept(found.view());
  }

 private:
  bool accept(std::span<const std::uint32_t> found) {
    this->adopt(found);
    report(side_.blocks);
    return true;
  }

  /// A side may be read several times. Only what is further than before is progress.
  void report(std::size_t blocks) {
    if (blocks > reported_) queries_.report_progress(blocks - std::exchange(reported_, blocks));
  }

  PairQueries& queries_;
  const PairSide& side_;
  std::size_t reported_ = 0;
};

/// One query 1^i 0 1^{m-i} for each block whose end is open.
template <CountPair PairQueries>
void ask_each_block(PairQueries& queries, const PairSide& side, Phase phase) {
  std::uint32_t before = 0;
  std::size_t block = 0;
  // The guess is right for the other closed blocks.
  const auto close_run = [&] {
    if (block == 0 || block == side.blocks) return;
    const std::uint32_t known = side.limits.before_closed(side.side, block);
    side.guessed(block) = known - std::min(before, known);
  };
  side.limits.for_each_run(side.side, 0, side.blocks, [&](const PairLimits::Run& run) {
    if (run.first > block) {
      close_run();
      before = side.limits.before_closed(side.side, (block = run.first) - 1);
    }
    for (; block < std::min<std::size_t>(run.end, side.blocks); ++block) {
      before += side.guessed(block) = static_cast<std::uint32_t>(
          queries.ask_block(phase, block_at(side.side, block, side.limits.pair().ones)));
    }
  });
  close_run();
}

}  // namespace wordrec::strategy
