#pragma once

// Divide and conquer for reading digits, as in radix conversion: the upper half of the digits depends only on
// the upper half of the bits. Groups and moments share the recursion, and differ in how they cut and round.

#include <concepts>
#include <cstddef>

#include "kernel/blocks/fold.hpp"
#include "support/threads/cancellation.hpp"

namespace wordrec::kernel {

/// The digits are cut into parts, and `first` and `last` are the numbers of two cuts. A Rest is what is left
/// of the answers.
template <class T>
concept DescentSteps = requires(T steps, typename T::Rest rest, Fold fold, std::size_t first,
                                std::size_t last) {
  { steps.read_part(first, rest) } -> std::same_as<bool>;
  steps.fold_part(first, fold);
  // As much of the rest as the parts between the cuts need.
  { steps.leading(rest, first, last) } -> std::same_as<typename T::Rest>;
  // Takes out the digits before cut `first`. False if they are worth more than there is.
  { steps.take_out(fold, first, last, rest) } -> std::same_as<bool>;
  { steps.t() } -> std::same_as<std::uint64_t>;
};

/// Reads the parts between two cuts, and folds their digits if that is wanted.
template <DescentSteps Steps>
bool descend_by_halves(Steps& steps, std::size_t first, std::size_t last, typename Steps::Rest rest,
                       Fold* folded = nullptr) {
  if (last - first == 1) {
    stop_if_cancelled();
    if (!steps.read_part(first, rest)) return false;
    if (folded != nullptr) steps.fold_part(first, *folded);
    return true;
  }
  const std::size_t middle = (first + last) / 2;
  Fold own;
  Fold& upper = folded != nullptr ? *folded : own;
  if (!descend_by_halves(steps, first, middle, steps.leading(rest, first, middle), &upper) ||
      !steps.take_out(upper, middle, last, rest))
    return false;
  own = {};
  if (!descend_by_halves(steps, middle, last, std::move(rest), folded != nullptr ? &own : nullptr))
    return false;
  if (folded != nullptr) folded->join(steps.t(), own);
  return true;
}

}  // namespace wordrec::kernel
