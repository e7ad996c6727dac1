#pragma once

// The subword oracle for described queries. subword_oracle.hpp gives its interface.

#include "kernel/subwords/place_merges.hpp"
#include "oracles/fast/game_state.hpp"
#include "oracles/subword/fast_gaps.hpp"
#include "wordrec/oracle.hpp"

namespace wordrec {

/// What the oracle knows of a merge before it starts.
class TrueOrder {
  friend class FastGaps;
  friend class FastMerge;

  TrueOrder(const HiddenWord& hidden, MergeSides sides);

  /// Lets a merged word that has followed this order be known as true in its next merge.
  static void note_as_true(Projection& merged, std::unique_ptr<RawBuffer<std::uint32_t>> places) {
    merged.places_ = std::move(places);
  }

  /// If the two sides are the true projections of w on disjoint letters: for each letter of their joint
  /// projection the side that it belongs to, and then a byte that is neither. Otherwise empty.
  RawBuffer<Letter> order_;
  /// Only where w has no planes: their places, or none if they are so many that w is scanned instead.
  std::unique_ptr<RawBuffer<std::uint32_t>> places_;

  void find_by_planes(const HiddenWord& hidden, MergeSides sides);
  void find_without_planes(const HiddenWord& hidden, MergeSides sides);
  [[nodiscard]] static bool is_true(const HiddenWord& hidden, const Projection& projection);
};
[[nodiscard]] bool has_merge_query(const HiddenWord& hidden, MergeState state, Side side, std::size_t count);

/// A cursor for the queries p x y of a merge (see spell_merge_query).
///
/// While p is a true prefix of the joint projection, its leftmost embedding ends at a known place, and y
/// needs every later letter of its side. So the answer is yes iff the next |x| letters there are all of x's
/// side. Once the strategy strays, queries are spelled out and matched. It cannot tell which way they were
/// answered.
class FastMerge : Interleaving {
 public:
  using Interleaving::remaining;

  [[gnu::always_inline]] FastMerge(GameState& game, Phase phase, MergeSides sides)
      : Interleaving(sides, game.hidden.size()), game_(game), phase_(phase), changes_(sides.changes()) {
    // By way of a temporary: once a member's address is passed out, all members stay in memory.
    TrueOrder found(game.hidden, sides);
    truth_ = std::move(found.order_);
    places_ = std::move(found.places_);
    strayed_at_ = truth_.empty() ? 0 : SIZE_MAX;
    game.ledger.open_cursor();
  }
  FastMerge(const FastMerge&) = delete;
  FastMerge& operator=(const FastMerge&) = delete;
  [[gnu::always_inline]] ~FastMerge() {
    tally_.longest = std::max(tally_.longest, last_of_one_left_);
    game_.ledger.record(phase_, tally_, is_finished_ || has_its_words() ? 1 : 0);
    game_.progress.report_merged(size());
  }

  [[nodiscard, gnu::always_inline]] bool ask(Side side, std::size_t count) {
    if (is_finished_) misuse("a merge is asked after its end");
    if (side == Side::right && state().sides.left == nullptr) misuse("a query would hold an endless run");
    const std::size_t length = query_length(side, count);
    if (side == Side::left && count == 1) {
      // These never get shorter, which saves a comparison that each step would wait for.
      ++tally_.queries;
      tally_.letters += last_of_one_left_ = length;
    } else {
      tally_.count(length);
    }
    if (rarely(size() >= strayed_at_)) {
      return call_aside([&hidden = game_.hidden, now = state(), side, count] {
        return has_merge_query(hidden, now, side, count);
      });
    }
    if (count == 1) return truth_[size()] == static_cast<std::uint8_t>(side);
    for (std::size_t i = 0; i < count; ++i) {
      if (truth_[size() + i] != static_cast<std::uint8_t>(side)) return false;
    }
    return true;
  }

  [[gnu::always_inline]] void take(Side side) {
    if (size() < strayed_at_ && rarely(truth_[size()] != static_cast<std::uint8_t>(side))) {
      keep_branch();
      strayed_at_ = size();
    }
    Interleaving::take(side);
  }

  [[nodiscard, gnu::always_inline]] Projection finish() {
    if (is_finished_ || !has_its_words()) misuse("a merge has lost its words");
    is_finished_ = true;
    // What is left follows in its order only if it is all of one side.
    const bool is_true = size() < strayed_at_ && (state().sides.left == nullptr ||
                                                  remaining(Side::left) == 0 || remaining(Side::right) == 0);
    Projection merged = Interleaving::finish();
    if (places_ != nullptr && is_true && merged.size() + 1 == truth_.size())
      TrueOrder::note_as_true(merged, std::move(places_));
    return merged;
  }

 private:
  /// Other words would change the answers only after a wrong step, and so show it.
  [[nodiscard, gnu::always_inline]] bool has_its_words() const { return state().sides.changes() == changes_; }

  GameState& game_;
  RawBuffer<Letter> truth_;
  std::unique_ptr<RawBuffer<std::uint32_t>> places_;
  std::size_t strayed_at_ = 0;
  Phase phase_;
  std::size_t changes_;
  bool is_finished_ = false;
  Tally tally_;
  std::uint64_t last_of_one_left_ = 0;
};

/// The queries 1^i 0^j on one pair of letters.
class FastStaircase {
 public:
  FastStaircase(GameState& game, WideLetter zero, WideLetter one)
      : game_(game), sums_(game.hidden.block_sums(zero, one)) {
    game.ledger.open_cursor();
  }
  FastStaircase(const FastStaircase&) = delete;
  FastStaircase& operator=(const FastStaircase&) = delete;
  ~FastStaircase() {
    game_.ledger.record(Phase::pairs, tally_, 1);
    game_.progress.report_blocks(sums_.size());
  }

  [[nodiscard]] bool ask(std::size_t ones, std::size_t zeros) {
    tally_.count(ones + zeros);
    return ones + 1 < sums_.size() && sums_[sums_.size() - 1] - sums_[ones] >= zeros;
  }

 private:
  GameState& game_;
  RawBuffer<std::uint32_t> sums_;
  Tally tally_;
};

class FastSubwordOracle final : FastOracle {
 public:
  static constexpr Model model = Model::subword;
  using FastOracle::for_each, FastOracle::both, FastOracle::one_at_a_time;

  explicit FastSubwordOracle(GameState& game) : FastOracle(game) {
    // Without planes, each thread holds the places of its merge.
    if (!game.hidden.keeps_planes()) game.threads.limit_to(4);
  }

  /// Whether letter^exponent is a subword.
  [[nodiscard]] bool ask_power(WideLetter letter, std::size_t exponent) {
    check(letter);
    game().ledger.record_one(Phase::letters, exponent);
    const bool yes = exponent <= game().hidden.count(letter);
    // The other letters are taken to be about as common.
    game().threads.expect_letters(yes ? exponent * game().hidden.alphabet_size() : 0);
    return yes;
  }
  [[nodiscard]] Projection run(WideLetter letter, std::size_t length) const {
    check(letter);
    return Projection::run(letter, length, game().hidden.word().is_wide());
  }

  /// These ask nothing. The words must outlive the cursor.
  [[nodiscard, gnu::always_inline]] FastMerge merge(const Projection& left, const Projection& right) {
    stop_if_cancelled();
    game().threads.expect_letters(left.size() + right.size());
    return {game(), Phase::merge, {&left, &right, 0}};
  }
  [[nodiscard, gnu::always_inline]] FastMerge insertion(WideLetter letter, const Projection& right) {
    check(letter);
    stop_if_cancelled();
    return {game(), Phase::insert, {nullptr, &right, letter}};
  }
  [[nodiscard]] FastGaps gaps(WideLetter letter, Projection base) {
    check(letter);
    stop_if_cancelled();
    game().threads.expect_letters(base.size());
    return {game(), letter, std::move(base)};
  }
  [[nodiscard]] FastStaircase staircase(WideLetter zero, WideLetter one) {
    check(std::max(zero, one));
    if (zero == one) misuse("a pair needs two letters");
    stop_if_cancelled();
    return {game(), zero, one};
  }
};

}  // namespace wordrec
