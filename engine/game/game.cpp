#include "wordrec/game.hpp"

#include <fmt/format.h>

#include <functional>

#include "game/player.hpp"
#include "oracles/word_oracle.hpp"
#include "support/memory/mappings.hpp"
#include "support/threads/scopes.hpp"
#include "wordrec/error.hpp"

namespace wordrec {
namespace {

Outcome outcome_of(WordView word, const Ledger& ledger) {
  Outcome outcome{{word.begin(), word.end()},
                  ledger.total.queries,
                  to_mpz(ledger.total.letters),
                  ledger.total.longest,
                  {}};
  list_phases(ledger, outcome.phases);
  return outcome;
}

void check_limits(std::size_t n, std::size_t k) {
  if (n > max_word_length || k > max_alphabet_size) {
    throw LimitError(fmt::format(
        "found {} letters over an alphabet of {}, past the limits of {} and {}; cut the word into windows", n,
        k, max_word_length, max_alphabet_size));
  }
}

/// Passes answers on, and keeps a hash of each.
class Witness final : public Oracle {
 public:
  explicit Witness(Oracle& oracle) : oracle_(oracle) {}

  mpz_class answer(Model model, WordView query) override {
    mpz_class answer = oracle_.answer(model, query);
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
void check_answers(const BuiltinStrategy& strategy, WordView word, std::size_t k, const SolveOptions& options,
                   std::uint64_t digest) {
  if (options.length && word.size() != *options.length) {
    impossible_answers(fmt::format("they give a word of {} letters, not {}", word.size(), *options.length));
  }
  WordOracle truth(word);
  Witness replay(truth);
  Ledger ledger;
  static_cast<void>(play_plain(strategy, replay, word.size(), k, ledger));
  if (replay.digest() != digest) impossible_answers("no word gives them all");
}

}  // namespace

Outcome play(const Strategy& strategy, WordView hidden, std::size_t alphabet_size) {
  check_limits(hidden.size(), alphabet_size);
  check_letters(hidden, alphabet_size);
  const auto* builtin = dynamic_cast<const BuiltinStrategy*>(&strategy);
  if (builtin == nullptr) {
    WordOracle oracle(hidden);
    return solve(strategy, oracle, alphabet_size, {hidden.size(), hidden.size(), std::nullopt});
  }
  const CallScope call;
  const memory::TrimAtExit trim;
  const Letters padded = Letters::copy_of(hidden);
  const HiddenWord word(padded.view(), alphabet_size);
  Ledger ledger;
  GameState game(word, ledger);
  const Letters found = builtin->play_fast(game);
  return outcome_of(found.view(), ledger);
}

Outcome solve(const Strategy& strategy, Oracle& oracle, std::size_t alphabet_size,
              const SolveOptions& options) {
  check_limits(options.length.value_or(0), alphabet_size);
  Ledger ledger;
  Witness witness(oracle);
  QueryCounter counter(witness, strategy.model(), alphabet_size, options, ledger);
  const auto* builtin = dynamic_cast<const BuiltinStrategy*>(&strategy);
  if (builtin == nullptr) {
    const Word word = strategy.reconstruct(counter);
    return outcome_of(word, ledger);
  }
  const Letters word = builtin->play_plain(counter);
  if (!options.length) static_cast<void>(counter.checked_size(word.size()));
  check_answers(*builtin, word.view(), alphabet_size, options, witness.digest());
  return outcome_of(word.view(), ledger);
}

}  // namespace wordrec
