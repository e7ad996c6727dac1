#include "kernel/simd/dispatch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string_view>

#include "support/utf8.hpp"
#include "wordrec/error.hpp"

namespace wordrec::kernel {

std::vector<const Kernels*> supported() {
  std::vector<const Kernels*> sets{&portable_kernels};
#if defined(__x86_64__)
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("bmi2") ||
      !__builtin_cpu_supports("popcnt")) {
    return sets;
  }
  sets.push_back(&avx2_kernels);
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl") &&
      __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512vbmi2")) {
    sets.push_back(&avx512_kernels);
  }
#endif
  return sets;
}

const Kernels* choose() {
  const std::vector<const Kernels*> sets = supported();
  const char* cap = std::getenv("WORDREC_SIMD");
  if (cap == nullptr || *cap == '\0') return sets.back();
  constexpr std::array<std::string_view, 3> names{"portable", "avx2", "avx512"};
  const auto level = static_cast<std::size_t>(std::find(names.begin(), names.end(), cap) - names.begin());
  if (level == names.size()) {
    throw UsageError(
        fmt::format("WORDREC_SIMD is '{}', expected portable, avx2 or avx512; correct or unset it",
                    utf8::printable(cap)));
  }
  return sets[std::min(level, sets.size() - 1)];
}

}  // namespace wordrec::kernel
