#pragma once

// Sequential decoding of a side's blocks from q moments, by the stack algorithm of Zigangirov and Jelinek.
//
// The choices of lengths s_0, s_1, ... form a tree. With W_i the weight of block i in the first moment, and P
// the chance of a length under the BlockModel, a path through the tree has the Fano metric
//
//     M = sum over its blocks i of ( log P(s_i) + q log(W_i / W_{i+1}) ).
//
// The second term is the number of bits of the moments that the block accounts for. With enough moments it
// outweighs the first on average, so that the true path rises.
//
// What a path leaves of the moments gives an estimate of the next block. A length for that block has the
// *priority* M - penalty, where M includes it, and the penalty grows with its distance from the estimate. The
// search always extends the path with the highest priority. After a wrong length the estimates soon fit no
// likely one, or what is left cannot be made of the remaining zeros at all, and the search goes back.
//
// Example. A pair has 8 ones and 9 zeros. Its first four blocks are 0, 5, 0, 0, and weigh 56, 21, 6, 1. So
// both moments, C(w, 0 1^5) and C(w, 1 0 1^5), are 105. The search makes these paths in turn:
//
//     path      estimate   priority   metric   what is left of the moments
//     1           0.61       -2.6       0.9    49, 56
//     1 0         0.16        0.8       3.3    49, 7     A dead end: 8 zeros of weight 6 cannot make 49.
//     0           0.61       -4.3       1.7    105, 0
//     0 5         5.06       -0.6       0.3    0, 0
//     0 5 0       0.03        2.9       4.3    0, 0
//     0 5 0 0     0.00        8.3       8.3    0, 0

#include <functional>

#include "kernel/blocks/moment_descent.hpp"
#include "strategies/count/moments/block_model.hpp"
#include "strategies/count/moments/pair_limits.hpp"

namespace wordrec::strategy {

/// Told how many blocks of a side have been read.
using SideProgress = std::function<void(std::size_t blocks)>;

/// Both come to the same decision. The plain search takes every step, and the quick one first tries
/// open_paths.hpp.
enum class Searching : std::uint8_t { quick, plain };

/// Finds likely blocks for a side from fewer moments than rounding needs. The moments are relative to the
/// side's guess. If it returns true, `found` has exactly those moments and keeps the limits, but may not be
/// the truth.
///
/// It gives up when its steps run out, or if a *runner-up* gets to the end too: another path whose priority
/// is nowhere more than `margin` below that of the first. The caller then asks one more moment. All
/// arithmetic is on integers, so every machine finds the same.
/// @pre the side has at most half of the pair's blocks, and at least one. Its guess keeps the limits.
[[nodiscard]] bool search_moments(const PairSide& side, kernel::MomentAnswers moments, std::int64_t margin,
                                  BlockModel& model, std::span<std::uint32_t> found,
                                  const SideProgress& progress, Searching searching = Searching::quick);

}  // namespace wordrec::strategy
