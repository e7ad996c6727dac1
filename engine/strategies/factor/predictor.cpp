#include "strategies/factor/predictor.hpp"

#include <algorithm>

#include "support/numbers/integer_math.hpp"

namespace wordrec::strategy {
namespace {

constexpr std::uint64_t certain = std::uint64_t{1} << 24;
constexpr std::uint64_t last_letter = max_wide_alphabet_size - 1;
constexpr std::uint64_t key_multiplier = 0x9E3779B97F4A7C15;
constexpr std::size_t most_table_entries = std::size_t{1} << 24;
/// Up to here, a scan for each query is quicker than a heap.
constexpr std::size_t most_scanned_letters = 48;

}  // namespace

std::size_t length_to_tell_apart(std::uint64_t count, std::size_t k) {
  std::size_t length = 0;
  for (std::uint64_t words = 1; words < count; words *= k) ++length;
  return length;
}

template <class L>
Predictor<L>::Predictor(std::size_t n, std::size_t k)
    : k_(k),
      key_length_(length_to_tell_apart(32 * std::uint64_t{n}, k)),
      key_shift_(static_cast<unsigned>(
          64 - std::clamp<std::uint64_t>(floor_log2(n), 1, floor_log2(most_table_entries)))),
      last_seen_(std::size_t{1} << (64 - key_shift_)) {
  for (std::size_t i = 0; i < key_length_; ++i) oldest_factor_ *= key_multiplier;
  // Each order has about sixteen times the contexts of the one before, while the text can fill them.
  std::size_t step = k;
  while (step * k <= 16) step *= k;
  orders_.push_back({1, k, 0, std::vector<std::uint16_t>(k)});
  for (std::size_t contexts = step; contexts * k <= std::min(n, most_table_entries); contexts *= step) {
    orders_.push_back({contexts, 16 * k, 0, std::vector<std::uint16_t>(contexts * k)});
  }
}

template <class L>
void Predictor<L>::observe(L letter) {
  count(letter);
  text_.push_back(letter);
  follow_copy(letter);
  look_for_copy();
}

template <class L>
void Predictor<L>::count(L letter) {
  for (Order& order : orders_) {
    std::uint16_t* counts = &order.counts[order.current * k_];
    if (++counts[letter] == UINT16_MAX) {
      for (std::size_t other = 0; other < k_; ++other) counts[other] /= 2;
    }
    order.current =
        static_cast<std::uint32_t>(order.current * k_ + letter) % static_cast<std::uint32_t>(order.contexts);
  }
}

template <class L>
void Predictor<L>::follow_copy(L letter) {
  if (distance_ == 0) return;
  if (text_[text_.size() - 1 - distance_] == letter) {
    if (++streak_ >= key_length_) misses_ = 0;
    return;
  }
  // One miss may be a substitution in an otherwise good copy.
  const bool was_repeat = in_repeat();
  streak_ = 0;
  if (++misses_ > 3) distance_ = 0;
  // The exact search is linear, so it waits until the text has grown by a fixed share.
  if (was_repeat && text_.size() - last_search_ >= text_.size() / 16) find_longest_copy();
}

template <class L>
void Predictor<L>::look_for_copy() {
  const std::size_t size = text_.size();
  const std::uint64_t oldest = size > key_length_ ? text_[size - 1 - key_length_] + 1U : 0;
  key_ = (key_ + text_[size - 1] + 1 - oldest * oldest_factor_) * key_multiplier;
  if (size < key_length_) return;
  const std::size_t seen = std::exchange(last_seen_[key_ >> key_shift_], static_cast<std::uint32_t>(size));
  if (seen == 0 || streak_ >= key_length_) return;
  std::size_t length = 0;
  while (length < std::min(seen, 2 * key_length_ + 8) && text_[seen - 1 - length] == text_[size - 1 - length])
    ++length;
  if (length < key_length_) return;
  distance_ = size - seen;
  streak_ = length;
  misses_ = 0;
}

template <class L>
void Predictor<L>::find_longest_copy() {
  // The failure function of the reversed text peaks at the longest suffix that occurs twice.
  const std::size_t size = last_search_ = text_.size();
  const auto back = [&](std::size_t i) { return text_[size - 1 - i]; };
  Buffer<std::uint32_t> border(size);
  border[0] = 0;
  std::size_t longest = key_length_;
  for (std::size_t i = 1, length = 0; i < size; ++i) {
    while (length > 0 && back(length) != back(i)) length = border[length - 1];
    length += back(length) == back(i) ? 1 : 0;
    border[i] = static_cast<std::uint32_t>(length);
    if (length <= longest) continue;
    streak_ = longest = length;
    distance_ = i + 1 - length;
    misses_ = 0;
  }
}

template <class L>
void Predictor<L>::rank() {
  has_heap_ = false;
  std::fill_n(scores_.begin(), k_, certain / k_);
  for (const Order& order : orders_) {
    const std::uint16_t* counts = &order.counts[order.current * k_];
    std::uint64_t total = 0;
    for (std::size_t letter = 0; letter < k_; ++letter) total += counts[letter];
    if (total == 0) break;
    const std::uint64_t scale = (std::uint64_t{1} << 36) / (total + order.prior);
    for (std::size_t letter = 0; letter < k_; ++letter) {
      scores_[letter] = (counts[letter] * certain + order.prior * scores_[letter]) * scale >> 36;
    }
  }
  if (distance_ > 0)
    scores_[text_[text_.size() - distance_]] += streak_ >= key_length_ + 4 ? certain : certain / 8;
  // The letter rides in the low bits: scores are then distinct and non-zero, and ties go to the earlier
  // letter.
  for (std::size_t letter = 0; letter < k_; ++letter)
    scores_[letter] = (scores_[letter] + 1) * max_wide_alphabet_size + (last_letter - letter);
}

template <class L>
L Predictor<L>::next_best() {
  std::uint64_t best = 0;
  if (k_ <= most_scanned_letters) {
    for (std::size_t letter = 0; letter < k_; ++letter) best = std::max(best, scores_[letter]);
  } else {
    if (!std::exchange(has_heap_, true)) {
      heap_.assign(scores_.data(), scores_.data() + k_);
      std::make_heap(heap_.begin(), heap_.end());
    }
    std::pop_heap(heap_.begin(), heap_.end());
    best = heap_.back();
    heap_.pop_back();
  }
  const auto letter = static_cast<L>(last_letter - (best & last_letter));
  rule_out(letter);
  return letter;
}

template <class L>
std::span<const L> Predictor<L>::continuation(std::size_t count) {
  continuation_.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    continuation_[i] = i < distance_ ? text_[text_.size() - distance_ + i] : continuation_[i - distance_];
  }
  return continuation_;
}

template class Predictor<Letter>;
template class Predictor<WideLetter>;

}  // namespace wordrec::strategy
