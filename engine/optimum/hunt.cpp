#include "optimum/hunt.hpp"

#include <fmt/format.h>

#include "game/work_limit.hpp"
#include "optimum/climb.hpp"
#include "output/transcript.hpp"
#include "pipeline/session.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "words/families.hpp"

namespace wordrec {
namespace {

/// The games of a round do not depend on each other, so the result does not depend on the threads.
constexpr std::size_t games_per_round = 64, words_per_listed_round = 4096;
/// So many words climb at first. The costlier half goes on, again and again (successive halving).
constexpr std::size_t first_climbers = 32, last_climbers = 4;
constexpr std::size_t steps_per_starting_word = 4;
constexpr std::size_t bytes_per_hunted_letter = 96;

class Hunter {
 public:
  Hunter(const Strategy& strategy, const Spelling& letters, std::size_t n, const HuntOptions& options,
         Session& session)
      : plan_{.strategies = {&strategy}, .max_work = options.max_work},
        letters_(letters),
        n_(n),
        options_(options),
        lanes_(
            std::max<std::size_t>(session.max_memory() / (bytes_per_hunted_letter * (n + letters.size)), 1)),
        progress_(session.progress()) {}

  WideWord try_all(std::uint64_t words) {
    const auto word_of = [&](std::uint64_t step) {
      return as_vector<WideLetter>(generate_word({Family::all, letters_.size, n_}, {}, step).view());
    };
    progress_.expect(static_cast<double>(words));
    return word_of(costliest_of_first(words, 1, word_of)[0].step);
  }

  WideWord climb() {
    progress_.expect(static_cast<double>(options_.steps));
    const auto start_of = [&](std::uint64_t step) {
      Random random(mix(options_.seed, step));
      return starting_word(letters_.size, n_, step, random);
    };
    const std::uint64_t starts = n_ < 2 ? options_.steps
                                        : std::max(options_.steps / steps_per_starting_word,
                                                   std::min<std::uint64_t>(options_.steps, 8));
    std::vector<Climber> climbers;
    for (const Played& start : costliest_of_first(starts, first_climbers, start_of))
      climbers.push_back({start.cost, start_of(start.step)});
    const std::uint64_t stages = 1 + floor_log2(first_climbers / last_climbers);
    for (std::uint64_t stage = 1; stage <= stages; ++stage) {
      const std::uint64_t end = options_.steps - (options_.steps - starts) / stages * (stages - stage);
      while (step_ < end) move_climbers(climbers, std::min<std::uint64_t>(games_per_round, end - step_));
      std::ranges::stable_sort(climbers, std::greater(), &Climber::cost);
      climbers.resize(ceil_div(climbers.size(), 2));
    }
    return climbers[0].word;
  }

 private:
  /// Whether the strategy was wrong, and its queries.
  using Cost = std::pair<bool, std::uint64_t>;
  struct Played {
    Cost cost;
    std::uint64_t step;
  };
  struct Climber {
    Cost cost;
    WideWord word;
  };
  /// A word is made again when it is wanted, which saves holding those of a whole round.
  using WordOf = std::function<WideWord(std::uint64_t step)>;

  std::vector<Played> play_round(std::size_t games, const WordOf& word_of) {
    std::vector<Played> round(games);
    const ProgressReporter reporter = progress_.begin(0, static_cast<double>(games));
    parallel_for(games, lanes_, [&](std::size_t index) {
      const AnyWord word = AnyWord::copy_of(word_of(step_ + index), is_wide(letters_.size));
      Player player(plan_);
      try {
        player.play(word.view(), letters_.size, reporter.part(share_of(1, games)), &letters_);
      } catch (StrategyError& error) {
        Text text;
        append_letters(text, word.view(), letters_);
        add_place(fmt::format("word '{}'", utf8::printable(view_of(text), 1000)), error);
        throw;
      }
      round[index] = {{!player.games()[0].verified, player.games()[0].ledger.total.queries}, step_ + index};
    });
    progress_.end(0);
    step_ += games;
    return round;
  }

  /// The costliest first, and of equals the earliest.
  std::vector<Played> costliest_of_first(std::uint64_t steps, std::size_t kept, const WordOf& word_of) {
    std::vector<Played> best;
    while (step_ < steps) {
      std::ranges::copy(play_round(std::min<std::uint64_t>(words_per_listed_round, steps - step_), word_of),
                        std::back_inserter(best));
      std::ranges::stable_sort(best, std::greater(), &Played::cost);
      best.resize(std::min(best.size(), kept));
    }
    return best;
  }

  /// A climber also takes a word that costs the same, so that it can cross a plateau.
  void move_climbers(std::vector<Climber>& climbers, std::size_t games) {
    const auto moved = [&](std::uint64_t step) {
      Random random(mix(options_.seed, step));
      WideWord word = climbers[step % climbers.size()].word;
      mutate(word, letters_.size, random);
      return word;
    };
    std::vector<std::optional<std::uint64_t>> moves(climbers.size());
    for (const Played& game : play_round(games, moved)) {
      const std::size_t index = game.step % climbers.size();
      if (game.cost < climbers[index].cost) continue;
      climbers[index].cost = game.cost;
      moves[index] = game.step;
    }
    for (std::size_t index = 0; index < climbers.size(); ++index) {
      if (const std::optional<std::uint64_t> step = moves[index]) climbers[index].word = moved(*step);
    }
  }

  PlayPlan plan_;
  const Spelling& letters_;
  std::size_t n_;
  const HuntOptions& options_;
  std::size_t lanes_;
  Progress& progress_;
  std::uint64_t step_ = 0;
};

/// k^n, if that is at most `most`.
std::optional<std::uint64_t> count_words(std::size_t k, std::size_t n, std::uint64_t most) {
  std::uint64_t words = 1;
  for (std::size_t i = 0; i < n && k > 1; ++i) {
    if ((words *= k) > std::min(most, std::uint64_t{1} << 32)) return std::nullopt;
  }
  return words;
}

}  // namespace

Quarry hunt(const Strategy& strategy, std::size_t alphabet_size, std::size_t length,
            const HuntOptions& options, const Control& control) {
  return hunt_and_show(strategy, alphabet_size, length, options, control, nullptr);
}

Quarry hunt_and_show(const Strategy& strategy, std::size_t alphabet_size, std::size_t length,
                     const HuntOptions& options, const Control& control, const ShowGame& show) {
  if (alphabet_size == 0 || alphabet_size > max_wide_alphabet_size || length > max_word_length ||
      options.steps == 0) {
    throw UsageError(fmt::format(
        "a hunt needs from 1 to {} distinct letters, a length of at most {}, and at least one step",
        with_commas(max_wide_alphabet_size), with_commas(max_word_length)));
  }
  check_work(std::array{&strategy}, {length, alphabet_size}, options.max_work);
  const Spelling letters(Symbols{generated_letters(alphabet_size)});
  Quarry quarry;
  Session session(control);
  const std::uint64_t memory = (first_climbers * sizeof(WideLetter) + bytes_per_hunted_letter) * length;
  if (memory > session.max_memory() && length >= long_word) {
    throw LimitError(fmt::format("a hunt for words of {} may need {}; raise {}, or use shorter words",
                                 counted(length, "letter"), in_bytes(static_cast<double>(memory)),
                                 option("max-memory")));
  }
  session.execute([&] {
    Hunter hunter(strategy, letters, length, options, session);
    const std::optional<std::uint64_t> words = count_words(alphabet_size, length, options.steps);
    quarry.exhaustive = words.has_value();
    quarry.word = words ? hunter.try_all(*words) : hunter.climb();
    const PlayPlan plan{.strategies = {&strategy}, .keeps_word = true, .max_work = options.max_work};
    Player player(plan);
    const AnyWord word = AnyWord::copy_of(quarry.word, is_wide(alphabet_size));
    player.play(word.view(), alphabet_size, {}, &letters);
    if (show) show({word.view(), letters}, plan, player, quarry.exhaustive);
    quarry.outcome = outcome_of<WideOutcome>(player.word_of(0), player.games()[0]);
    if (!player.games()[0].verified)
      session.warn()(fmt::format("{} got a word wrong: {}", utf8::printable(strategy.name()),
                                 first_difference(word.view(), player.word_of(0), letters)));
  });
  quarry.alphabet = WideAlphabet(utf8::encode(letters.symbols.code_points));
  return quarry;
}

}  // namespace wordrec
