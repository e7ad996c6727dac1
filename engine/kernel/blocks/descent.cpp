#include "kernel/blocks/descent.hpp"

#include "kernel/blocks/fold.hpp"
#include "kernel/numbers/divisor.hpp"
#include "support/threads/cancellation.hpp"

namespace wordrec::kernel {
namespace {

/// For several moments, the first bits that are worked out are those for about a sixth of the parts. Fewer
/// would make a search that succeeds divide more often.
constexpr std::size_t early_share = 6, least_parts_for_early_bits = 8;

void rescale(mpz_class& to, const mpz_class& value, std::size_t old_bits, std::size_t new_bits) {
  if (old_bits >= new_bits) {
    to = value >> (old_bits - new_bits);
  } else {
    to = value << (new_bits - old_bits);
  }
}

class Descent {
 public:
  Descent(const FramePlan& plan, std::size_t q, DescentSource& source, std::span<const std::int32_t> digits,
          const FrameReader& read)
      : plan_(plan), q_(q), source_(source), digits_(digits), read_(read), row_(q), frame_(q) {}

  bool run(std::size_t first, std::size_t last) {
    parts_ = last - first;
    return read_parts(first, last, {{}, precision(first, last)}, nullptr);
  }

 private:
  /// As in DescentSource::find_rest.
  struct Rest {
    /// Empty while nothing has been taken out. Most searches that fail do so early, and need only the first
    /// bits.
    std::vector<mpz_class> moments;
    std::size_t bits = 0;
  };

  /// Reads some parts, and folds their digits if that is wanted.
  bool read_parts(std::size_t first, std::size_t last, Rest rest, Fold* folded) {
    if (last - first == 1) {
      stop_if_cancelled();
      if (!read_part(first, rest)) return false;
      if (folded != nullptr) folded->make(plan_.t(), digits_, plan_[first].begin, plan_[last].begin, 0, q_);
      return true;
    }
    const std::size_t middle = (first + last) / 2;
    Fold own;
    Fold& upper = folded != nullptr ? *folded : own;
    if (!read_parts(first, middle, leading(rest, first, middle), &upper)) return false;
    take_out(upper, precision(middle, last), rest);
    own = {};
    if (!read_parts(middle, last, std::move(rest), folded != nullptr ? &own : nullptr)) return false;
    if (folded != nullptr) folded->join(plan_.t(), own);
    return true;
  }

  bool read_part(std::size_t part, Rest& rest) {
    work_out(rest);
    move_origin(rest.moments, plan_[part].begin, row_, frame_);
    const std::size_t bits = plan_[part].bits;
    bool is_sure = true;
    for (mpz_class& number : frame_) is_sure &= round_frame(number, rest.bits - bits);
    if (!is_sure) source_.find_exact_frame(part, frame_);
    return is_in_range(frame_, bits) && read_(part, frame_);
  }

  /// As much of the rest as some parts need.
  [[nodiscard]] Rest leading(Rest& rest, std::size_t first, std::size_t last) const {
    const std::size_t bits = precision(first, last);
    if (rest.moments.empty() && q_ > 1 && parts_ >= least_parts_for_early_bits &&
        early_share * (last - first) > parts_)
      return {{}, bits};
    work_out(rest);
    Rest part{std::vector<mpz_class>(q_), bits};
    for (std::size_t a = 0; a < q_; ++a) rescale(part.moments[a], rest.moments[a], rest.bits, part.bits);
    return part;
  }

  /// Takes folded digits out of `rest`, which becomes (rest * P - sum) / Q.
  void take_out(const Fold& folded, std::size_t bits, Rest& rest) const {
    work_out(rest);
    // The fold is exact, and may have far more bits than matter for a frame that is in range.
    const std::size_t q_bits = bits_in(folded.q);
    const std::size_t size = most_bits_in(rest.moments);
    const std::size_t whole_bits =
        std::max(size - std::min(size, rest.bits), origin_bits(q_, plan_.digits()));
    const std::size_t dropped = q_bits - std::min(q_bits, bits + 128 + whole_bits);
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
  }

  /// The bits that the frames of some parts need. Each level of the recursion adds a few units of error.
  [[nodiscard]] std::size_t precision(std::size_t first, std::size_t last) const {
    return plan_[last - 1].most_fall - plan_[first].most_fall + plan_.most_bits() +
           origin_bits(q_, plan_.digits()) + frame_guard_bits;
  }

  void work_out(Rest& rest) const {
    if (!rest.moments.empty()) return;
    rest.moments.resize(q_);
    source_.find_rest(rest.bits, rest.moments);
  }

  const FramePlan& plan_;
  std::size_t q_;
  DescentSource& source_;
  std::span<const std::int32_t> digits_;
  const FrameReader& read_;
  std::size_t parts_ = 0;
  std::vector<mpz_class> row_, frame_;
};

class WholeSource final : public DescentSource {
 public:
  WholeSource(const FramePlan& plan, std::span<const mpz_class> answers, const mpz_class& top_weight,
              std::span<const std::int32_t> digits)
      : plan_(plan), answers_(answers), top_weight_(top_weight), digits_(digits) {}

  void find_rest(std::size_t bits, std::span<mpz_class> rest) override {
    const Divisor by_weight(top_weight_, most_bits_in(answers_) + bits + 1);
    for_each_product(rest.size(), bits, [&](std::size_t a) {
      rest[a] = answers_[a] << bits;
      by_weight.divide(rest[a]);
    });
  }
  void find_exact_frame(std::size_t part, std::span<mpz_class> frame) override {
    exact_frame(plan_, part, answers_, digits_, frame);
  }

 private:
  const FramePlan& plan_;
  std::span<const mpz_class> answers_;
  const mpz_class& top_weight_;
  std::span<const std::int32_t> digits_;
};

}  // namespace

bool descend(const FramePlan& plan, std::size_t first, std::size_t last, std::size_t q, DescentSource& source,
             std::span<const std::int32_t> digits, const FrameReader& read) {
  return first == last || Descent(plan, q, source, digits, read).run(first, last);
}

bool descend(const FramePlan& plan, std::span<const mpz_class> answers, const mpz_class& top_weight,
             std::span<const std::int32_t> digits, const FrameReader& read) {
  WholeSource source(plan, answers, top_weight, digits);
  return descend(plan, 0, plan.size(), answers.size(), source, digits, read);
}

}  // namespace wordrec::kernel
