#include "game/contender.hpp"

#include "oracles/spelled/word_oracle.hpp"

namespace wordrec {

void Bill::list_phases(Phases& phases) const {
  phases.clear();
  for_each_phase([&](std::string_view name, std::uint64_t queries) { phases.emplace_back(name, queries); });
}

AnyWord Contender::play(QueryCounter& counter) const {
  if (builtin_ != nullptr) return builtin_->play_plain(counter);
  if (strategy_->is_told_length()) counter.tell_length();
  if (is_wide(counter.alphabet_size())) return WideLetters::copy_of(strategy_->reconstruct_wide(counter));
  return Letters::copy_of(strategy_->reconstruct(counter));
}

WorkMeter::Terms Contender::terms_of(std::uint64_t max_work) const {
  const strategy::Work& work = builtin_->info().work;
  return {.strategy = builtin_->name(),
          .max_work = max_work,
          .per_pair = static_cast<std::uint64_t>(work.per_pair),
          .per_block = static_cast<std::uint64_t>(work.per_block)};
}

AnyWord Contender::play_spelled_out(AnyView hidden, std::size_t k, const GameSetting& setting,
                                    Bill& bill) const {
  WordOracle oracle(hidden);
  QueryCounter counter(
      oracle, strategy_->model(), k,
      {.length = hidden.size(), .max_length = hidden.size(), .max_queries = setting.max_queries},
      bill.ledger);
  counter.spelling = setting.spelling;
  if (setting.observer != nullptr) counter.observer = *setting.observer;
  AnyWord word = play(counter);
  bill.own_phases = counter.own_phases();
  return word;
}

}  // namespace wordrec
