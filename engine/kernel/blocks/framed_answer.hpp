#pragma once

#include "kernel/blocks/frames.hpp"
#include "support/memory/buffer.hpp"

#include <cassert>
#include <memory>

namespace wordrec::kernel {

/// The answers to some moments of a side, or to a group, which are worked out only as far as they are read.
/// It holds the digits that they are made of, but all that it tells is a function of the answers.
class FramedAnswer {
 public:
  FramedAnswer() = default;
  /// The moments below `count` of these digits, which nobody can get back. A reader sees only those after the
  /// first `lead` as digits. @pre lead == 0 or count == 1
  FramedAnswer(std::uint64_t t, RawBuffer<std::int32_t> digits, std::size_t lead, std::size_t count)
      : query_{.t = t,
               .owner = std::make_shared<const RawBuffer<std::int32_t>>(std::move(digits)),
               .digits = {},
               .lead = lead,
               .count = count} {
    query_.digits = query_.owner->view();
    assert(lead == 0 || count == 1);
  }
  FramedAnswer(FramedAnswer&& other) noexcept { *this = std::move(other); }
  /// Swaps, so that no answer is left with a view of digits that it does not hold.
  FramedAnswer& operator=(FramedAnswer&& other) noexcept {
    std::swap(query_, other.query_);
    return *this;
  }

  [[nodiscard]] std::size_t moments() const { return query_.count; }

  /// As descend() on the whole answers. Linear while the reader's digits are the true ones, and else
  /// quasi-linear in the length of the wrong path. @throws std::logic_error if the plan is for other sizes.
  [[nodiscard]] bool read(const FramePlan& plan, std::span<const std::int32_t> digits,
                          const FrameReader& reader) const;

  [[nodiscard]] std::vector<mpz_class> whole() const;
  /// Of the first.
  [[nodiscard]] bool is_negative() const;

 private:
  class Reading;

  struct Query {
    std::uint64_t t = 0;
    /// A reading holds it too. Its reader could else drop the answer, and get the digits' memory as its own.
    std::shared_ptr<const RawBuffer<std::int32_t>> owner;
    std::span<const std::int32_t> digits;
    std::size_t lead = 0, count = 0;

    [[nodiscard]] std::size_t b() const { return digits.size() - lead; }
  };

  Query query_;
};

}  // namespace wordrec::kernel
