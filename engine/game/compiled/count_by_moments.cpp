#include "game/compiled/count_oracles.hpp"
#include "strategies/count/count_lean.hpp"
#include "strategies/count/count_log.hpp"
#include "strategies/count/count_merge.hpp"

namespace wordrec {

template const BuiltinStrategy& compiled<strategy::CountLog>();
template const BuiltinStrategy& compiled<strategy::CountLean>();
template const BuiltinStrategy& compiled<strategy::CountMerge>();

}  // namespace wordrec
