#pragma once

// The count oracle for described queries. count_oracle.hpp gives its interface.

#include <memory>

#include "kernel/blocks/framed_answer.hpp"
#include "kernel/simd/dispatch.hpp"
#include "oracles/count/asked_counts.hpp"
#include "oracles/count/guess.hpp"
#include "oracles/count/moments_ahead.hpp"
#include "oracles/fast/game_state.hpp"
#include "wordrec/oracle.hpp"

namespace wordrec {

/// Some blocks of a side, and what the strategy takes them to be.
struct GuessedBlocks {
  Side from;
  const std::uint32_t* sums;
  std::span<const std::uint32_t> guess;
  std::size_t begin, end;
  /// For the blocks just before `begin`, in place of the guess.
  std::span<const std::uint32_t> settled = {};

  /// The word's blocks less those, from the first that is settled.
  [[nodiscard]] RawBuffer<std::int32_t> differences() const;
  /// C(w, u) - C(g, u) for the group query u that ends before `end`, when g and w agree on all earlier
  /// blocks.
  void relative_count(mpz_class& answer) const;
  [[nodiscard]] std::int64_t saturated_count() const;
};

/// Group queries from one side, answered relative to the strategy's guess g. That reveals nothing more than
/// the whole answer, since the strategy could subtract for itself, but blocks that agree cancel.
template <Side From>
class FastScan : GuessWalk<From> {
  using Walk = GuessWalk<From>;

 public:
  using Walk::guessed, Walk::ones_beyond, Walk::position;

  FastScan(GameState& game, Phase phase, const std::uint32_t* sums, std::span<std::uint32_t> guess)
      : Walk(guess), game_(game), sums_(sums), phase_(phase) {
    game.ledger.open_cursor();
  }
  FastScan(const FastScan&) = delete;
  FastScan& operator=(const FastScan&) = delete;
  [[gnu::always_inline]] ~FastScan() {
    game_.ledger.record(phase_, tally_, 1);
    game_.progress.report_blocks(position() - std::min(reported_, position()), this->blocks().size() - 1);
  }

  /// One query, for the next `width` blocks.
  [[gnu::always_inline]] void ask_group(std::size_t width, mpz_class& answer) {
    count_group(width);
    next_blocks(width).relative_count(answer);
  }
  [[nodiscard]] bool gives_frames() const { return game_.gives_frames; }
  void ask_framed_group(std::size_t width, kernel::FramedAnswer& answer) {
    count_group(width);
    answer = {};  // Its memory can serve again.
    answer = {ones_beyond(width), next_blocks(width).differences(), strayed_.size(), 1};
  }
  [[nodiscard, gnu::always_inline]] Int128 ask_short_group(const kernel::ShortGroup& group) {
    this->check_ahead(group);
    std::uint32_t united = 0;
    const auto difference = [this, &united](std::size_t ahead) {
      united |= guessed(ahead);
      return std::int64_t{block_after(ahead)} - guessed(ahead);
    };
    if (Int128 value = 0; strayed_.empty() && group.encode(difference, value) && is_possible_guess(united)) {
      tally_.count(group.t() + 1);
      return value;
    }
    mpz_class answer;
    ask_group(group.width(), answer);
    return kernel::saturate_short(answer);
  }

  /// The same for one block.
  [[nodiscard, gnu::always_inline]] std::int64_t ask_block() {
    tally_.count(ones_beyond(1) + 1);
    if (rarely(!strayed_.empty() || !is_possible_guess(guessed(0))))
      return call_aside([blocks = next_blocks(1)] { return blocks.saturated_count(); });
    return std::int64_t{block_after(0)} - guessed(0);
  }

  /// The queries 0 1^t of these blocks are fixed beforehand, so they are answered and counted together.
  [[nodiscard, gnu::always_inline]] bool ask_blocks(std::size_t end, std::size_t& zeros_left) {
    if (end <= position()) return true;
    const std::size_t count = end - position();
    this->check_ahead(count);
    const std::size_t first = this->leftmost(position(), count);
    const std::size_t zeros = sums_[first + count] - sums_[first];
    if (rarely(!strayed_.empty() || zeros > zeros_left ||
               !kernel::active().is_zero(this->blocks().data() + first, count)))
      return ask_blocks_one_by_one(*this, end, zeros_left);
    tally_.count_falling(count, ones_beyond(1) + 1);
    kernel::active().subtract_neighbours(sums_ + first, count, this->pass(count));
    zeros_left -= zeros;
    return true;
  }

  [[gnu::always_inline]] void settle(std::uint32_t extra) {
    if (rarely(guessed(0) + extra != block_after(0) || !strayed_.empty()))
      strayed_.push_back(guessed(0) + extra);
    Walk::settle(extra);
  }
  /// settle() for each in turn, but in vector code while they are right.
  void settle_each(std::span<const std::uint32_t> extras) {
    const std::size_t count = extras.size();
    if (count == 0) return;
    this->check_ahead(count);
    const std::size_t first = this->leftmost(position(), count);
    const std::uint32_t* const sums = sums_ + first;
    std::uint32_t* const guess = this->pass(count);
    // One loop serves right and wrong blocks. If `extras` were a part of the guess, two could be told apart.
    for (std::size_t i = 0; i < count; ++i) guess[From == Side::left ? i : count - 1 - i] += extras[i];
    std::uint32_t wrong = 0;
    for (std::size_t i = 0; i < count; ++i) wrong |= guess[i] ^ (sums[i + 1] - sums[i]);
    if (!rarely(wrong != 0 || !strayed_.empty())) return;
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t at = From == Side::left ? i : count - 1 - i;
      if (guess[at] != sums[at + 1] - sums[at] || !strayed_.empty()) strayed_.push_back(guess[at]);
    }
  }
  void rewind(std::size_t to) {
    if (to < position() && !strayed_.empty())
      strayed_.resize(strayed_.size() - std::min(strayed_.size(), position() - to));
    Walk::rewind(to);
  }

 private:
  [[nodiscard, gnu::always_inline]] GuessedBlocks next_blocks(std::size_t width) const {
    return {From, sums_, this->blocks(), position(), position() + width, strayed_.view()};
  }

  [[gnu::always_inline]] void count_group(std::size_t width) {
    this->check_ahead(width);
    tally_.count(ones_beyond(width) + 1);
    constexpr std::size_t least_reported = 1024;
    if (position() >= reported_ + least_reported)
      game_.progress.report_blocks(position() - std::exchange(reported_, position()),
                                   this->blocks().size() - 1);
  }

  [[nodiscard]] std::uint32_t block_after(std::size_t ahead) const {
    const std::size_t block = this->index(position() + ahead);
    return sums_[block + 1] - sums_[block];
  }

  GameState& game_;
  const std::uint32_t* sums_;
  /// The settled blocks from the first wrong one on. If they were read from the guess, a strategy could find
  /// that one by changing them.
  RawBuffer<std::uint32_t> strayed_;
  std::size_t reported_ = 0;
  Tally tally_;
  Phase phase_;
};

/// The queries on one pair of letters, and the strategy's guess at its blocks, which starts as all zero.
class FastPair {
 public:
  /// The hidden `sums` are as from HiddenWord::block_sums, and `weight` as from WorkMeter::charge_pair.
  FastPair(GameState& game, RawBuffer<std::uint32_t> sums, MomentHabits& habits, std::uint64_t weight)
      : game_(game), habits_(habits), weight_(weight), sums_(std::move(sums)), guess_(sums_.size() - 1) {}

  /// Whether C(w, 1^first 0^zeros 1^{m-last}) > 0. The value itself is never computed.
  [[nodiscard]] bool ask_has_zeros(Phase phase, std::size_t first, std::size_t last, std::size_t zeros) {
    check_blocks(first, last, ones());
    game_.ledger.record_one(phase, first + zeros + ones() - last);
    return sums_[last + 1] - sums_[first] >= zeros;
  }
  /// C(w, 1^block 0 1^{m-block}), which is s_block.
  [[nodiscard]] std::size_t ask_block(Phase phase, std::size_t block) {
    check_blocks(block, block, ones());
    game_.ledger.record_one(phase, ones() + 1);
    return sums_[block + 1] - sums_[block];
  }
  void ask_moments(Phase phase, Side side, std::size_t blocks, std::size_t first,
                   std::span<mpz_class> answers);

  [[nodiscard]] bool gives_frames() const { return game_.gives_frames; }
  void ask_framed_moments(Phase phase, Side side, std::size_t blocks, std::size_t first, std::size_t count,
                          kernel::FramedAnswer& answers);

  [[nodiscard]] kernel::FramedAnswer framed_moments_of_word(Side side) const;

  void report_progress(std::size_t blocks) const { game_.progress.report_blocks(blocks, ones()); }

  /// Whether C(w, g) > 0.
  [[nodiscard]] bool ask_guess(Phase phase);

  template <Side From>
  [[nodiscard]] FastScan<From> scan(Phase phase) {
    return {game_, phase, sums_.data(), guess()};
  }
  [[nodiscard]] std::span<std::uint32_t> guess() { return {guess_.data(), guess_.size()}; }

 private:
  /// A side's last framed query.
  struct Asked {
    std::uint32_t blocks = 0, moments = 0;
  };

  [[nodiscard]] std::size_t ones() const { return guess_.size() - 1; }
  /// Returns their t.
  std::size_t count_moments(Phase phase, std::size_t blocks, std::size_t first, std::size_t end);

  GameState& game_;
  MomentHabits& habits_;
  std::uint64_t weight_;
  RawBuffer<std::uint32_t> sums_;
  Buffer<std::uint32_t> guess_;
  std::array<std::unique_ptr<MomentsAhead>, 2> long_sides_;
  std::array<Asked, 2> framed_;
};

class FastCountOracle final : FastOracle {
 public:
  static constexpr Model model = Model::count;
  using FastOracle::FastOracle, FastOracle::for_each, FastOracle::both, FastOracle::one_at_a_time;

  /// C(w, letter).
  [[nodiscard]] std::size_t ask_letter(WideLetter letter) {
    check(letter);
    game().ledger.record_one(Phase::letters, 1);
    asked_.add(letter);
    const std::size_t count = game().hidden.count(letter);
    // Many letters make many pairs, which is work too.
    present_ += count > 0 ? 1 : 0;
    game().threads.expect_letters((letters_ += count) * (1 + present_ / 64));
    return count;
  }

  [[nodiscard]] mpz_class ask_count(Phase phase, AnyView word);
  [[nodiscard]] bool ask_word(Phase phase, AnyView word);

  [[nodiscard]] FastPair pair(WideLetter zero, WideLetter one) {
    asked_.check_pair(zero, one);
    stop_if_cancelled();
    game().progress.report_pair(game().hidden.count(one), zero + one);
    const std::uint64_t weight = game().work.charge_pair(zero, one, game().hidden.count(one));
    return {game(), game().hidden.block_sums(zero, one), habits_, weight};
  }

  void report_merged(std::size_t letters) { game().progress.report_merged(letters); }

 private:
  AskedCounts asked_{game().hidden.alphabet_size()};
  MomentHabits habits_;
  std::size_t letters_ = 0, present_ = 0;
};

}  // namespace wordrec
