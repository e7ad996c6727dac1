#pragma once

#include <initializer_list>
#include <memory>
#include <utility>

#include "oracles/ledger.hpp"
#include "oracles/spelled/edited_query.hpp"
#include "wordrec/oracle.hpp"
#include "words/letters.hpp"
#include "words/spelling.hpp"

namespace wordrec {

struct Run {
  WideLetter letter;
  std::size_t length;
};

class AnyOracle;

/// The name of each phase that asked any query, and how many it did.
using Phases = std::vector<std::pair<std::string, std::uint64_t>>;

/// One game on spelled-out queries: passes each to an Oracle, counts it, and rejects answers out of range.
class QueryCounter final : public Queries {
 public:
  QueryCounter(Oracle& oracle, Model model, std::size_t k, const SolveOptions& options, Ledger& ledger);

  [[nodiscard]] std::size_t alphabet_size() const override { return k_; }
  [[nodiscard]] std::optional<std::size_t> length() const override;
  [[nodiscard]] mpz_class ask(WordView query) override { return ask(Phase::other, query); }

  [[nodiscard]] mpz_class ask_wide(WideView query) override { return ask(Phase::other, query); }
  [[nodiscard]] mpz_class ask_edited(std::size_t before, WideView middle, std::size_t after) override;
  [[nodiscard]] std::vector<std::string> letter_names() const override;
  [[nodiscard]] bool has_given_names() const override {
    return spelling != nullptr && spelling->symbols.kind == Symbols::Kind::named;
  }

  void enter_phase(std::string_view name) override;
  /// In the order of their first queries. Null if the strategy has named none.
  [[nodiscard]] std::shared_ptr<const Phases> own_phases() const { return own_phases_; }

  /// The oracle gets the query in the width of the alphabet.
  [[nodiscard]] mpz_class ask(Phase phase, AnyView query);
  [[nodiscard]] AnyWord spell(std::initializer_list<Run> runs) const;
  /// For a query whose answer is a number of letters or places of w.
  [[nodiscard]] std::size_t ask_size(Phase phase, AnyView query) { return checked_size(ask(phase, query)); }
  /// @throws OracleError if w cannot have this many letters.
  [[nodiscard]] std::size_t checked_size(const mpz_class& letters) const;

  /// Tells the length in any model. @throws UsageError if it is not known.
  void tell_length();

  using Observer = std::function<void(std::string_view phase, AnyView query, const mpz_class& answer)>;
  [[nodiscard]] static Observer observer_for(const QueryObserver& on_query);
  /// As SolveOptions::on_query, which it starts as.
  Observer observer;
  const Spelling* spelling = nullptr;

 private:
  void count(Phase phase, std::size_t length);
  [[nodiscard]] std::string_view name_of(Phase phase) const {
    return phase == Phase::other ? own_phase_ : phase_names[static_cast<std::size_t>(phase)];
  }
  void check_answer(const mpz_class& answer, std::size_t length) const;

  Oracle& oracle_;
  AnyOracle* own_oracle_;  ///< The same, if it is one of ours.
  Model model_;
  std::size_t k_;
  SolveOptions options_;
  Ledger& ledger_;
  bool tells_length_ = false;
  std::string own_phase_{phase_names[static_cast<std::size_t>(Phase::other)]};
  std::shared_ptr<Phases> own_phases_;
  EditedQuery edited_{is_wide(k_)};
};

/// For our own oracles, which take both widths alike.
class AnyOracle : public Oracle {
 public:
  [[nodiscard]] mpz_class answer(Model model, WordView query) final { return answer_any(model, query); }
  [[nodiscard]] mpz_class answer_wide(Model model, WideView query) final { return answer_any(model, query); }
  [[nodiscard]] virtual mpz_class answer_any(Model model, AnyView query) = 0;
  [[nodiscard]] virtual mpz_class answer_edited(Model model, EditedQuery& query) {
    return answer_any(model, query.whole());
  }
};

[[nodiscard]] inline mpz_class answer_of(Oracle& oracle, Model model, AnyView query) {
  return query.is_wide() ? oracle.answer_wide(model, query.wide()) : oracle.answer(model, query.narrow());
}

/// What the plain oracles share. Each is the twin of a fast one: it takes the same descriptions of queries,
/// but spells them out for an Oracle. Parts run in order, so that a transcript is always the same.
class PlainOracle {
 public:
  explicit PlainOracle(QueryCounter& counter) : counter_(counter) {}

  template <class Part>
  void for_each(std::size_t count, std::size_t /*lanes*/, const Part& part) {
    for (std::size_t index = 0; index < count; ++index) part(index);
  }
  template <class Part>
  void both(const Part& part) {
    for_each(2, 2, part);
  }

  template <class Action>
  void one_at_a_time(std::size_t /*key*/, const Action& action) {
    action();
  }

 protected:
  [[nodiscard]] QueryCounter& counter() const { return counter_; }

  /// Notes an answer that implies so many of this letter, to stop an oracle that claims too many in all.
  void note_count(WideLetter letter, std::size_t count) {
    if (count > counts_[letter])
      letters_ = counter_.checked_size(letters_ + count - std::exchange(counts_[letter], count));
  }

 private:
  QueryCounter& counter_;
  Buffer<std::size_t> counts_{counter_.alphabet_size()};
  std::size_t letters_ = 0;
};

[[nodiscard]] constexpr bool is_told_length(Model model) {
  return model == Model::factor || model == Model::factor_count;
}

[[nodiscard]] std::optional<Model> model_named(std::string_view name);

}  // namespace wordrec
