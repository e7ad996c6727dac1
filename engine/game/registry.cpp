#include "game/registry.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "strategies/catalog.hpp"
#include "support/text/options.hpp"
#include "support/text/utf8.hpp"
#include "support/threads/made_once.hpp"
#include "wordrec/error.hpp"

namespace wordrec {
namespace {

template <class... Definitions>
std::vector<const BuiltinStrategy*> compile(std::type_identity<std::tuple<Definitions...>> /*catalog*/) {
  return {&compiled<Definitions>()...};
}

Word narrowed(WideView word) {
  check_letters(word, max_alphabet_size);
  return as_vector<Letter>(word);
}

/// Lets a built-in strategy run inside someone else's.
class ForwardingOracle final : public Oracle {
 public:
  explicit ForwardingOracle(Queries& queries) : queries_(queries) {}
  mpz_class answer(Model /*model*/, WordView query) override { return queries_.ask(query); }
  mpz_class answer_wide(Model /*model*/, WideView query) override { return queries_.ask_wide(query); }

 private:
  Queries& queries_;
};

}  // namespace

WideWord Strategy::reconstruct_wide(Queries& queries) const {
  if (!is_wide(queries.alphabet_size())) return as_vector<WideLetter>(reconstruct(queries));
  throw LimitError(fmt::format(
      "{} takes at most {} letters, and this alphabet has {}; derive it from WideStrategy, or use fewer",
      utf8::printable(name()), max_alphabet_size, queries.alphabet_size()));
}

Word WideStrategy::reconstruct(Queries& queries) const { return narrowed(reconstruct_wide(queries)); }
Word BuiltinStrategy::reconstruct(Queries& queries) const { return narrowed(reconstruct_wide(queries)); }

WideWord BuiltinStrategy::reconstruct_wide(Queries& queries) const {
  ForwardingOracle oracle(queries);
  Ledger ledger;
  QueryCounter counter(oracle, model(), queries.alphabet_size(),
                       {queries.length(), max_word_length, std::nullopt}, ledger);
  return as_vector<WideLetter>(play_plain(counter).view());
}

void BuiltinStrategy::check_alphabet(std::size_t k) const {
  if (k <= info_.most_letters) return;
  throw LimitError(
      fmt::format("{} is for {} alphabets, with a limit of {} letters, and this one has {}{}", name(),
                  info_.most_letters == 2 ? "binary" : "smaller", info_.most_letters, k,
                  remedies({"choose another strategy", "recode the letters with " + option("map")})));
}

const std::vector<const BuiltinStrategy*>& builtin_strategies() {
  return made_once([] { return compile(std::type_identity<strategy::Catalog>()); });
}

const BuiltinStrategy& find_builtin(std::string_view name) {
  std::vector<std::string_view> names;
  for (const BuiltinStrategy* strategy : builtin_strategies()) {
    if (strategy->name() == name) return *strategy;
    names.push_back(strategy->name());
  }
  throw UsageError(fmt::format("unknown strategy '{}', expected one of {}", utf8::printable(name),
                               fmt::join(names, ", ")));
}

std::vector<const Strategy*> choose_strategies(std::span<const std::string> names,
                                               std::optional<std::size_t> most_letters, int release) {
  std::vector<const Strategy*> chosen;
  const auto add = [&](const BuiltinStrategy& strategy) {
    strategy.check_alphabet(most_letters.value_or(0));
    if (std::find(chosen.begin(), chosen.end(), &strategy) == chosen.end()) chosen.push_back(&strategy);
  };
  for (const std::string& name : names) {
    if (name != "all") {
      add(find_builtin(name));
      continue;
    }
    for (const BuiltinStrategy* strategy : builtin_strategies()) {
      if (strategy->info().since <= release &&
          strategy->info().most_letters >= most_letters.value_or(max_wide_alphabet_size))
        add(*strategy);
    }
  }
  return chosen;
}

const std::vector<const Strategy*>& strategies() {
  return made_once(
      [] { return std::vector<const Strategy*>(builtin_strategies().begin(), builtin_strategies().end()); });
}

const Strategy& find_strategy(std::string_view name) { return find_builtin(name); }

StrategyDescription describe_strategy(std::string_view name) {
  const strategy::StrategyInfo& info = find_builtin(name).info();
  return {info.bound, info.source};
}

}  // namespace wordrec
