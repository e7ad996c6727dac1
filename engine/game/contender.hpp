#pragma once

// The one place that chooses between the fast oracles and queries that are spelled out.

#include "game/registry.hpp"

namespace wordrec {

/// What one game has cost.
struct Bill {
  Ledger ledger;
  /// Set if a caller's strategy named its own phases. They stand in for those of the ledger.
  std::shared_ptr<const Phases> own_phases = nullptr;

  /// Calls visit(name, queries) for each phase that asked any.
  template <class Visit>
  void for_each_phase(const Visit& visit) const {
    if (own_phases) {
      for (const auto& [name, queries] : *own_phases) visit(name, queries);
      return;
    }
    for (std::size_t phase = 0; phase < phase_names.size(); ++phase) {
      if (ledger.phases[phase] > 0) visit(phase_names[phase], ledger.phases[phase]);
    }
  }
  void list_phases(Phases& phases) const;
};

struct GameSetting {
  bool whole_answers = false;
  ProgressReporter reporter = {};
  /// Names the letters for a caller's own strategy.
  const Spelling* spelling = nullptr;
  /// With either of these, each query is spelled out.
  std::optional<std::uint64_t> max_queries = std::nullopt;
  const QueryCounter::Observer* observer = nullptr;
  std::uint64_t max_work = default_max_work;
};

/// A strategy as a game sees it: one of ours, which can describe its queries, or one of the caller's.
class Contender {
 public:
  /// `strategy` must outlive this.
  explicit Contender(const Strategy& strategy) : strategy_(&strategy), builtin_(as_builtin(strategy)) {}

  /// @throws LimitError if the strategy is known not to take so many letters.
  void check_alphabet(std::size_t k) const {
    if (builtin_ != nullptr) builtin_->check_alphabet(k);
  }
  [[nodiscard]] bool plays_fast(const GameSetting& setting) const {
    return builtin_ != nullptr && !setting.max_queries && setting.observer == nullptr;
  }
  /// Against a word that we hold. It adds to `bill`.
  [[nodiscard]] AnyWord play(const HiddenWord& hidden, const GameSetting& setting, Bill& bill) const {
    if (!plays_fast(setting)) return play_spelled_out(hidden.word(), hidden.alphabet_size(), setting, bill);
    GameState game(hidden, bill.ledger, setting.reporter, setting.whole_answers);
    if (rarely(is_wide(hidden.alphabet_size()))) game.work.set_terms(terms_of(setting.max_work));
    return builtin_->play_fast(game);
  }
  /// The same where plays_fast() is false, which needs only the letters.
  [[nodiscard]] AnyWord play_spelled_out(AnyView hidden, std::size_t k, const GameSetting& setting,
                                         Bill& bill) const;
  /// Against any oracle.
  [[nodiscard]] AnyWord play(QueryCounter& counter) const;

 private:
  [[nodiscard]] WorkMeter::Terms terms_of(std::uint64_t max_work) const;

  const Strategy* strategy_;
  const BuiltinStrategy* builtin_;
};

/// An Outcome or a WideOutcome.
template <class Result>
[[nodiscard]] Result outcome_of(AnyView word, const Bill& bill) {
  const GameTally& total = bill.ledger.total;
  Result outcome{.word = as_vector<LetterOf<decltype(Result::word)>>(word),
                 .queries = total.queries,
                 .query_letters = to_mpz(total.letters),
                 .longest_query = total.longest,
                 .phases = {}};
  bill.list_phases(outcome.phases);
  return outcome;
}

}  // namespace wordrec
