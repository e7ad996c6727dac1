#pragma once

// Makes a BuiltinStrategy of a definition. The files beside this one do so for the strategies of one model
// each, so that a change to a strategy compiles only its own kind again.

#include "game/registry.hpp"
#include "support/threads/made_once.hpp"

namespace wordrec {

/// Has the types Fast<L> and Plain<L>, the oracles for letters of type L.
template <Model Kind>
struct OraclesOf;

template <class Definition>
class Compiled final : public BuiltinStrategy {
  using Oracles = OraclesOf<Definition::info.model>;

 public:
  Compiled() : BuiltinStrategy(Definition::info) {}

  [[nodiscard]] strategy::Bound bound(std::size_t n, std::size_t k) const override {
    if (k == 0) return Definition::bound(0, 1) ? strategy::Bound(0) : std::nullopt;
    return Definition::bound(n, k);
  }
  [[nodiscard]] AnyWord play_fast(GameState& game) const override {
    AnyWord word = play_on<Oracles::template Fast>(game, game.hidden.alphabet_size());
    game.ledger.check_all_counted();
    return word;
  }
  [[nodiscard]] AnyWord play_plain(QueryCounter& counter) const override {
    return play_on<Oracles::template Plain>(counter, counter.alphabet_size());
  }

 private:
  template <template <class> class Oracle, class Game>
  AnyWord play_on(Game& game, std::size_t k) const {
    if (k > Definition::info.most_letters) check_alphabet(k);
    if (k == 0) return {};
    // Only the factor strategies handle letters one by one, and so are compiled for each width.
    if constexpr (!std::is_same_v<Oracle<Letter>, Oracle<WideLetter>> &&
                  is_wide(Definition::info.most_letters)) {
      if (is_wide(k)) return solve<Oracle<WideLetter>>(game, k);
    }
    return solve<Oracle<Letter>>(game, k);
  }

  template <class Oracle, class Game>
  static AnyWord solve(Game& game, std::size_t k) {
    Oracle oracle(game);
    return Definition::solve(oracle, k);
  }
};

template <class Definition>
const BuiltinStrategy& compiled() {
  return made_once([] { return Compiled<Definition>(); });
}

}  // namespace wordrec
