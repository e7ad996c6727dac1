#pragma once

#include "strategies/factor/factor.hpp"
#include "strategies/factor/factor_adaptive.hpp"
#include "strategies/factor/factor_bet.hpp"
#include "strategies/factor/factor_count.hpp"
#include "strategies/factor/factor_iwama.hpp"
#include "strategies/factor/factor_skiena.hpp"
