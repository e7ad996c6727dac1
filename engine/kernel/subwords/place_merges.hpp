#pragma once

// Two sorted lists of places (see LetterPlaces) in the order of their word.

#include <cstdint>
#include <span>

namespace wordrec::kernel {

using Places = std::span<const std::uint32_t>;

/// For each of `ones`, how many of `zeros` are less. @pre all three have slack.
void zeros_before_places(Places zeros, Places ones, std::uint32_t* out);

/// Writes all places in order, and for each a 0 if it is from `left` and a 1 if from `right`. False if they
/// share one.
[[nodiscard]] bool merge_places(Places left, Places right, std::uint32_t* places, std::uint8_t* sides);

}  // namespace wordrec::kernel
