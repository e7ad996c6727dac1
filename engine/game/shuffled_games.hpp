#pragma once

// The control of a word: the same games on its shuffles.

#include "game/player.hpp"

namespace wordrec {

/// How one strategy did on the shuffles of a word. Sums are integers, so their order does not matter.
struct ShuffledGames {
  /// A shuffle that the strategy got wrong, or that took more queries than its bound.
  struct Failure {
    std::uint64_t number, queries;
    AnyWord hidden, returned;  ///< Both are empty if the word was right.
  };

  [[nodiscard]] double mean() const { return static_cast<double>(queries) / static_cast<double>(games); }
  [[nodiscard]] std::optional<double> standard_deviation() const {
    return sample_deviation(games, queries, squares);
  }

  std::uint64_t games = 0;
  Uint128 queries = 0, squares = 0;
  /// The first of each kind, if any.
  std::shared_ptr<const Failure> wrong_word, broken_bound;
};

struct ShufflePlan {
  std::uint64_t count = 0;
  std::size_t keeps = 1;
  std::uint64_t seed = 1;
};

/// Plays a word and its shuffles. Not for several threads.
class ShufflePlayer {
 public:
  /// `plan` must outlive this. Of a long word, at most `lanes` copies are under way at a time.
  ShufflePlayer(const PlayPlan& plan, ShufflePlan shuffles, std::size_t lanes)
      : plan_(plan), shuffles_(shuffles), lanes_(lanes), own_(plan) {}

  /// As Player::play.
  void play(const SpelledWord& word, ProgressReporter reporter) {
    shuffles_.count == 0 ? own_.play(word.word, word.alphabet.size, reporter, &word.alphabet)
                         : play_with_shuffles(word, reporter);
  }

  /// These last until the next word.
  [[nodiscard]] const Player& own() const { return own_; }
  /// One for each strategy, or none without shuffles.
  [[nodiscard]] std::span<const ShuffledGames> shuffled() const { return shuffled_; }

 private:
  void play_with_shuffles(const SpelledWord& word, ProgressReporter reporter);

  const PlayPlan& plan_;
  ShufflePlan shuffles_;
  std::size_t lanes_;
  Player own_;
  std::optional<Player> of_shuffles_;  ///< Serves one short word after another.
  std::vector<ShuffledGames> shuffled_;
};

}  // namespace wordrec
