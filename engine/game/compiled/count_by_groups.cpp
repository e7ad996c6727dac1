#include "game/compiled/count_oracles.hpp"
#include "strategies/count/count.hpp"
#include "strategies/count/count_adaptive.hpp"
#include "strategies/count/count_average.hpp"
#include "strategies/count/count_fleischmann.hpp"

namespace wordrec {

template const BuiltinStrategy& compiled<strategy::Count>();
template const BuiltinStrategy& compiled<strategy::CountAverage>();
template const BuiltinStrategy& compiled<strategy::CountAdaptive>();
template const BuiltinStrategy& compiled<strategy::CountFleischmann>();

}  // namespace wordrec
