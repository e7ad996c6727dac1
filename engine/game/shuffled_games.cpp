#include "game/shuffled_games.hpp"

#include <mutex>

#include "support/numbers/share.hpp"
#include "words/shuffler.hpp"

namespace wordrec {
namespace {

/// The shuffles of a short word go to several threads once they have so many letters together.
constexpr std::size_t least_shared_letters = 10 * long_word;

void keep_first(std::shared_ptr<const ShuffledGames::Failure>& kept,
                const std::shared_ptr<const ShuffledGames::Failure>& other) {
  if (other && (!kept || other->number < kept->number)) kept = other;
}

/// Adds the games that `player` has just played on this shuffle.
void add_games(std::span<ShuffledGames> totals, const Player& player, std::uint64_t number, AnyView hidden) {
  for (std::size_t index = 0; index < totals.size(); ++index) {
    const GameResult& game = player.games()[index];
    const std::uint64_t queries = game.ledger.total.queries;
    ShuffledGames& total = totals[index];
    ++total.games;
    total.queries += queries;
    total.squares += Uint128{queries} * queries;
    using Failure = ShuffledGames::Failure;
    if (queries > game.bound.value_or(UINT64_MAX))
      keep_first(total.broken_bound, std::make_shared<Failure>(Failure{number, queries, {}, {}}));
    if (game.verified) continue;
    const AnyView returned = player.word_of(index);
    keep_first(total.wrong_word,
               std::make_shared<Failure>(Failure{number, queries, AnyWord::copy_of(hidden, hidden.is_wide()),
                                                 AnyWord::copy_of(returned, returned.is_wide())}));
  }
}

}  // namespace

void ShufflePlayer::play_with_shuffles(const SpelledWord& word, ProgressReporter reporter) {
  const std::size_t n = word.word.size();
  const std::size_t k = word.alphabet.size;
  const Shuffler shuffler(word.word, k, shuffles_.keeps, shuffles_.seed);
  const ProgressReporter each = reporter.part(share_of(1, shuffles_.count + 1));
  shuffled_.assign(plan_.strategies.size(), {});
  if (n < long_word && n * shuffles_.count < least_shared_letters) {
    own_.play(word.word, k, each, &word.alphabet);
    if (!of_shuffles_) of_shuffles_.emplace(plan_);
    for (std::uint64_t number = 1; number <= shuffles_.count; ++number) {
      const AnyWord hidden = shuffler.shuffle(number);
      of_shuffles_->play(hidden.view(), k, each, &word.alphabet);
      add_games(shuffled_, *of_shuffles_, number, hidden.view());
    }
    return;
  }
  std::mutex mutex;
  parallel_for(shuffles_.count + 1, n < long_word && !is_wide(k) ? SIZE_MAX : lanes_,
               [&](std::size_t number) {
                 if (number == 0) return own_.play(word.word, k, each, &word.alphabet);
                 const AnyWord hidden = shuffler.shuffle(number);
                 Player player(plan_);
                 player.play(hidden.view(), k, each, &word.alphabet);
                 const std::lock_guard lock(mutex);
                 add_games(shuffled_, player, number, hidden.view());
               });
}

}  // namespace wordrec
