#include "optimum/hunt.hpp"

#include <fmt/format.h>

#include "game/work_limit.hpp"
#include "optimum/climb.hpp"
#include "output/transcript.hpp"
#include "session/session.hpp"
#include "support/numbers/share.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "words/families.hpp"

namespace wordrec {
namespace {

/// The climbers take turns at the games of a round, and move only at its end. So the result does not depend
/// on the threads.
constexpr std::size_t games_per_round = 64;
/// Listed words are handed out in runs of about so many letters, so that threads seldom meet.
constexpr std::size_t letters_per_task = 4096;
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
        most_games_(
            std::max<std::size_t>(session.max_memory() / (bytes_per_hunted_letter * (n + letters.size)), 1)),
        lanes_(std::min(most_games_, thread_count())),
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
      climb_until(end, climbers);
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
  /// The steps of one climber in one round.
  struct Turns {
    [[nodiscard]] std::uint64_t step(std::size_t turn) const { return first + turn * stride; }

    std::uint64_t first;
    std::size_t stride, count;
  };
  /// A word is made again when it is wanted, which saves holding those of a whole round.
  using WordOf = std::function<WideWord(std::uint64_t step)>;

  [[nodiscard]] bool follows_an_error(std::uint64_t step) const {
    return step > failed_step_.load(std::memory_order_relaxed);
  }

  /// In a catch block. The earliest error waits for the end of the stage, so that it is the same for any
  /// number of threads.
  Cost fail_at(std::uint64_t step) {
    const std::lock_guard lock(mutex_);
    if (!follows_an_error(step)) {
      failed_step_ = step;
      error_ = std::current_exception();
    }
    return {};
  }

  Cost cost_of(std::uint64_t step, const WideWord& letters, ProgressReporter reporter) {
    if (follows_an_error(step)) return {};
    stop_if_cancelled();
    const AnyWord word = AnyWord::copy_of(letters, is_wide(letters_.size));
    Player player(plan_);
    try {
      player.play(word.view(), letters_.size, reporter, &letters_);
    } catch (StrategyError& error) {
      Text text;
      append_letters(text, word.view(), letters_);
      add_place(fmt::format("word '{}'", utf8::printable(view_of(text), 1000)), error);
      return fail_at(step);
    } catch (const Cancelled&) {
      throw;
    } catch (...) {
      return fail_at(step);
    }
    return {!player.games()[0].verified, player.games()[0].ledger.total.queries};
  }

  /// Calls play(per_game), which plays the games up to step `end`.
  void play_stage(std::uint64_t end, const std::function<void(ProgressReporter)>& play) {
    play(progress_.begin(0, static_cast<double>(end - step_)).part(share_of(1, end - step_)));
    if (error_) std::rethrow_exception(error_);
    progress_.end(0);
    step_ = end;
  }

  /// Short games report in bulk, since all threads share the figure.
  [[nodiscard]] bool is_short() const { return n_ < letters_per_task; }

  /// The costliest first, and of equals the earliest.
  std::vector<Played> costliest_of_first(std::uint64_t steps, std::size_t kept, const WordOf& word_of) {
    const auto keep_if_costly = [kept](std::vector<Played>& best, const Played& game) {
      const auto is_before = [](const Played& a, const Played& b) {
        return std::tie(b.cost, a.step) < std::tie(a.cost, b.step);
      };
      if (best.size() == kept && !is_before(game, best.back())) return;
      best.insert(std::ranges::upper_bound(best, game, is_before), game);
      if (best.size() > kept) best.pop_back();
    };
    const std::uint64_t run =
        std::clamp<std::uint64_t>(steps / (16 * lanes_), 1, ceil_div(letters_per_task, n_ + 1));
    const std::size_t lanes = std::min<std::uint64_t>(lanes_, steps);
    std::vector<Played> best;
    std::atomic<std::uint64_t> next = 0;
    play_stage(steps, [&](ProgressReporter per_game) {
      parallel_for(lanes, [&](std::size_t /*lane*/) {
        std::vector<Played> own;
        for (std::uint64_t first = 0; (first = next.fetch_add(run)) < steps && !follows_an_error(first);) {
          const std::uint64_t end = std::min(first + run, steps);
          for (std::uint64_t step = first; step < end; ++step)
            keep_if_costly(own,
                           {cost_of(step, word_of(step), is_short() ? ProgressReporter() : per_game), step});
          if (is_short()) per_game.add(static_cast<double>(end - first));
        }
        const std::lock_guard lock(mutex_);
        for (const Played& game : own) keep_if_costly(best, game);
      });
    });
    return best;
  }

  /// No climber depends on another until the end of the stage, so each goes through its rounds alone.
  void climb_until(std::uint64_t end, std::vector<Climber>& climbers) {
    const std::size_t stride = climbers.size();
    std::atomic<std::size_t> unfinished = stride;
    play_stage(end, [&](ProgressReporter per_game) {
      parallel_for(stride, lanes_, [&](std::size_t index) {
        // A copy, since the others share its cache line.
        Climber climber = climbers[index];
        std::uint64_t unreported = 0;
        for (std::uint64_t round = step_; round < end && !follows_an_error(round); round += games_per_round) {
          const std::uint64_t first = round + (index + stride - round % stride) % stride;
          const std::uint64_t round_end = std::min<std::uint64_t>(round + games_per_round, end);
          if (first >= round_end) continue;
          const Turns turns{first, stride, ceil_div(round_end - first, stride)};
          move(climber, turns, lanes_for_each_of(unfinished), per_game);
          if (is_short() && (unreported += turns.count) * n_ >= letters_per_task)
            per_game.add(static_cast<double>(std::exchange(unreported, 0)));
        }
        climbers[index] = std::move(climber);
        --unfinished;
      });
    });
  }

  /// Threads that have no climber of their own help with the games of a round.
  [[nodiscard]] std::size_t lanes_for_each_of(std::size_t climbers) const {
    return std::min(ceil_div(lanes_, climbers), std::max<std::size_t>(most_games_ / climbers, 1));
  }

  /// A climber also takes a word that costs the same, so that it can cross a plateau.
  void move(Climber& climber, Turns turns, std::size_t lanes, ProgressReporter per_game) {
    const auto moved = [&](std::size_t turn) {
      Random random(mix(options_.seed, turns.step(turn)));
      WideWord word = climber.word;
      mutate(word, letters_.size, random);
      return word;
    };
    std::array<Cost, games_per_round> costs;
    const auto play = [&](std::size_t turn) {
      costs[turn] = cost_of(turns.step(turn), moved(turn), is_short() ? ProgressReporter() : per_game);
    };
    if (lanes > 1) {
      isolated([&] { parallel_for(turns.count, lanes, play); });
    } else {
      for (std::size_t turn = 0; turn < turns.count; ++turn) play(turn);
    }
    std::optional<std::size_t> taken;
    for (std::size_t turn = 0; turn < turns.count; ++turn) {
      if (costs[turn] < climber.cost) continue;
      climber.cost = costs[turn];
      taken = turn;
    }
    if (taken) climber.word = moved(*taken);
  }

  PlayPlan plan_;
  const Spelling& letters_;
  std::size_t n_;
  const HuntOptions& options_;
  std::size_t most_games_;  ///< At a time, by their memory.
  std::size_t lanes_;
  Progress& progress_;
  std::uint64_t step_ = 0;  ///< The first of this stage.
  std::mutex mutex_;
  std::atomic<std::uint64_t> failed_step_ = UINT64_MAX;
  std::exception_ptr error_;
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
