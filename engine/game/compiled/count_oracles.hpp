#pragma once

#include "game/compiled/compiled.hpp"
#include "oracles/count/fast_count.hpp"
#include "oracles/count/plain_count.hpp"

namespace wordrec {

template <>
struct OraclesOf<Model::count> {
  template <class L>
  using Fast = FastCountOracle;
  template <class L>
  using Plain = PlainCountOracle;
};

}  // namespace wordrec
