#pragma once

#include <climits>

#include "oracles/fast/game_state.hpp"
#include "oracles/spelled/query_counter.hpp"
#include "strategies/common.hpp"
#include "wordrec/game.hpp"

namespace wordrec {

/// A strategy of the catalog, compiled once for each kind of oracle.
class BuiltinStrategy : public Strategy {
 public:
  explicit BuiltinStrategy(const strategy::StrategyInfo& info) : info_(info) {}

  [[nodiscard]] const strategy::StrategyInfo& info() const { return info_; }
  [[nodiscard]] std::string_view name() const final { return info_.name; }
  [[nodiscard]] Model model() const final { return info_.model; }
  [[nodiscard]] Word reconstruct(Queries& queries) const final;
  [[nodiscard]] WideWord reconstruct_wide(Queries& queries) const final;

  /// @throws LimitError if the strategy is not for so many letters.
  void check_alphabet(std::size_t k) const;

  [[nodiscard]] virtual AnyWord play_fast(GameState& game) const = 0;
  [[nodiscard]] virtual AnyWord play_plain(QueryCounter& counter) const = 0;

 private:
  strategy::StrategyInfo info_;
};

/// See game/compiled.
template <class Definition>
[[nodiscard]] const BuiltinStrategy& compiled();

[[nodiscard]] const std::vector<const BuiltinStrategy*>& builtin_strategies();
/// Null for a caller's own strategy.
[[nodiscard]] inline const BuiltinStrategy* as_builtin(const Strategy& strategy) {
  return dynamic_cast<const BuiltinStrategy*>(&strategy);
}
/// @throws UsageError
[[nodiscard]] const BuiltinStrategy& find_builtin(std::string_view name);

/// The strategies that `names` stand for, each once. "all" is every one of that `release` that takes
/// `most_letters`, the size of the largest alphabet to come, or any alphabet if that is not known. @throws
/// UsageError, LimitError
[[nodiscard]] std::vector<const Strategy*> choose_strategies(std::span<const std::string> names,
                                                             std::optional<std::size_t> most_letters,
                                                             int release = INT_MAX);

}  // namespace wordrec
