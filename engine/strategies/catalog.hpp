#pragma once

// The built-in strategies, in the order of `wordrec strategies`. This only names them, and
// game/compiled includes their headers.

#include <tuple>

namespace wordrec::strategy {

using Catalog = std::tuple<struct Count,             //
                           struct CountAverage,      //
                           struct Subword,           //
                           struct Factor,            //
                           struct CountAdaptive,     //
                           struct SubwordAdaptive,   //
                           struct FactorAdaptive,    //
                           struct CountFleischmann,  //
                           struct SubwordSkiena,     //
                           struct SubwordAfshar,     //
                           struct SubwordLothaire,   //
                           struct FactorSkiena,      //
                           struct FactorIwama,       //
                           struct FactorCount,       //
                           struct CountLog,          //
                           struct CountLean,         //
                           struct CountMerge,        //
                           struct FactorBet,         //
                           struct SubwordContext>;

}  // namespace wordrec::strategy
