#pragma once

// The built-in strategies, in the order of `wordrec strategies`. A new one needs its header and a line here.

#include <tuple>

#include "strategies/count.hpp"
#include "strategies/count_adaptive.hpp"
#include "strategies/count_average.hpp"
#include "strategies/count_fleischmann.hpp"
#include "strategies/factor.hpp"
#include "strategies/factor_adaptive.hpp"
#include "strategies/factor_count.hpp"
#include "strategies/factor_iwama.hpp"
#include "strategies/factor_skiena.hpp"
#include "strategies/subword.hpp"
#include "strategies/subword_adaptive.hpp"
#include "strategies/subword_afshar.hpp"
#include "strategies/subword_lothaire.hpp"
#include "strategies/subword_skiena.hpp"

namespace wordrec::strategy {

using Catalog = std::tuple<Count,             //
                           CountAverage,      //
                           Subword,           //
                           Factor,            //
                           CountAdaptive,     //
                           SubwordAdaptive,   //
                           FactorAdaptive,    //
                           CountFleischmann,  //
                           SubwordSkiena,     //
                           SubwordAfshar,     //
                           SubwordLothaire,   //
                           FactorSkiena,      //
                           FactorIwama,       //
                           FactorCount>;

}  // namespace wordrec::strategy
