#include "kernel/simd/dispatch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#if defined(__x86_64__)
#include <cpuid.h>
#endif

#include "support/text/utf8.hpp"
#include "wordrec/error.hpp"

namespace wordrec::kernel {

Processor this_processor() {
  Processor processor;
#if defined(__x86_64__)
  __builtin_cpu_init();
  processor.has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                       __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma") &&
                       __builtin_cpu_supports("popcnt");
  processor.has_avx512 = processor.has_avx2 && __builtin_cpu_supports("avx512f") &&
                         __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                         __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi") &&
                         __builtin_cpu_supports("avx512vbmi2");
  // The vendor's name is in EBX, EDX and ECX, in that order.
  std::array<unsigned, 3> name{};
  unsigned signature = 0;
  __get_cpuid(0, &signature, name.data(), &name[2], &name[1]);
  processor.vendor.assign(reinterpret_cast<const char*>(name.data()), sizeof name);
  __get_cpuid(1, &signature, name.data(), &name[2], &name[1]);
  const unsigned base_family = signature >> 8 & 0xF;
  processor.family = base_family + (base_family == 0xF ? signature >> 20 & 0xFF : 0);
#endif
  return processor;
}

std::vector<const Kernels*> supported([[maybe_unused]] const Processor& processor) {
  std::vector<const Kernels*> sets{&portable_kernels};
#if defined(__x86_64__)
  // Before Zen 3, which is family 0x19, pdep and pext are microcode that takes up to hundreds of cycles.
  const bool pdep_is_slow =
      (processor.vendor == "AuthenticAMD" || processor.vendor == "HygonGenuine") && processor.family < 0x19;
  if (processor.has_avx2) sets.push_back(&avx2_table_kernels);
  if (processor.has_avx2 && !pdep_is_slow) sets.push_back(&avx2_kernels);
  if (processor.has_avx512) sets.push_back(&avx512_kernels);
#endif
  return sets;
}

const Kernels* choose(const Processor& processor, const char* cap) {
  const std::vector<const Kernels*> sets = supported(processor);
  if (cap == nullptr || *cap == '\0') return sets.back();
  constexpr std::array<std::string_view, 4> names{"portable", "avx2-no-pdep", "avx2", "avx512"};
  const auto level = static_cast<std::size_t>(std::find(names.begin(), names.end(), cap) - names.begin());
  if (level == names.size()) {
    throw UsageError(fmt::format(
        "WORDREC_SIMD is '{}', expected portable, avx2-no-pdep, avx2 or avx512; correct or unset it",
        utf8::printable(cap)));
  }
  return sets[std::min(level, sets.size() - 1)];
}

const Kernels& detail::choose_for_this_process() {
  return *(chosen = choose(this_processor(), std::getenv("WORDREC_SIMD")));
}

}  // namespace wordrec::kernel
