#pragma once

#include <vector>

#include "kernel/simd/kernels.hpp"

namespace wordrec::kernel {

/// The kernels that this processor can run, slowest first.
[[nodiscard]] std::vector<const Kernels*> supported();

/// The fastest of those, capped by WORDREC_SIMD. @throws UsageError if that names no instruction set.
[[nodiscard]] const Kernels* choose();

namespace detail {
inline const Kernels*& chosen() {
  static const Kernels* kernels = choose();
  return kernels;
}
}  // namespace detail

[[nodiscard]] inline const Kernels& active() { return *detail::chosen(); }
/// For tests and benchmarks. Not while other threads compute.
inline void activate(const Kernels& kernels) { detail::chosen() = &kernels; }

}  // namespace wordrec::kernel
