#include "kernel/blocks/group_descent.hpp"

#include <algorithm>
#include <vector>

#include "kernel/blocks/group_code.hpp"
#include "support/numbers/integer_math.hpp"
#include "support/threads/cancellation.hpp"

namespace wordrec::kernel {
namespace {

/// One limb more than the bits need absorbs every rounding on the way.
std::size_t limbs_for(std::uint64_t bits) { return ceil_div(bits, 64) + 1; }

void divide_up(const mpz_class& value, const mpz_class& weight, std::size_t limbs, Fraction& fraction) {
  thread_local mpz_class shifted;
  shifted = value << (64 * limbs);
  fraction.scaled = shifted / weight;
  ++fraction.scaled;
  fraction.limbs = limbs;
}

class Descent {
 public:
  Descent(std::uint64_t t, std::span<std::uint32_t> digits, DescentPlan plan, const SegmentReader& read)
      : t_(t), digits_(digits), look_ahead_(plan.look_ahead ? 1 : 0), read_(read) {
    // An upper bound on log2(W_j / W_{j-1}), which grows as j falls.
    const auto step = [t](std::uint64_t j) {
      return static_cast<std::uint64_t>(fixed_log2(t + j) - fixed_log2(j) + 8);
    };
    cuts_.push_back({digits.size(), 0});
    while (cuts_.back().j > 0) {
      const auto [high, bits] = cuts_.back();
      const std::uint64_t count =
          std::min(ceil_div(plan.segment_bits * log_unit, step(high)), high <= 32 ? high : high / 2);
      cuts_.push_back({high - count, bits + ceil_div(count * step(high - count + 1), log_unit)});
    }
  }

  bool run(const mpz_class& value, const mpz_class& top_weight) {
    Fraction rest;
    divide_up(value, top_weight, limbs(0, cuts_.size() - 1), rest);
    return read(0, cuts_.size() - 1, rest, nullptr);
  }

 private:
  struct Cut {
    std::uint64_t j, bits_above;
  };

  [[nodiscard]] const Cut& horizon(std::size_t last) const {
    return cuts_[std::min(last + look_ahead_, cuts_.size() - 1)];
  }
  [[nodiscard]] std::size_t limbs(std::size_t first, std::size_t last) const {
    return limbs_for(horizon(last).bits_above - cuts_[first].bits_above);
  }

  /// Reads the segments between two cuts, and folds their digits if that is wanted.
  bool read(std::size_t first, std::size_t last, Fraction& rest, FoldedDigits* folded) {
    stop_if_cancelled();
    if (last - first == 1) {
      const Segment segment{cuts_[last].j, cuts_[first].j, horizon(last).j};
      if (!read_(segment, rest)) return false;
      if (folded != nullptr) fold_digits(t_, segment.low, as_signed(segment.part_of(digits_)), true, *folded);
      return true;
    }
    const std::size_t middle = (first + last) / 2;
    FoldedDigits own;
    FoldedDigits& upper = folded != nullptr ? *folded : own;
    Fraction part{{}, limbs(first, middle)};
    mpz_cdiv_q_2exp(part.scaled.get_mpz_t(), rest.scaled.get_mpz_t(), 64 * (rest.limbs - part.limbs));
    if (!read(first, middle, part, &upper)) return false;

    // What the upper digits leave is (rest * P - T) / Q.
    part.limbs = limbs(middle, last);
    rest.scaled *= upper.p;
    mpz_cdiv_q_2exp(rest.scaled.get_mpz_t(), rest.scaled.get_mpz_t(), 64 * (rest.limbs - part.limbs));
    rest.scaled -= upper.t << (64 * part.limbs);
    if (rest.scaled < 0) return false;
    part.scaled = rest.scaled / upper.q;
    ++part.scaled;

    if (folded == nullptr) return read(middle, last, part, nullptr);
    FoldedDigits lower;
    if (!read(middle, last, part, &lower)) return false;
    folded->join(lower, true);
    return true;
  }

  std::uint64_t t_;
  std::span<std::uint32_t> digits_;
  std::size_t look_ahead_;
  const SegmentReader& read_;
  std::vector<Cut> cuts_;
};

}  // namespace

bool descend(std::uint64_t t, const mpz_class& value, const mpz_class& top_weight,
             std::span<std::uint32_t> digits, DescentPlan plan, const SegmentReader& read) {
  if (digits.empty()) return true;
  const std::size_t bits = mpz_sizeinbase(top_weight.get_mpz_t(), 2);
  if (bits > plan.undivided_segments * plan.segment_bits)
    return Descent(t, digits, plan, read).run(value, top_weight);
  thread_local Fraction whole;
  divide_up(value, top_weight, limbs_for(bits), whole);
  return read({0, digits.size(), 0}, whole);
}

}  // namespace wordrec::kernel
