#include "kernel/blocks/framed_answer.hpp"

#include <optional>
#include <stdexcept>

#include "kernel/blocks/descent.hpp"
#include "kernel/blocks/fold.hpp"
#include "kernel/blocks/frames_ahead.hpp"
#include "kernel/blocks/moment_code.hpp"
#include "kernel/numbers/divisor.hpp"
#include "kernel/numbers/factors.hpp"
#include "support/memory/scratch.hpp"
#include "support/threads/cancellation.hpp"
#include "support/threads/parallel.hpp"

namespace wordrec::kernel {
namespace {

/// Each batch of frames also passes the digits of two or three more. Most searches that fail do so early, so
/// the batches grow.
constexpr std::size_t first_batch_frames = 12, most_batch_frames = 96;

/// Adds numbers * 2^bits / divisor to `sums`. Only the leading bits of a long divisor matter.
void add_quotients(std::span<mpz_class> numbers, const mpz_class& divisor, std::size_t bits,
                   std::span<mpz_class> sums) {
  const std::size_t size = most_bits_in(numbers);
  const std::size_t dropped =
      bits_in(divisor) - std::min(bits_in(divisor), bits + 64 + size - std::min(size, bits_in(divisor)));
  const mpz_class leading = divisor >> dropped;
  const Divisor by_leading(leading, size + bits - std::min(size, dropped) + 1);
  for_each_product(sums.size(), bits, [&](std::size_t a) {
    numbers[a] = (numbers[a] >> dropped) << bits;
    by_leading.divide(numbers[a]);
    sums[a] += numbers[a];
  });
}

}  // namespace

/// While the reader is right, frames come from FramesAhead. After a wrong digit they come by descents, each
/// as long as the wrong path so far.
class FramedAnswer::Reading final : DescentSource {
 public:
  Reading(const Query& answer, const FramePlan& plan, std::span<const std::int32_t> digits,
          const FrameReader& reader)
      : answer_(answer),
        plan_(plan),
        digits_(digits),
        reader_(reader),
        truth_(answer.digits.subspan(answer.lead)) {}

  bool run() {
    if (answer_.lead > 0) start_wrong_path(0);
    while (part_ < plan_.size()) {
      if (!(is_wrong_ ? follow_wrong_path() : follow_right_path())) return false;
    }
    return true;
  }

 private:
  struct Room {
    FramesAhead ahead, next;
    std::vector<mpz_class> frame;
  };

  bool follow_right_path() {
    Scratch<Room> room;
    room->frame.resize(answer_.count);
    const auto end_of_batch = [this](std::size_t first, std::size_t frames) {
      return plan_.size() - first < 2 * frames ? plan_.size() : first + frames;
    };
    std::optional<BackgroundTask> making_next;
    for (std::size_t batch = first_batch_frames; part_ < plan_.size();
         batch = std::min(2 * batch, most_batch_frames)) {
      stop_if_cancelled();
      const std::size_t last = end_of_batch(part_, batch);
      if (making_next) {
        making_next->wait();
        making_next.reset();
        std::swap(room->ahead, room->next);
      } else {
        room->ahead.make(plan_, truth_, answer_.count, part_, last);
      }
      // A reader that has come so far is likely to stay right.
      if (batch == most_batch_frames && last < plan_.size() && thread_count() > 1)
        making_next.emplace([&, last] {
          room->next.make(plan_, truth_, answer_.count, last, end_of_batch(last, most_batch_frames));
        });
      for (; part_ < last; ++part_) {
        if (!room->ahead.get(plan_, part_, room->frame)) find_exact_frame(part_, room->frame);
        if (!reader_(part_, room->frame)) return false;
        const std::size_t begin = plan_[part_].begin;
        std::int32_t wrong = 0;
        for (std::size_t i = begin; i < plan_[part_ + 1].begin; ++i) wrong |= digits_[i] ^ truth_[i];
        if (wrong != 0) {
          start_wrong_path(answer_.lead + begin);
          keep_digits(part_++);
          return true;
        }
      }
    }
    return true;
  }

  void start_wrong_path(std::size_t from) {
    if (fixed_.empty()) {
      fixed_.resize(answer_.digits.size());
      std::fill_n(fixed_.begin(), answer_.lead, 0);
    }
    is_wrong_ = true;
    wrong_from_ = from;
  }

  bool follow_wrong_path() {
    const std::size_t end = answer_.lead + plan_[part_].begin;
    Fold fixed;
    fixed.make(answer_.t, fixed_.view(), wrong_from_, end, 0, answer_.count);
    error_.make(answer_.t, answer_.digits, wrong_from_, end, 0, answer_.count);
    for (std::size_t a = 0; a < answer_.count; ++a) error_.sums[a] -= fixed.sums[a];
    fixed = {};
    // Wrong digits may be worth just as much as the true ones.
    if (std::ranges::all_of(error_.sums, [](const mpz_class& sum) { return sum == 0; })) {
      is_wrong_ = false;
      return true;
    }
    std::size_t last = part_ + 1;
    while (last < plan_.size() && plan_[last + 1].begin - plan_[part_].begin <= end - wrong_from_) ++last;
    first_ = part_;
    const auto read_and_keep = [this](std::size_t part, std::span<mpz_class> frame) {
      if (!reader_(part, frame)) return false;
      keep_digits(part_++);
      return true;
    };
    return descend(plan_, first_, last, answer_.count, *this, fixed_.view().subspan(answer_.lead),
                   std::ref(read_and_keep));
  }

  void find_rest(std::size_t bits, std::span<mpz_class> rest) override {
    // The digits from `far` on add less than a unit.
    const std::size_t fall = bits + 34 + origin_bits(answer_.count, answer_.b());
    std::size_t far = first_;
    while (far < plan_.size() && plan_[far].least_fall - plan_[first_].least_fall < fall) ++far;
    Fold later;
    later.make(answer_.t, truth_, plan_[first_].begin, plan_[far].begin, 0, answer_.count);
    add_quotients(later.sums, later.p, bits, rest);
    later.sums = error_.sums;
    add_quotients(later.sums, error_.q, bits, rest);
  }

  void find_exact_frame(std::size_t part, std::span<mpz_class> frame) override {
    // The digits before a wrong path cancel, so both sides can leave them out.
    const std::size_t from = is_wrong_ ? wrong_from_ : answer_.lead + plan_[part].begin;
    std::vector<mpz_class> answers(answer_.count);
    std::vector<std::int32_t> digits(answer_.digits.begin(), answer_.digits.end());
    std::fill_n(digits.begin(), from, 0);
    encode_moments(answer_.t, digits, 0, answers);
    for (std::size_t i = from; i < answer_.lead + plan_[part].begin; ++i) digits[i] = fixed_[i];
    exact_frame(plan_, part, answers, std::span(digits).subspan(answer_.lead), frame);
  }

  /// The reader must not learn where it went wrong by changing its digits later.
  void keep_digits(std::size_t part) {
    std::ranges::copy(part_of(digits_, part), &fixed_[answer_.lead + plan_[part].begin]);
  }
  [[nodiscard]] std::span<const std::int32_t> part_of(std::span<const std::int32_t> all,
                                                      std::size_t part) const {
    return all.subspan(plan_[part].begin, plan_[part + 1].begin - plan_[part].begin);
  }

  /// Copies, since a reader's change to these would have other effects on a wrong path than on the right one.
  const Query answer_;
  const FramePlan plan_;
  std::span<const std::int32_t> digits_;
  const FrameReader& reader_;
  std::span<const std::int32_t> truth_;
  std::size_t part_ = 0;
  bool is_wrong_ = false;
  /// On a wrong path: where it left the answer's digits, and the reader's from there. Both count the lead.
  std::size_t wrong_from_ = 0;
  RawBuffer<std::int32_t> fixed_;
  /// The first part of this descent, and what the wrong digits before it leave.
  std::size_t first_ = 0;
  Fold error_;
};

bool FramedAnswer::read(const FramePlan& plan, std::span<const std::int32_t> digits,
                        const FrameReader& reader) const {
  if (plan.t() != query_.t || plan.digits() != query_.b() || digits.size() != query_.b())
    throw std::logic_error("the frames are of another query");
  if (query_.t >= query_.b()) {
    bool is_read = false;
    const auto run = [&] { is_read = Reading(query_, plan, digits, reader).run(); };
    // While it waits for frames, this thread must not take up another whole side.
    plan.size() > most_batch_frames ? isolated(std::ref(run)) : run();
    return is_read;
  }
  // The weights fall too slowly for short sums.
  mpz_class top_weight;
  binomial(top_weight, query_.t + query_.b(), query_.b());
  return descend(plan, whole(), top_weight, digits, reader);
}

std::vector<mpz_class> FramedAnswer::whole() const {
  std::vector<mpz_class> answers(query_.count);
  encode_moments(query_.t, query_.digits, 0, answers);
  return answers;
}

bool FramedAnswer::is_negative() const {
  return std::ranges::any_of(query_.digits, [](std::int32_t digit) { return digit < 0; }) && whole()[0] < 0;
}

}  // namespace wordrec::kernel
