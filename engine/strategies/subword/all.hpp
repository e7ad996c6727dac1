#pragma once

#include "strategies/subword/subword.hpp"
#include "strategies/subword/subword_adaptive.hpp"
#include "strategies/subword/subword_afshar.hpp"
#include "strategies/subword/subword_context.hpp"
#include "strategies/subword/subword_lothaire.hpp"
#include "strategies/subword/subword_skiena.hpp"
