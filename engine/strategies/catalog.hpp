#pragma once

// The built-in strategies, in the order of `wordrec strategies`. A new one needs its header and a line here.

#include <tuple>

#include "strategies/count/count.hpp"
#include "strategies/count/count_adaptive.hpp"
#include "strategies/count/count_average.hpp"
#include "strategies/count/count_fleischmann.hpp"
#include "strategies/count/count_lean.hpp"
#include "strategies/count/count_log.hpp"
#include "strategies/count/count_merge.hpp"
#include "strategies/factor/factor.hpp"
#include "strategies/factor/factor_adaptive.hpp"
#include "strategies/factor/factor_bet.hpp"
#include "strategies/factor/factor_count.hpp"
#include "strategies/factor/factor_iwama.hpp"
#include "strategies/factor/factor_skiena.hpp"
#include "strategies/subword/subword.hpp"
#include "strategies/subword/subword_adaptive.hpp"
#include "strategies/subword/subword_afshar.hpp"
#include "strategies/subword/subword_context.hpp"
#include "strategies/subword/subword_lothaire.hpp"
#include "strategies/subword/subword_skiena.hpp"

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
                           FactorCount,       //
                           CountLog,          //
                           CountLean,         //
                           CountMerge,        //
                           FactorBet,         //
                           SubwordContext>;

}  // namespace wordrec::strategy
