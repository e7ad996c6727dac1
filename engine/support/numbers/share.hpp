#pragma once

namespace wordrec {

/// Nothing is all of nothing, so that work of no size counts as done.
template <class Part, class Whole>
[[nodiscard]] double share_of(Part part, Whole whole) {
  return whole == 0 ? 1.0 : static_cast<double>(part) / static_cast<double>(whole);
}

}  // namespace wordrec
