#include "wordrec/game.hpp"

#include <fmt/format.h>

#include <functional>

#include "game/contender.hpp"
#include "game/work_limit.hpp"
#include "oracles/spelled/word_oracle.hpp"
#include "support/memory/mappings.hpp"
#include "support/threads/scopes.hpp"
#include "wordrec/error.hpp"

namespace wordrec {
namespace {

void check_limits(std::size_t n, std::size_t k, std::size_t most_letters) {
  if (n > max_word_length || k > most_letters) {
    throw LimitError(fmt::format(
        "found {} letters over an alphabet of {}, past the limits of {} and {}; cut the word into windows{}",
        n, k, max_word_length, most_letters,
        k > most_letters && !is_wide(most_letters) ? ", or use play_wide or solve_wide" : ""));
  }
}

/// Passes answers on, and keeps a hash of each.
class Witness final : public AnyOracle {
 public:
  explicit Witness(Oracle& oracle) : oracle_(oracle) {}

  mpz_class answer_any(Model model, AnyView query) override {
    mpz_class answer = answer_of(oracle_, model, query);
    const std::string_view limbs(reinterpret_cast<const char*>(mpz_limbs_read(answer.get_mpz_t())),
                                 mpz_size(answer.get_mpz_t()) * sizeof(mp_limb_t));
    digest_ = (digest_ ^ digest_ >> 29) * 0x9E3779B97F4A7C15 + std::hash<std::string_view>{}(limbs);
    return answer;
  }
  [[nodiscard]] std::uint64_t digest() const { return digest_; }

 private:
  Oracle& oracle_;
  std::uint64_t digest_ = 0;
};

/// A strategy does not notice every false answer. But it is deterministic: if its word is the hidden one, a
/// game against that word gets the same answers. This asks the oracle nothing.
void check_answers(const BuiltinStrategy& strategy, AnyView word, std::size_t k, const SolveOptions& options,
                   std::uint64_t digest) {
  if (options.length && word.size() != *options.length) {
    impossible_answers(fmt::format("they give a word of {} letters, not {}", word.size(), *options.length));
  }
  WordOracle truth(word);
  Witness replay(truth);
  Ledger ledger;
  QueryCounter counter(replay, strategy.model(), k,
                       {.length = word.size(), .max_length = word.size(), .max_queries = {}}, ledger);
  static_cast<void>(strategy.play_plain(counter));
  if (replay.digest() != digest) impossible_answers("no word gives them all");
}

template <class Result>
Result solve_as(const Strategy& strategy, Oracle& oracle, std::size_t k, const SolveOptions& options) {
  Bill bill;
  Witness witness(oracle);
  const BuiltinStrategy* builtin = as_builtin(strategy);
  QueryCounter counter(builtin != nullptr ? witness : oracle, strategy.model(), k, options, bill.ledger);
  const AnyWord word = Contender(strategy).play(counter);
  bill.own_phases = counter.own_phases();
  if (builtin != nullptr) {
    if (!options.length) static_cast<void>(counter.checked_size(word.size()));
    check_answers(*builtin, word.view(), k, options, witness.digest());
  }
  return outcome_of<Result>(word.view(), bill);
}

template <class Result>
Result play_as(const Strategy& strategy, AnyView hidden, std::size_t k, const PlayOptions& options) {
  check_letters(hidden, k);
  const AnyWord padded = AnyWord::copy_of(hidden, is_wide(k));
  const std::array strategies{&strategy};
  const Contender contender(strategy);
  const QueryCounter::Observer observer = QueryCounter::observer_for(options.on_query);
  const GameSetting setting{.whole_answers = options.whole_answers,
                            .max_queries = options.max_queries,
                            .observer = observer ? &observer : nullptr,
                            .max_work = options.max_work};
  Bill bill;
  if (!contender.plays_fast(setting)) {
    if (may_refuse_work(strategies, hidden.size(), k, options.max_work))
      check_work(strategies, GameSize(HiddenWord(padded.view(), k)), options.max_work);
    // The caller's own code keeps the caller's floating-point modes.
    return outcome_of<Result>(contender.play_spelled_out(padded.view(), k, setting, bill).view(), bill);
  }
  const HiddenWord word(padded.view(), k);
  check_work_of_word(strategies, word, options.max_work);
  const CallScope call;
  return outcome_of<Result>(contender.play(word, setting, bill).view(), bill);
}

}  // namespace

Outcome play(const Strategy& strategy, WordView hidden, std::size_t alphabet_size) {
  check_limits(hidden.size(), alphabet_size, max_alphabet_size);
  const memory::TrimAtExit trim;
  return play_as<Outcome>(strategy, hidden, alphabet_size, {});
}

WideOutcome play_wide(const Strategy& strategy, WideView hidden, std::size_t alphabet_size,
                      const PlayOptions& options) {
  check_limits(hidden.size(), alphabet_size, max_wide_alphabet_size);
  const memory::TrimAtExit trim;
  return play_as<WideOutcome>(strategy, hidden, alphabet_size, options);
}

Outcome solve(const Strategy& strategy, Oracle& oracle, std::size_t alphabet_size,
              const SolveOptions& options) {
  check_limits(options.length.value_or(0), alphabet_size, max_alphabet_size);
  return solve_as<Outcome>(strategy, oracle, alphabet_size, options);
}

WideOutcome solve_wide(const Strategy& strategy, Oracle& oracle, std::size_t alphabet_size,
                       const SolveOptions& options) {
  check_limits(options.length.value_or(0), alphabet_size, max_wide_alphabet_size);
  return solve_as<WideOutcome>(strategy, oracle, alphabet_size, options);
}

}  // namespace wordrec
