#include "game/player.hpp"

#include "game/work_limit.hpp"
#include "support/numbers/float_scope.hpp"
#include "support/numbers/share.hpp"
#include "support/system/stopwatch.hpp"

namespace wordrec {
namespace {

/// For the time left: on a long word, the arithmetic of counts takes far longer than a yes/no game.
std::size_t effort_of(const Strategy& strategy) { return strategy.model() == Model::count ? 20 : 1; }

}  // namespace

Player::Player(const PlayPlan& plan) : plan_(plan), words_(plan.strategies.size()) {
  for (const Strategy* strategy : plan.strategies) {
    contenders_.emplace_back(*strategy);
    games_.emplace_back().strategy = strategy;
    effort_ += effort_of(*strategy);
  }
}

void Player::play(AnyView word, std::size_t k, ProgressReporter reporter, const Spelling* spelling) {
  spelling_ = spelling;
  const HiddenWord hidden(word, k);
  check_work_of_word(plan_.strategies, hidden, plan_.max_work);
  if (word.size() != facts_.length || k != facts_.alphabet_size) find_bounds(word.size(), k);
  facts_.entropy = std::max(0.0, hidden.entropy());
  if (word.size() < long_word && !is_wide(k)) {
    stop_if_cancelled();
    for (std::size_t index = 0; index < games_.size(); ++index) play_game(index, hidden, {});
    return;
  }
  // Three games at a time stay within the memory that the pipeline allows for a word.
  parallel_for(games_.size(), 3, [&](std::size_t index) {
    play_game(index, hidden, reporter.part(share_of(effort_of(*games_[index].strategy), effort_)));
  });
}

void Player::find_bounds(std::size_t n, std::size_t k) {
  for (std::size_t index = 0; index < games_.size(); ++index) {
    contenders_[index].check_alphabet(k);
    games_[index].bound = games_[index].strategy->bound(n, k);
  }
  facts_ = {.length = n, .alphabet_size = k, .entropy = 0, .info_bound = ceil_times_log2(n, k)};
}

void Player::play_game(std::size_t index, const HiddenWord& hidden, ProgressReporter reporter) {
  GameResult& game = games_[index];
  const auto stopwatch = plan_.timing ? std::optional(Stopwatch()) : std::nullopt;
  static constexpr Ledger empty;  // Copying this is quicker than clearing, which becomes a slow `rep stos`.
  game.ledger = empty;
  const GameSetting setting{.whole_answers = plan_.whole_answers,
                            .reporter = reporter,
                            .spelling = spelling_,
                            .max_work = plan_.max_work};
  // A caller's strategy may leave other modes behind.
  std::optional<FloatScope> floats;
  if (!contenders_[index].plays_fast(setting)) floats.emplace();
  AnyWord word = contenders_[index].play(hidden, setting, game);
  game.verified = same_word(word.view(), hidden.word());
  if (stopwatch) game.seconds = stopwatch->seconds();
  const bool is_wanted = plan_.keeps_word && index == 0;
  if (is_wanted) check_letters(word.view(), hidden.alphabet_size());
  if (is_wanted || !game.verified) words_[index] = std::move(word);
}

}  // namespace wordrec
