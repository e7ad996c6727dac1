#pragma once

#include <cstdint>

namespace wordrec {

/// GMP ends the process if an allocation fails, so work on long numbers claims its memory first. That does
/// nothing unless the caller has set Control::refuses_large_words.
class [[nodiscard]] MemoryClaim {
 public:
  /// @throws LimitError if so much is not free, beside the claims of other threads.
  explicit MemoryClaim(double bytes);
  MemoryClaim(const MemoryClaim&) = delete;
  MemoryClaim& operator=(const MemoryClaim&) = delete;
  ~MemoryClaim();

  /// A smaller claim is not worth a look at the free memory.
  static constexpr double least_bytes = 16 << 20;

 private:
  std::uint64_t bytes_ = 0;
};

}  // namespace wordrec
