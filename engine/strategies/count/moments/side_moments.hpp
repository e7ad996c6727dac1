#pragma once

#include "kernel/blocks/group_code.hpp"
#include "kernel/blocks/moment_code.hpp"
#include "kernel/blocks/moment_rounding.hpp"
#include "strategies/count/moments/moment_search.hpp"
#include "support/memory/scratch.hpp"

namespace wordrec::strategy {

/// The q of the theorem: so many moments determine a side of a pair with z zeros, since 2^q > 2z.
inline std::size_t sure_moments(std::uint64_t zeros) { return floor_log2(zeros) + 2; }

/// The left side has the first floor(m/2) blocks, and the right side the last ceil(m/2).
inline std::size_t blocks_of_side(Side side, std::size_t ones) {
  return side == Side::left ? ones / 2 : ones - ones / 2;
}

struct WholeMoments {
  std::vector<mpz_class> values;
};

/// The moments that have been asked of one side, and the ways to read its blocks from them.
template <CountPair PairQueries>
class SideMoments {
 public:
  SideMoments(PairQueries& queries, const PairSide& side, Phase phase)
      : queries_(queries), side_(side), phase_(phase) {}
  SideMoments(const SideMoments&) = delete;
  SideMoments& operator=(const SideMoments&) = delete;
  ~SideMoments() {
    // Only small numbers are worth keeping for the next side.
    constexpr std::size_t long_side = 1000;
    if (side_.blocks >= long_side) moments_ = std::vector<mpz_class>();
  }

  [[nodiscard]] std::size_t asked() const { return asked_; }
  /// Relative to the guess. @pre the side is too short for frames.
  [[nodiscard]] const mpz_class& last() const { return moments_[asked_ - 1]; }

  /// Asks those of the first `count` moments that it has not asked yet.
  void ask_up_to(std::size_t count) {
    if (count <= asked_) return;
    if (is_framed()) {
      ask_framed(count);
    } else {
      if (moments_.size() < count) moments_.resize(count);
      queries_.ask_moments(phase_, side_.side, side_.blocks, asked_,
                           std::span(moments_).subspan(asked_, count - asked_));
    }
    asked_ = count;
  }

  /// Makes likely blocks with these moments the guess, if it finds some.
  bool search(std::int64_t margin, BlockModel& model) {
    Buffer<std::uint32_t> found(side_.blocks);
    if (!search_moments(side_, answers(), margin, model, found,
                        [this](std::size_t blocks) { report(blocks); }))
      return false;
    adopt(found.view());
    return true;
  }

  /// The same by rounding, which ignores the limits. With sure_moments(z) moments, it is right.
  bool round() {
    Buffer<std::uint32_t> found(side_.blocks);
    for (std::size_t block = 0; block < side_.blocks; ++block) found[block] = side_.guessed(block);
    std::vector<mpz_class> whole;
    const bool has_guess =
        std::any_of(found.begin(), found.end(), [](std::uint32_t block) { return block != 0; });
    // Rounding needs the moments of the word itself.
    const kernel::MomentAnswers moments = has_guess ? answers_without(found.view(), whole) : answers();
    if (!kernel::round_moments(side_.ones_beyond(), moments, side_.limits.pair().zeros, found)) return false;
    adopt(found.view());
    return true;
  }

  /// Whether the guess has all the moments that were asked.
  [[nodiscard]] bool fits_guess() {
    if (is_framed()) moments_ = answers().framed->whole();
    return std::all_of(moments_.data(), moments_.data() + asked_,
                       [](const mpz_class& moment) { return moment == 0; });
  }

 private:
  [[nodiscard]] bool is_framed() const {
    if constexpr (FramingPair<PairQueries>)
      return queries_.gives_frames() && kernel::needs_frames(side_.ones_beyond(), side_.blocks);
    return false;
  }
  void ask_framed(std::size_t count) {
    if constexpr (FramingPair<PairQueries>)
      queries_.ask_framed_moments(phase_, side_.side, side_.blocks, asked_, count, framed_);
    is_stale_ = false;
  }

  /// Relative to the guess.
  kernel::MomentAnswers answers() {
    if (!is_framed()) return {{moments_.data(), asked_}, &top_weight_};
    if (is_stale_) ask_framed(asked_);
    return {{}, nullptr, &framed_};
  }
  /// As if the guess, which is given, were all zero. `room` holds them if they are whole.
  kernel::MomentAnswers answers_without(std::span<const std::uint32_t> guess, std::vector<mpz_class>& room) {
    if (is_framed()) {
      for (std::size_t block = 0; block < side_.blocks; ++block) side_.guessed(block) = 0;
      ask_framed(asked_);
      side_.adopt(guess);
      is_stale_ = true;
      return {{}, nullptr, &framed_};
    }
    room.resize(asked_);
    kernel::encode_moments(side_.ones_beyond(), kernel::as_signed(guess), 0, room);
    for (std::size_t a = 0; a < asked_; ++a) room[a] += moments_[a];
    return {room, &top_weight_};
  }

  void adopt(std::span<const std::uint32_t> found) {
    side_.adopt(found);
    is_stale_ = true;
    for (std::size_t a = 0; a < asked_ && !is_framed(); ++a) moments_[a] = 0;
    report(side_.blocks);
  }

  /// A side may be read several times. Only what is further than before is progress.
  void report(std::size_t blocks) {
    if (blocks > reported_) queries_.report_progress(blocks - std::exchange(reported_, blocks));
  }

  PairQueries& queries_;
  const PairSide& side_;
  Phase phase_;
  Scratch<WholeMoments> room_;
  std::vector<mpz_class>& moments_ = room_->values;
  mpz_class top_weight_;
  kernel::FramedAnswer framed_;
  bool is_stale_ = false;  ///< `framed_` is relative to another guess.
  std::size_t asked_ = 0, reported_ = 0;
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
