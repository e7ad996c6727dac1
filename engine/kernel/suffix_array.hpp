#pragma once

#include "words/letters.hpp"

namespace wordrec::kernel {

/// The starts of the suffixes of `word`, in lexicographic order, in linear time. Unlike libdivsufsort, it
/// takes letters of either width and can be stopped. `starts` is the room for them, of any size.
/// @pre the word has only letters below k. @throws Cancelled
/// @par Example  For banana: 5, 3, 1, 0, 4, 2.
void sort_suffixes(AnyView word, std::size_t k, RawBuffer<std::uint32_t>& starts);

}  // namespace wordrec::kernel
