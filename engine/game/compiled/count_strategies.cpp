#include "game/compiled/compiled.hpp"
#include "oracles/count/fast_count.hpp"
#include "oracles/count/plain_count.hpp"
#include "strategies/count/all.hpp"

namespace wordrec {

template <>
struct OraclesOf<Model::count> {
  template <class L>
  using Fast = FastCountOracle;
  template <class L>
  using Plain = PlainCountOracle;
};

template const BuiltinStrategy& compiled<strategy::Count>();
template const BuiltinStrategy& compiled<strategy::CountAverage>();
template const BuiltinStrategy& compiled<strategy::CountAdaptive>();
template const BuiltinStrategy& compiled<strategy::CountFleischmann>();
template const BuiltinStrategy& compiled<strategy::CountLog>();
template const BuiltinStrategy& compiled<strategy::CountLean>();
template const BuiltinStrategy& compiled<strategy::CountMerge>();

}  // namespace wordrec
