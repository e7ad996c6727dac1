#pragma once

#include <initializer_list>
#include <memory>
#include <utility>

#include "oracles/ledger.hpp"
#include "oracles/models.hpp"
#include "oracles/spelled/any_oracle.hpp"
#include "wordrec/oracle.hpp"
#include "words/letters.hpp"
#include "words/spelling.hpp"

namespace wordrec {

struct Run {
  WideLetter letter;
  std::size_t length;
};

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

}  // namespace wordrec
