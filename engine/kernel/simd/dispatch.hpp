#pragma once

#include <atomic>
#include <string>
#include <vector>

#include "kernel/simd/kernels.hpp"

namespace wordrec::kernel {

struct Processor {
  std::string vendor;
  unsigned family = 0;
  bool has_avx2 = false, has_avx512 = false;  ///< Each with all else that its kernels use.
};

[[nodiscard]] Processor this_processor();

/// The kernels that suit a processor, slowest first.
[[nodiscard]] std::vector<const Kernels*> supported(const Processor& processor = this_processor());

/// The fastest of those, up to the one that `cap` names. @throws UsageError if that names none.
[[nodiscard]] const Kernels* choose(const Processor& processor, const char* cap);

namespace detail {
inline constinit std::atomic<const Kernels*> chosen = nullptr;
const Kernels& choose_for_this_process();
}  // namespace detail

[[nodiscard]] inline const Kernels& active() {
  const Kernels* kernels = detail::chosen.load(std::memory_order_relaxed);
  return kernels != nullptr ? *kernels : detail::choose_for_this_process();
}
/// For tests and benchmarks. Not while other threads compute.
inline void activate(const Kernels& kernels) { detail::chosen = &kernels; }

}  // namespace wordrec::kernel
