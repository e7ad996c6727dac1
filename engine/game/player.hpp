#pragma once

#include "game/contender.hpp"

namespace wordrec {

struct GameResult : Bill {
  const Strategy* strategy = nullptr;
  strategy::Bound bound;
  bool verified = false;
  double seconds = 0;

  [[nodiscard]] bool is_failure() const {
    return !verified || ledger.total.queries > bound.value_or(UINT64_MAX);
  }
};

/// The figures of a word that do not depend on the strategy.
struct WordFacts {
  std::size_t length = SIZE_MAX, alphabet_size = 0;
  double entropy = 0;
  std::uint64_t info_bound = 0;
};

struct PlayPlan {
  std::vector<const Strategy*> strategies;
  bool timing = false;
  bool keeps_word = false;  ///< The one that the first strategy returns. A wrong one is always kept.
  std::uint64_t max_work = default_max_work;
  bool whole_answers = false;
};

/// Plays the strategies of a plan against one word after another. Not for several threads.
class Player {
 public:
  /// `plan` must outlive this.
  explicit Player(const PlayPlan& plan);

  /// @pre `word` has `buffer_slack` bytes after it, and only letters below k.
  /// `spelling` names the letters for a caller's own strategy.
  void play(AnyView word, std::size_t k, ProgressReporter reporter, const Spelling* spelling = nullptr);

  /// These last until the next word.
  [[nodiscard]] const WordFacts& facts() const { return facts_; }
  [[nodiscard]] std::span<const GameResult> games() const { return games_; }
  /// What a strategy returned, if it was kept.
  [[nodiscard]] AnyView word_of(std::size_t game) const { return words_[game].view(); }

 private:
  void find_bounds(std::size_t n, std::size_t k);
  void play_game(std::size_t index, const HiddenWord& hidden, ProgressReporter reporter);

  const PlayPlan& plan_;
  std::vector<Contender> contenders_;
  std::vector<GameResult> games_;
  std::size_t effort_ = 0;
  WordFacts facts_;
  std::vector<AnyWord> words_;
  const Spelling* spelling_ = nullptr;
};

}  // namespace wordrec
