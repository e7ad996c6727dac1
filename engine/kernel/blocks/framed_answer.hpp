#pragma once

#include "kernel/blocks/frames.hpp"
#include "support/memory/buffer.hpp"

namespace wordrec::kernel {

/// The answers to some moments of a side, or to a group, which are worked out only as far as they are read.
/// It holds the digits that they are made of, but all that it tells is a function of the answers.
class FramedAnswer {
 public:
  /// Makes these the moments below `count` of lead + b digits, which the caller must write. A reader sees
  /// only the last b as digits.
  /// @pre lead == 0 or count == 1
  [[nodiscard]] std::span<std::int32_t> assign(std::uint64_t t, std::size_t lead, std::size_t b,
                                               std::size_t count);

  [[nodiscard]] std::size_t moments() const { return count_; }

  /// As descend() on the whole answers. Linear while the reader's digits are the true ones, and else
  /// quasi-linear in the length of the wrong path. @throws std::logic_error if the plan is for other sizes.
  [[nodiscard]] bool read(const FramePlan& plan, std::span<const std::int32_t> digits,
                          const FrameReader& reader) const;

  [[nodiscard]] std::vector<mpz_class> whole() const;
  /// Of the first.
  [[nodiscard]] bool is_negative() const;

 private:
  class Reading;

  std::uint64_t t_ = 0;
  std::size_t lead_ = 0, b_ = 0, count_ = 0;
  RawBuffer<std::int32_t> digits_;
};

}  // namespace wordrec::kernel
