#include "oracles/count/moments_ahead.hpp"

#include <algorithm>

#include "kernel/blocks/moment_code.hpp"

namespace wordrec {
namespace {

/// Each moment ahead takes memory, and may never be asked.
constexpr std::size_t most_ahead = 5;

}  // namespace

MomentsAhead::~MomentsAhead() {
  if (habit_ != nullptr) *habit_ = static_cast<std::uint8_t>(asked_);
}

void MomentsAhead::answer(std::uint64_t t, RawBuffer<std::int32_t> differences, std::size_t first,
                          std::span<mpz_class> answers, MomentHabits& habits) {
  if (std::ranges::count(differences, 0) == std::ssize(differences))
    return kernel::encode_moments(t, differences.view(), first, answers);

  if (first != asked_ || !std::ranges::equal(differences, differences_)) ready_.clear();
  differences_ = std::move(differences);
  asked_ = first + answers.size();
  if (habit_ == nullptr) habit_ = &habits.after(asked_);
  if (const std::size_t known = ready_.size(); known < answers.size()) {
    // Without a habit to go by: one more at first, and two more if that was not enough.
    const std::size_t usual = *habit_;
    const std::size_t ahead = usual >= asked_ ? std::min(usual - asked_, most_ahead) : first == 0 ? 1 : 2;
    ready_.resize(answers.size() + ahead);
    kernel::encode_moments(t, differences_.view(), first + known, std::span(ready_).subspan(known));
  }
  std::swap_ranges(answers.begin(), answers.end(), ready_.begin());
  ready_.erase(ready_.begin(), ready_.begin() + std::ssize(answers));
  if (ready_.empty()) differences_ = {};
}

}  // namespace wordrec
