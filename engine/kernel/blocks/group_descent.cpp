#include "kernel/blocks/group_descent.hpp"

#include <algorithm>
#include <vector>

#include "kernel/blocks/descent.hpp"
#include "kernel/blocks/fold.hpp"
#include "kernel/blocks/group_code.hpp"
#include "kernel/numbers/divisor.hpp"
#include "support/memory/scratch.hpp"
#include "support/numbers/integer_math.hpp"

namespace wordrec::kernel {
namespace {

/// One limb more than the bits need absorbs every rounding on the way.
std::size_t limbs_for(std::uint64_t bits) { return ceil_div(bits, 64) + 1; }

/// number / divisor + 1, which is never below the true quotient.
void divide_up(mpz_class& number, const mpz_class& divisor) {
  Divisor(divisor, bits_in(number)).divide(number);
  ++number;
}

void make_fraction(const mpz_class& value, const mpz_class& weight, std::size_t limbs, Fraction& fraction) {
  fraction.scaled = value << (64 * limbs);
  fraction.limbs = limbs;
  divide_up(fraction.scaled, weight);
}

/// Every fraction is rounded up, so that the digits that are read greedily are exact.
class GroupSteps {
 public:
  using Rest = Fraction;

  GroupSteps(std::uint64_t t, std::span<std::uint32_t> digits, DescentPlan plan, const SegmentReader& read)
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
    make_fraction(value, top_weight, limbs(0, cuts_.size() - 1), rest);
    return descend_by_halves(*this, 0, cuts_.size() - 1, std::move(rest));
  }

  bool read_part(std::size_t first, Fraction& rest) const { return read_(segment(first), rest); }
  void fold_part(std::size_t first, Fold& fold) const {
    fold.make(t_, as_signed(digits_), digits_.size() - cuts_[first].j, digits_.size() - cuts_[first + 1].j, 0,
              1);
  }
  [[nodiscard]] Fraction leading(const Fraction& rest, std::size_t first, std::size_t last) const {
    Fraction part{{}, limbs(first, last)};
    mpz_cdiv_q_2exp(part.scaled.get_mpz_t(), rest.scaled.get_mpz_t(), 64 * (rest.limbs - part.limbs));
    return part;
  }
  /// What the digits leave is (rest * P - sum) / Q.
  bool take_out(const Fold& fold, std::size_t first, std::size_t last, Fraction& rest) const {
    const std::size_t kept = limbs(first, last);
    multiply(rest.scaled, rest.scaled, fold.p);
    mpz_cdiv_q_2exp(rest.scaled.get_mpz_t(), rest.scaled.get_mpz_t(), 64 * (rest.limbs - kept));
    rest.scaled -= fold.sums[0] << (64 * kept);
    if (rest.scaled < 0) return false;
    divide_up(rest.scaled, fold.q);
    rest.limbs = kept;
    return true;
  }
  [[nodiscard]] std::uint64_t t() const { return t_; }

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

  [[nodiscard]] Segment segment(std::size_t first) const {
    return {cuts_[first + 1].j, cuts_[first].j, horizon(first + 1).j};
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
    return GroupSteps(t, digits, plan, read).run(value, top_weight);
  Scratch<Fraction> whole;
  make_fraction(value, top_weight, limbs_for(bits), *whole);
  return read({0, digits.size(), 0}, *whole);
}

}  // namespace wordrec::kernel
