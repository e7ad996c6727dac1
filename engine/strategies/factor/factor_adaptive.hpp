#pragma once

#include "oracles/factor/factor_oracle.hpp"
#include "strategies/common.hpp"
#include "strategies/factor/predictor.hpp"
#include "support/threads/cancellation.hpp"

namespace wordrec::strategy {

/// How many unconfirmed guesses in a row factor-adaptive allows: so many are rare in a word of n letters.
inline std::size_t most_guesses(std::size_t n, std::size_t k) { return length_to_tell_apart(n + 1, k); }

/// Grows the word of factor-adaptive.
template <FactorCursor Cursor>
class AdaptiveGrower {
  using L = typename Cursor::Letter;

 public:
  AdaptiveGrower(Cursor& cursor, std::size_t n, std::size_t k)
      : cursor_(cursor),
        n_(n),
        k_(k),
        predictor_(std::in_place, n, k),
        credit_(3 * static_cast<std::int64_t>(ceil_log2(n + 1))) {}

  /// Until the word cannot be extended. Then it is a suffix of w that occurs once.
  void grow_right() {
    const std::size_t most = most_guesses(n_, k_);
    while (cursor_.size() < n_) {
      step();
      if (guesses_ == 0 || (guesses_ < most && cursor_.size() < n_)) continue;
      if (!cursor_.ask_itself()) return drop_wrong_guesses();
      guesses_ = 0;
    }
  }

  void grow_left() {
    if (cursor_.size() >= n_) return;
    predictor_.emplace(n_, k_);
    const std::span<const L> known = cursor_.word();
    for (auto letter = known.rbegin(); letter != known.rend(); ++letter) predictor_->observe(*letter);
    cursor_.enter(Phase::left);
    cursor_.turn_left();
    while (cursor_.size() < n_) step();
  }

 private:
  void push(L letter) {
    cursor_.push(letter);
    predictor_->observe(letter);
    credit_ += static_cast<std::int64_t>(k_ - 1);
  }

  /// Adds at least one letter. The least likely letter is never asked: it is guessed when the others fail.
  void step() {
    stop_if_cancelled();
    const std::optional<L> refuted = credit_ >= 0 && predictor_->in_repeat() ? follow_repeat() : std::nullopt;
    if (cursor_.size() == n_) return;
    const Ranking& ranking = predictor_->rank(refuted);
    const RankedAnswer answer = cursor_.ask_ranked(ranking, k_ - (refuted ? 2 : 1));
    credit_ -= static_cast<std::int64_t>(answer.asked);
    guesses_ = answer.is_found ? 0 : guesses_ + 1;
    push(static_cast<L>(answer.is_found ? answer.letter : ranking.last(refuted ? *refuted : UINT32_MAX)));
  }

  /// Gallops along the predicted repeat. Returns the letter at which it broke off.
  std::optional<L> follow_repeat() {
    const auto take_if_there = [&](std::span<const L> tail) {
      --credit_;
      if (!cursor_.ask_tail(tail)) return false;
      for (const L letter : tail) push(letter);
      guesses_ = 0;
      return true;
    };
    for (std::size_t length = 4; cursor_.size() < n_; length *= 2) {
      std::span<const L> tail = predictor_->continuation(std::min(length, n_ - cursor_.size()));
      if (take_if_there(tail)) continue;
      while (tail.size() > 1) {
        const std::span<const L> half = tail.first(tail.size() / 2);
        tail = take_if_there(half) ? tail.subspan(half.size()) : half;
      }
      return tail[0];
    }
    return std::nullopt;
  }

  void drop_wrong_guesses() {
    const std::span<const L> last = cursor_.word().last(guesses_);
    const std::vector<L> guessed(last.begin(), last.end());
    cursor_.truncate(cursor_.size() - guessed.size());
    cursor_.enter(Phase::suffix);
    const std::size_t right = bisect(0, guessed.size() - 1, [&](std::size_t count) {
      return cursor_.ask_tail(std::span<const L>(guessed).first(count));
    });
    for (std::size_t i = 0; i < right; ++i) cursor_.push(guessed[i]);
  }

  Cursor& cursor_;
  std::size_t n_, k_;
  /// Never empty. Its tables are large, so the old go before the new come.
  std::optional<Predictor<L>> predictor_;
  std::int64_t credit_;  ///< Gains k - 1 for each letter, and loses one for each query that extends the word.
  std::size_t guesses_ = 0;
};

/// Ours. Letters are tried in the order that a model of the known part predicts, and repeats are taken by
/// galloping. A gallop starts only with credit in hand and loses at most 1 + log n, which gives the bound.
struct FactorAdaptive {
  static constexpr StrategyInfo info{
      .name = "factor-adaptive",
      .model = Model::factor,
      .bound = "(k-1)*(n+T)+floor(n/T)+5*ceil(log2(n+1))+2, T=ceil(log2(n+1)/log2(k))",
      .source = "wordrec",
      .work = {.of_sizes = ranking_work}};

  static Bound bound(std::size_t n, std::size_t k) {
    if (n == 0 || k == 1) return 0;
    const std::size_t guesses = most_guesses(n, k);
    return (k - 1) * (n + guesses) + n / guesses + 5 * ceil_log2(n + 1) + 2;
  }

  template <FactorOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k) {
    const std::size_t n = oracle.length();
    if (n == 0 || k == 1) return AnyWord::run(0, n, is_wide(k));
    auto cursor = oracle.cursor(0, 0);
    AdaptiveGrower grower(cursor, n, k);
    grower.grow_right();
    grower.grow_left();
    return cursor.finish();
  }
};

}  // namespace wordrec::strategy
