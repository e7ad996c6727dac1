// Single words: games, counts and decks.

#include <cmath>

#include "own_strategy.hpp"
#include "wordrec/count.hpp"
#include "wordrec/error.hpp"
#include "wordrec/game.hpp"
#include "wordrec/hunt.hpp"
#include "wordrec/optimum.hpp"
#include "wordrec/recover.hpp"
#include "wordrec/transcript.hpp"

namespace wordrec::python {
namespace {

/// A rank has four bytes over more than 256 letters, and else one.
template <class L = Letter>
std::span<const L> word_of(std::string_view bytes) {
  return {reinterpret_cast<const L*>(bytes.data()), bytes.size() / sizeof(L)};
}

template <class Word>
py::bytes bytes_of(const Word& word, std::size_t k) {
  if (sizeof word[0] > 1 && k <= max_alphabet_size)
    return bytes_of(wordrec::Word(word.begin(), word.end()), k);
  return {reinterpret_cast<const char*>(word.data()), std::span(word).size_bytes()};
}

WideWord wide_word_of(std::string_view bytes, std::size_t k) {
  const auto widened = [](auto letters) { return WideWord(letters.begin(), letters.end()); };
  return k > max_alphabet_size ? widened(word_of<WideLetter>(bytes)) : widened(word_of(bytes));
}

/// A thread costs more than a short call, which is over before Ctrl-C could matter.
template <class Work>
auto directly_if(bool is_short, std::size_t threads, const Work& work) {
  return is_short ? work() : interruptibly(threads, [&](Mailbox& /*mailbox*/) { return work(); });
}

mpz_class count_of(WordView word, WordView pattern, std::size_t threads) {
  return directly_if(is_quick_count(word.size(), pattern.size()), threads,
                     [&] { return count_subword(word, pattern); });
}

/// Keeps the queries of a game for Python, if that is wanted.
class Trace {
 public:
  /// 0 means that none is kept.
  explicit Trace(std::uint64_t most_bytes) : room_(most_bytes) {}

  [[nodiscard]] QueryObserver observer() {
    if (room_ == 0) return nullptr;
    return [this](std::string_view phase, WideView query, const mpz_class& answer) {
      if ((bytes_ += 200 + 2 * query.size_bytes() + 16 * mpz_size(answer.get_mpz_t())) > room_)
        throw LimitError(
            "the trace is too large for the memory; play a shorter word, or write it to a file with run");
      steps_.push_back(
          {.phase = std::string(phase), .query = {query.begin(), query.end()}, .answer = answer});
    };
  }
  [[nodiscard]] py::list to_list(std::size_t k) const {
    py::list list;
    for (const auto& [phase, query, answer] : steps_)
      list.append(py::make_tuple(phase, bytes_of(query, k), to_python(answer)));
    return list;
  }

 private:
  std::uint64_t room_, bytes_ = 0;
  std::vector<GameStep> steps_;
};

/// `n` is the length of the hidden word, as far as that is known.
template <class AnyOutcome>
py::tuple tuple_of(const Strategy& strategy, const AnyOutcome& outcome, std::size_t n, std::size_t k,
                   const Trace& trace) {
  return py::make_tuple(bytes_of(outcome.word, k), model_name(strategy.model()), outcome.queries,
                        strategy.bound(n, k), to_python(outcome.query_letters), outcome.longest_query,
                        outcome.phases, trace.to_list(k));
}

/// With a mailbox, it is called on the engine's thread, and has the Python thread call the function.
class FunctionOracle final : public WideOracle {
 public:
  FunctionOracle(Mailbox* mailbox, py::handle function, std::size_t k)
      : mailbox_(mailbox), function_(function), k_(k) {}

  mpz_class answer_wide(Model model, WideView query) override {
    const auto answer = std::make_shared<mpz_class>();
    const auto step = [answer, model, function = function_, k = k_,
                       word = WideWord(query.begin(), query.end())] {
      *answer = from_python(call_python(function, model_name(model), bytes_of(word, k)));
    };
    mailbox_ != nullptr ? mailbox_->call(step) : step();
    return *answer;
  }

 private:
  Mailbox* mailbox_;
  py::handle function_;
  std::size_t k_;
};

/// Asks the queries of another game, to see whether a word gives the same answers.
class Replay final : public WideStrategy {
 public:
  explicit Replay(Model model) : model_(model) {}

  [[nodiscard]] std::string_view name() const override { return "replay"; }
  [[nodiscard]] Model model() const override { return model_; }
  [[nodiscard]] WideWord reconstruct_wide(Queries& queries) const override {
    agrees = std::ranges::all_of(log, [&](const auto& step) {
      return queries.ask_edited(step.first.before, step.first.middle, step.first.after) == step.second;
    });
    return {};
  }

  std::vector<std::pair<Edit, mpz_class>> log;
  mutable bool agrees = false;

 private:
  Model model_;
};

py::tuple play_game(const AnyStrategy& any, std::string_view word, std::size_t k, std::uint64_t max_work,
                    bool whole_answers, std::optional<std::uint64_t> max_queries, std::uint64_t trace_bytes,
                    std::size_t threads) {
  Trace trace(trace_bytes);
  const PlayOptions options{.max_work = max_work,
                            .whole_answers = whole_answers,
                            .max_queries = max_queries,
                            .on_query = trace.observer()};
  const std::size_t n = word.size() / (k > max_alphabet_size ? sizeof(WideLetter) : 1);
  if (const auto* rules = std::get_if<OwnRules>(&any)) {
    const OwnStrategy strategy(*rules, {.model = rules->model, .most_letters = n, .threads = threads},
                               nullptr);
    return tuple_of(strategy, play_wide(strategy, wide_word_of(word, k), k, options), n, k, trace);
  }
  const Strategy& strategy = find_strategy(std::get<std::string>(any));
  if (k > max_alphabet_size || whole_answers || options.on_query) {
    const auto play_any = [&] { return play_wide(strategy, wide_word_of(word, k), k, options); };
    return tuple_of(strategy, directly_if(false, threads, play_any), n, k, trace);
  }
  // The game of a word of this size mostly takes no longer than to start a thread.
  constexpr std::size_t least_threaded_size = 8000;
  return tuple_of(
      strategy,
      directly_if(n * k < least_threaded_size, threads, [&] { return play(strategy, word_of(word), k); }), n,
      k, trace);
}

/// The game, and whether its word gives all the answers.
std::pair<py::tuple, bool> solve_game(const AnyStrategy& any, const py::function& function, std::size_t k,
                                      std::optional<std::size_t> length, std::size_t max_length,
                                      std::optional<std::uint64_t> max_queries, std::uint64_t trace_bytes,
                                      std::size_t threads) {
  Trace trace(trace_bytes);
  const SolveOptions options{
      .length = length, .max_length = max_length, .max_queries = max_queries, .on_query = trace.observer()};
  if (const auto* rules = std::get_if<OwnRules>(&any)) {
    Replay replay(rules->model);
    const OwnStrategy strategy(*rules, {.model = rules->model, .threads = threads, .log = &replay.log},
                               nullptr);
    FunctionOracle oracle(nullptr, function, k);
    const WideOutcome outcome = solve_wide(strategy, oracle, k, options);
    const std::size_t n = length.value_or(outcome.word.size());
    static_cast<void>(directly_if(false, threads, [&] { return play_wide(replay, outcome.word, k); }));
    return {tuple_of(strategy, outcome, n, k, trace), replay.agrees && n == outcome.word.size()};
  }
  const Strategy& strategy = find_strategy(std::get<std::string>(any));
  const WideOutcome outcome = interruptibly(threads, [&, callee = py::handle(function)](Mailbox& mailbox) {
    FunctionOracle oracle(&mailbox, callee, k);
    return solve_wide(strategy, oracle, k, options);
  });
  return {tuple_of(strategy, outcome, outcome.word.size(), k, trace), true};
}

/// The game on the costliest word, that word, its letters, and whether all words were played.
py::tuple hunt_words(const AnyStrategy& any, std::size_t k, std::size_t n, std::uint64_t steps,
                     std::uint64_t seed, std::uint64_t max_work, std::uint64_t max_memory,
                     std::size_t threads, const TableFile& file) {
  const auto with_strategy = [&](Mailbox* mailbox, const auto& use) {
    const auto* rules = std::get_if<OwnRules>(&any);
    if (rules == nullptr) return use(find_strategy(std::get<std::string>(any)));
    return use(OwnStrategy(*rules, {.model = rules->model, .most_letters = n, .threads = threads}, mailbox));
  };
  const Quarry quarry = interruptibly(threads, [&](Mailbox& mailbox) {
    return with_strategy(&mailbox, [&](const Strategy& strategy) {
      HuntTable table(file);
      Quarry found =
          table.add(strategy, k, n, {steps, seed, max_work}, {.threads = threads, .max_memory = max_memory});
      table.complete();
      return found;
    });
  });
  const py::tuple game = with_strategy(
      nullptr, [&](const Strategy& strategy) { return tuple_of(strategy, quarry.outcome, n, k, Trace(0)); });
  return py::make_tuple(game, bytes_of(quarry.word, k), std::u32string(quarry.alphabet.letters()),
                        quarry.exhaustive);
}

std::string table_of_game(const std::vector<std::tuple<std::string, WideWord, py::int_>>& trace,
                          std::vector<std::string> letters, bool are_tokens) {
  std::vector<GameStep> steps;
  steps.reserve(trace.size());
  for (const auto& [phase, query, answer] : trace)
    steps.push_back({.phase = phase, .query = query, .answer = from_python(answer)});
  return transcript(steps, {.texts = std::move(letters), .are_tokens = are_tokens});
}

py::list deck_of(std::string_view word, std::size_t k, std::size_t length, std::size_t threads) {
  const bool is_short = std::pow(k, length) * static_cast<double>(word.size() + 100) < 1e6;
  py::list counts;
  for (const mpz_class& count :
       directly_if(is_short, threads, [&] { return deck(word_of(word), k, length); }))
    counts.append(to_python(count));
  return counts;
}

std::vector<std::string> words_with(const std::vector<std::pair<std::string, py::int_>>& given,
                                    std::uint64_t max_steps, std::uint64_t max_words, std::size_t threads) {
  std::vector<std::pair<std::string, mpz_class>> counts;
  counts.reserve(given.size());
  for (const auto& [pattern, count] : given) counts.emplace_back(pattern, from_python(count));
  return interruptibly(threads, [&](Mailbox& /*mailbox*/) {
    return recover(counts, {max_steps, max_words});
  });
}

/// The two bounds, and the tree as JSON.
std::tuple<std::size_t, std::size_t, std::string> optimum_of(std::uint8_t model, std::size_t k, std::size_t n,
                                                             std::uint64_t max_steps,
                                                             std::uint64_t max_memory, std::size_t threads) {
  return interruptibly(threads, [&](Mailbox& /*mailbox*/) {
    const Optimum found =
        optimum(static_cast<Model>(model), k, n, {max_steps},
                {.threads = threads, .max_memory = max_memory, .refuses_large_words = true});
    return std::tuple(found.at_least, found.at_most, tree_as_json(found));
  });
}

py::list strategy_list() {
  py::list list;
  for (const Strategy* strategy : strategies()) {
    const StrategyDescription description = describe_strategy(strategy->name());
    list.append(py::make_tuple(strategy->name(), model_name(strategy->model()), description.bound,
                               description.source));
  }
  return list;
}

}  // namespace

void bind_games(py::module_& module) {
  module.def("count", [](std::string_view word, std::string_view pattern, std::size_t threads) {
    return to_python(count_of(word_of(word), word_of(pattern), threads));
  });
  module.def("deck", deck_of);
  module.def("recover", words_with);
  module.def("optimum", optimum_of);
  module.def("play", play_game);
  module.def("solve", solve_game);
  module.def("hunt", hunt_words);
  module.def("transcript", table_of_game);
  module.def("first_difference", [](std::string_view hidden, std::string_view returned,
                                    std::vector<std::string> letters, bool are_tokens) {
    const std::size_t k = letters.size();
    return first_difference(wide_word_of(hidden, k), wide_word_of(returned, k),
                            {.texts = std::move(letters), .are_tokens = are_tokens});
  });
  module.attr("default_hunt_steps") = HuntOptions{}.steps;
  module.def("strategies", strategy_list);
  module.def("named_alphabet", [](const std::string& name) {
    return std::u32string(named_wide_alphabet(name).value_or(WideAlphabet()).letters());
  });
  module.def("doubt_about_alphabet",
             [](std::string_view name) { return doubt_about_alphabet(name, as_keyword); });
  module.attr("default_max_work") = default_max_work;
  module.attr("default_optimum_steps") = OptimumLimits{}.max_steps;
  module.attr("default_max_steps") = RecoverLimits{}.max_steps;
  module.attr("default_max_words") = RecoverLimits{}.max_words;
}

}  // namespace wordrec::python
