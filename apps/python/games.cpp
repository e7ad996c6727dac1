// Single words: games, counts and decks.

#include <cmath>

#include "bindings.hpp"
#include "wordrec/count.hpp"
#include "wordrec/error.hpp"
#include "wordrec/game.hpp"
#include "wordrec/optimum.hpp"
#include "wordrec/recover.hpp"

namespace wordrec::python {
namespace {

/// A rank has four bytes over more than 256 letters, and else one.
template <class L = Letter>
std::span<const L> word_of(std::string_view bytes) {
  return {reinterpret_cast<const L*>(bytes.data()), bytes.size() / sizeof(L)};
}

template <class Word>
py::bytes bytes_of(const Word& word) {
  return {reinterpret_cast<const char*>(word.data()), std::span(word).size_bytes()};
}

/// A thread costs more than a short call, which is over before Ctrl-C could matter.
template <class Work>
auto directly_if(bool is_short, std::size_t threads, const Work& work, const std::stop_token& stop = {}) {
  return is_short ? work()
                  : interruptibly(
                        threads, [&](Mailbox& /*mailbox*/) { return work(); }, stop);
}

mpz_class count_of(WordView word, WordView pattern, std::size_t threads, const std::stop_token& stop = {}) {
  const bool is_short =
      static_cast<double>(word.size() * pattern.size()) * static_cast<double>(pattern.size()) < 1e6;
  return directly_if(
      is_short, threads, [&] { return count_subword(word, pattern); }, stop);
}

template <class AnyOutcome>
py::tuple tuple_of(const Strategy& strategy, const AnyOutcome& outcome, std::size_t k) {
  return py::make_tuple(bytes_of(outcome.word), model_name(strategy.model()), outcome.queries,
                        strategy.bound(outcome.word.size(), k), to_python(outcome.query_letters),
                        outcome.longest_query, outcome.phases);
}

/// It is called on the engine's thread, and has the Python thread call the function.
class FunctionOracle final : public Oracle {
 public:
  FunctionOracle(Mailbox& mailbox, py::handle function) : mailbox_(mailbox), function_(function.ptr()) {}

  mpz_class answer(Model model, WordView query) override { return call(model, query); }
  mpz_class answer_wide(Model model, WideView query) override { return call(model, query); }

 private:
  template <class L>
  mpz_class call(Model model, std::span<const L> query) {
    const auto answer = std::make_shared<mpz_class>();
    mailbox_.call([answer, model, function = function_, word = std::vector<L>(query.begin(), query.end())] {
      *answer = from_python(call_python(function, model_name(model), bytes_of(word)));
    });
    return *answer;
  }

  Mailbox& mailbox_;
  PyObject* function_;
};

/// What `ask` reaches. A function may keep it after the game, or give it to other threads. The GIL guards it.
class Asker {
 public:
  Asker(Queries& queries, std::stop_source stop) : queries_(queries), stop_(std::move(stop)) {}

  py::object ask(std::string_view query) {
    const auto refuse = [] { return UsageError("this game is over; ask only while the strategy runs"); };
    if (stop_.stop_requested()) throw refuse();
    ++under_way_;
    const std::shared_ptr<void> ender(nullptr, [this](void* /*nothing*/) { --under_way_; });
    try {
      return to_python(queries_.alphabet_size() > max_alphabet_size
                           ? queries_.ask_wide(word_of<WideLetter>(query))
                           : queries_.ask(word_of(query)));
    } catch (const Cancelled&) {
      throw refuse();
    }
  }

  /// Stops the counts that other threads have under way, and waits until they have let go of the word.
  void close() {
    stop_.request_stop();
    // In a forked child those threads do not exist.
    while (under_way_ > 0 && getpid() == process_)
      without_gil([] { std::this_thread::sleep_for(std::chrono::milliseconds(1)); });
  }

 private:
  Queries& queries_;
  std::stop_source stop_;
  std::size_t under_way_ = 0;
  pid_t process_ = getpid();
};

/// It runs on the Python thread.
class FunctionStrategy final : public Strategy {
 public:
  FunctionStrategy(py::function function, Model model) : function_(std::move(function)), model_(model) {}

  [[nodiscard]] std::string_view name() const override { return "python"; }
  [[nodiscard]] Model model() const override { return model_; }

  [[nodiscard]] Word reconstruct(Queries& queries) const override { return call<Letter>(queries); }
  [[nodiscard]] WideWord reconstruct_wide(Queries& queries) const override {
    return call<WideLetter>(queries);
  }

  std::stop_source game_over;

 private:
  template <class L>
  std::vector<L> call(Queries& queries) const {
    const auto asker = std::make_shared<Asker>(queries, game_over);
    const std::shared_ptr<void> closer(nullptr, [&](void* /*nothing*/) { asker->close(); });
    const py::cpp_function ask([asker](std::string_view query) { return asker->ask(query); });
    const py::object bytes = call_python(function_, ask, queries.length());
    const std::span<const L> word = word_of<L>(bytes.cast<std::string_view>());
    return {word.begin(), word.end()};
  }

  py::function function_;
  Model model_;
};

/// Answers for a strategy in Python, and lets Ctrl-C end a long count.
class HiddenWord final : public Oracle {
 public:
  HiddenWord(std::string_view word, std::size_t threads, std::stop_token stop)
      : word_(word), threads_(threads), stop_(std::move(stop)) {}

  mpz_class answer(Model model, WordView query) override {
    return model == Model::count ? count_of(word_of(word_), query, threads_, stop_)
                                 : answer_query(word_of(word_), model, query);
  }
  mpz_class answer_wide(Model model, WideView query) override {
    return directly_if(
        model != Model::count || word_.size() * query.size() < 10'000, threads_,
        [&] { return answer_wide_query(word_of<WideLetter>(word_), model, query); }, stop_);
  }

 private:
  std::string_view word_;
  std::size_t threads_;
  std::stop_token stop_;
};

py::tuple play_builtin(const std::string& name, std::string_view word, std::size_t k, std::uint64_t max_work,
                       bool whole_answers, std::size_t threads) {
  const Strategy& strategy = find_strategy(name);
  const auto play_any = [&](WideView letters) {
    return directly_if(false, threads, [&] {
      return play_wide(strategy, letters, k, {max_work, whole_answers});
    });
  };
  if (k > max_alphabet_size) return tuple_of(strategy, play_any(word_of<WideLetter>(word)), k);
  if (whole_answers) {
    const WordView narrow = word_of<Letter>(word);
    const WideOutcome wide = play_any(WideWord(narrow.begin(), narrow.end()));
    return tuple_of(strategy,
                    Outcome{{wide.word.begin(), wide.word.end()},
                            wide.queries,
                            wide.query_letters,
                            wide.longest_query,
                            wide.phases},
                    k);
  }
  return tuple_of(
      strategy,
      directly_if(word.size() * k < 2000, threads, [&] { return play(strategy, word_of(word), k); }), k);
}

py::tuple play_function(const py::function& function, std::uint8_t model, std::string_view word,
                        std::size_t k, std::optional<std::uint64_t> max_queries, std::size_t threads) {
  const FunctionStrategy strategy(function, static_cast<Model>(model));
  HiddenWord oracle(word, threads, strategy.game_over.get_token());
  if (k > max_alphabet_size) {
    const std::size_t n = word.size() / sizeof(WideLetter);
    return tuple_of(strategy, solve_wide(strategy, oracle, k, {n, n, max_queries}), k);
  }
  return tuple_of(strategy, solve(strategy, oracle, k, {word.size(), word.size(), max_queries}), k);
}

py::tuple solve_by_function(const std::string& name, const py::function& function, std::size_t k,
                            std::optional<std::size_t> length, std::size_t max_length,
                            std::optional<std::uint64_t> max_queries, std::size_t threads) {
  const Strategy& strategy = find_strategy(name);
  const auto solve_by = [&](auto solver) {
    const auto work = [&, options = SolveOptions{length, max_length, max_queries},
                       callee = function.ptr()](Mailbox& mailbox) {
      FunctionOracle oracle(mailbox, callee);
      return solver(strategy, oracle, k, options);
    };
    return tuple_of(strategy, interruptibly(threads, work), k);
  };
  return k > max_alphabet_size ? solve_by(solve_wide) : solve_by(solve);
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
  module.def("play", play_builtin);
  module.def("play_function", play_function);
  module.def("solve", solve_by_function);
  module.def("strategies", strategy_list);
  module.def("named_alphabet", [](const std::string& name) {
    return std::u32string(named_wide_alphabet(name).value_or(WideAlphabet()).letters());
  });
  module.def("doubt_about_alphabet", doubt_about_alphabet);
  module.attr("default_max_work") = default_max_work;
  module.attr("default_optimum_steps") = OptimumLimits{}.max_steps;
  module.attr("default_max_steps") = RecoverLimits{}.max_steps;
  module.attr("default_max_words") = RecoverLimits{}.max_words;
}

}  // namespace wordrec::python
