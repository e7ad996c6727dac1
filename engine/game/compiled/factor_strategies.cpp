#include "game/compiled/compiled.hpp"
#include "oracles/factor/fast_factor.hpp"
#include "oracles/factor/plain_factor.hpp"
#include "strategies/factor/factor.hpp"
#include "strategies/factor/factor_adaptive.hpp"
#include "strategies/factor/factor_bet.hpp"
#include "strategies/factor/factor_count.hpp"
#include "strategies/factor/factor_iwama.hpp"
#include "strategies/factor/factor_skiena.hpp"

namespace wordrec {

template <Model Kind>
requires(is_told_length(Kind)) struct OraclesOf<Kind> {
  template <class L>
  using Fast = FastFactorOracle<Kind, L>;
  template <class L>
  using Plain = PlainFactorOracle<Kind, L>;
};

template const BuiltinStrategy& compiled<strategy::Factor>();
template const BuiltinStrategy& compiled<strategy::FactorAdaptive>();
template const BuiltinStrategy& compiled<strategy::FactorSkiena>();
template const BuiltinStrategy& compiled<strategy::FactorIwama>();
template const BuiltinStrategy& compiled<strategy::FactorCount>();
template const BuiltinStrategy& compiled<strategy::FactorBet>();

}  // namespace wordrec
