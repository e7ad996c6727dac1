#include "game/compiled/compiled.hpp"
#include "oracles/subword/fast_subword.hpp"
#include "oracles/subword/plain_subword.hpp"
#include "strategies/subword/subword.hpp"
#include "strategies/subword/subword_adaptive.hpp"
#include "strategies/subword/subword_afshar.hpp"
#include "strategies/subword/subword_context.hpp"
#include "strategies/subword/subword_lothaire.hpp"
#include "strategies/subword/subword_skiena.hpp"

namespace wordrec {

template <>
struct OraclesOf<Model::subword> {
  template <class L>
  using Fast = FastSubwordOracle;
  template <class L>
  using Plain = PlainSubwordOracle;
};

template const BuiltinStrategy& compiled<strategy::Subword>();
template const BuiltinStrategy& compiled<strategy::SubwordAdaptive>();
template const BuiltinStrategy& compiled<strategy::SubwordSkiena>();
template const BuiltinStrategy& compiled<strategy::SubwordAfshar>();
template const BuiltinStrategy& compiled<strategy::SubwordLothaire>();
template const BuiltinStrategy& compiled<strategy::SubwordContext>();

}  // namespace wordrec
