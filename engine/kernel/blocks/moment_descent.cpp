#include "kernel/blocks/moment_descent.hpp"

#include "kernel/blocks/descent.hpp"
#include "kernel/numbers/divisor.hpp"
#include "kernel/numbers/factors.hpp"

namespace wordrec::kernel {
namespace {

constexpr std::size_t frame_bits = 320;

/// Room for a ratio, for the rounding of a weight times a digit, and for the roundings of all levels.
constexpr std::size_t spare_bits = ratio_bits + 32 + 12;

/// The first bits that are worked out are those for about a sixth of a side. Fewer would make a search that
/// succeeds divide more often.
constexpr std::size_t early_share = 6;

thread_local MomentFrame thread_frame;

/// The numbers have a sign, and enough spare bits that it does not matter which way they are rounded.
class MomentSteps {
 public:
  /// What is left of the moments, over the weight of the digit before, and times 2^bits.
  struct Rest {
    /// Empty while nothing has been taken out. Most searches that fail do so early, and need only the first
    /// bits.
    std::vector<mpz_class> moments;
    std::size_t bits = 0;
  };

  MomentSteps(std::uint64_t t, std::size_t q, std::span<const std::int32_t> digits, std::size_t look_ahead,
              const FrameReader& read)
      : t_(t), q_(q), digits_(digits), look_ahead_(look_ahead), read_(read), shift_(q), local_(q) {
    cuts_.push_back({0, 0});
    while (cuts_.back().index < digits.size()) {
      const Cut next = reach(cuts_.back().index, frame_bits);
      cuts_.push_back({next.index, cuts_.back().bits + next.bits});
    }
  }

  bool run(std::span<const mpz_class> moments, const mpz_class& unit) {
    moments_ = moments;
    unit_of_side_ = &unit;
    return descend_by_halves(*this, 0, cuts_.size() - 1, {{}, precision(0, cuts_.size() - 1)});
  }

  bool read_part(std::size_t first, Rest& rest) {
    if (rest.moments.empty()) work_out(rest);
    const MomentFrame::Extent extent{cuts_[first].index, cuts_[first + 1].index,
                                     reach(cuts_[first + 1].index, look_ahead_).index};
    const std::size_t bits = fall_to_horizon(first, first + 1) + guard_bits(extent.horizon - extent.begin);
    fill_binomials(-static_cast<std::int64_t>(extent.begin), shift_);
    for (std::size_t a = 0; a < q_; ++a) {
      local_[a] = rest.moments[a];
      for (std::size_t c = 0; c < a; ++c)
        mpz_addmul(local_[a].get_mpz_t(), rest.moments[c].get_mpz_t(), shift_[a - c].get_mpz_t());
      rescale(local_[a], local_[a], rest.bits, bits);
    }
    unit_ = 0;
    mpz_setbit(unit_.get_mpz_t(), bits);
    return thread_frame.load(t_, digits_.size(), extent, unit_, local_) && read_(thread_frame);
  }

  void fold_part(std::size_t first, Fold& fold) const {
    fold.make(t_, digits_, cuts_[first].index, cuts_[first + 1].index, 0, q_);
  }

  [[nodiscard]] Rest leading(Rest& rest, std::size_t first, std::size_t last) const {
    const std::size_t bits = precision(first, last);
    if (rest.moments.empty() && bits < rest.bits && early_share * (last - first) >= cuts_.size())
      return {{}, bits};
    if (rest.moments.empty()) work_out(rest);
    Rest part{std::vector<mpz_class>(q_), bits};
    for (std::size_t a = 0; a < q_; ++a) rescale(part.moments[a], rest.moments[a], rest.bits, part.bits);
    return part;
  }

  /// Takes folded digits out of `rest`, which becomes (rest * P - sum) / Q.
  bool take_out(const Fold& folded, std::size_t first, std::size_t last, Rest& rest) const {
    if (rest.moments.empty()) work_out(rest);
    const std::size_t bits = precision(first, last);
    // The fold is exact, and may have far more bits than matter here.
    const std::size_t q_bits = bits_in(folded.q);
    const std::size_t size = most_bits_in(rest.moments);
    const std::size_t dropped = q_bits - std::min(q_bits, bits + 128 + (size - std::min(size, rest.bits)));
    {
      const mpz_class p = folded.p >> dropped;
      const SharedFactors by_p(p, size);
      for_each_product(q_, size, [&](std::size_t a) {
        mpz_class& moment = rest.moments[a];
        by_p.times_first(moment);
        rescale(moment, moment, rest.bits, bits);
        mpz_class sum;
        rescale(sum, folded.sums[a], dropped, bits);
        moment -= sum;
      });
    }
    const mpz_class q = folded.q >> dropped;
    const Divisor by_q(q, most_bits_in(rest.moments));
    for_each_product(q_, size, [&](std::size_t a) { by_q.divide(rest.moments[a]); });
    rest.bits = bits;
    return true;
  }

  [[nodiscard]] std::uint64_t t() const { return t_; }

 private:
  /// Before digit `index`, the weights have fallen by at most so many bits.
  struct Cut {
    std::size_t index, bits;
  };

  /// The place at which the weights have fallen by about `bits` more than at `index`, and the fall to there.
  [[nodiscard]] Cut reach(std::size_t index, std::size_t bits) const {
    // An upper bound on log2(W_j / W_{j-1}), which grows as j falls.
    const auto fall = [this](std::uint64_t j) {
      return static_cast<std::uint64_t>(fixed_log2(t_ + j) - fixed_log2(j) + 8);
    };
    const std::uint64_t high = digits_.size() - index;
    if (high == 0 || bits == 0) return {index, 0};
    const std::uint64_t count = std::min(ceil_div(bits * log_unit, fall(high)), high <= 16 ? high : high / 2);
    return {index + count, ceil_div(count * fall(high - count + 1), log_unit)};
  }

  /// Moving the origin of the moments past x digits multiplies their errors by less than (x + q)^q.
  [[nodiscard]] std::size_t guard_bits(std::size_t x) const {
    return spare_bits + (q_ - 1) * std::bit_width(x + q_);
  }

  [[nodiscard]] std::size_t fall_to_horizon(std::size_t first, std::size_t last) const {
    return cuts_[last].bits - cuts_[first].bits + reach(cuts_[last].index, look_ahead_).bits;
  }

  /// The bits that the frames between two cuts need. The last horizon need not be the farthest, hence the
  /// margin.
  [[nodiscard]] std::size_t precision(std::size_t first, std::size_t last) const {
    return fall_to_horizon(first, last) + guard_bits(digits_.size()) + (last - first > 1 ? look_ahead_ : 0);
  }

  void work_out(Rest& rest) const {
    const bool is_whole_side = rest.bits == precision(0, cuts_.size() - 1);
    const Divisor by_unit(*unit_of_side_, most_bits_in(moments_) + rest.bits + 1);
    rest.moments.resize(q_);
    for_each_product(q_, rest.bits, [&](std::size_t a) {
      mpz_class& moment = rest.moments[a];
      moment = moments_[a] << rest.bits;
      // A part is rounded down, as if it were cut from the whole.
      if (moment < 0 && !is_whole_side) moment -= *unit_of_side_ - 1;
      by_unit.divide(moment);
    });
  }

  static void rescale(mpz_class& to, const mpz_class& value, std::size_t old_bits, std::size_t new_bits) {
    if (old_bits >= new_bits) {
      to = value >> (old_bits - new_bits);
    } else {
      to = value << (new_bits - old_bits);
    }
  }

  std::uint64_t t_;
  std::size_t q_;
  std::span<const std::int32_t> digits_;
  std::size_t look_ahead_;
  const FrameReader& read_;
  std::span<const mpz_class> moments_;
  const mpz_class* unit_of_side_ = nullptr;
  std::vector<Cut> cuts_;
  std::vector<mpz_class> shift_, local_;
  mpz_class unit_;
};

}  // namespace

bool descend_moments(std::uint64_t t, std::span<const mpz_class> moments,
                     std::span<const std::int32_t> digits, std::size_t look_ahead, const FrameReader& read,
                     mpz_class& side_unit) {
  const std::size_t b = digits.size();
  if (side_unit == 0) binomial(side_unit, t + b, b);
  if (t + b > 2 * frame_bits)
    return MomentSteps(t, moments.size(), digits, look_ahead, read).run(moments, side_unit);
  // One frame holds the exact numbers.
  thread_local mpz_class unit;
  thread_local std::array<mpz_class, most_moments> scaled;
  unit = side_unit << (ratio_bits + 2);
  for (std::size_t a = 0; a < moments.size(); ++a) scaled[a] = moments[a] << (ratio_bits + 2);
  return thread_frame.load(t, b, {0, b, b}, unit, {scaled.data(), moments.size()}) && read(thread_frame);
}

}  // namespace wordrec::kernel
