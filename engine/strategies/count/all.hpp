#pragma once

#include "strategies/count/count.hpp"
#include "strategies/count/count_adaptive.hpp"
#include "strategies/count/count_average.hpp"
#include "strategies/count/count_fleischmann.hpp"
#include "strategies/count/count_lean.hpp"
#include "strategies/count/count_log.hpp"
#include "strategies/count/count_merge.hpp"
