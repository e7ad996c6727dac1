#include "strategies/factor/predictor.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "support/numbers/integer_math.hpp"

namespace wordrec::strategy {
namespace {

constexpr std::uint64_t certain = std::uint64_t{1} << 24;
constexpr std::uint64_t key_multiplier = 0x9E3779B97F4A7C15;
constexpr std::size_t most_table_entries = std::size_t{1} << 24;
/// Large tables miss the cache at each letter, unless the entries for all that may follow are fetched ahead.
constexpr std::size_t least_prefetched_entries = 1 << 18, most_prefetched_letters = 6;

}  // namespace

std::size_t length_to_tell_apart(std::uint64_t count, std::size_t k) {
  std::size_t length = 0;
  for (std::uint64_t words = 1; words < count; words *= k) ++length;
  return length;
}

double ranking_work(std::size_t n, std::size_t k) {
  constexpr double per_scored_letter = 4, per_passed_letter = 0.08;
  const auto choices = static_cast<double>(n) * static_cast<double>(k);
  if (k * k <= n || n + k > certain) return per_scored_letter * choices;
  // A letter whose count grows passes those that had the same count.
  return per_passed_letter * choices / static_cast<double>(ceil_sqrt(n / k + 1));
}

template <class L>
Predictor<L>::Predictor(std::size_t n, std::size_t k, std::size_t most_rescored)
    : k_(k),
      most_rescored_(most_rescored),
      key_length_(length_to_tell_apart(32 * std::uint64_t{n}, k)),
      key_shift_(static_cast<unsigned>(
          64 - std::clamp<std::uint64_t>(floor_log2(n), 1, floor_log2(most_table_entries)))),
      last_seen_(std::size_t{1} << (64 - key_shift_)),
      place_mask_(static_cast<std::uint32_t>(std::bit_ceil(std::uint64_t{n} + 1) - 1)) {
  for (std::size_t i = 0; i < key_length_; ++i) oldest_factor_ *= key_multiplier;
  // Each order has about sixteen times the contexts of the one before, while the text can fill them.
  std::size_t step = k;
  while (step * k <= 16) step *= k;
  orders_.push_back({1, k, 0, Buffer<std::uint16_t>(k)});
  for (std::size_t contexts = step; contexts * k <= std::min(n, most_table_entries); contexts *= step) {
    orders_.push_back({contexts, 16 * k, 0, Buffer<std::uint16_t>(contexts * k)});
  }
}

template <class L>
void Predictor<L>::observe(L letter) {
  count(letter);
  if (ranks_by_counts_) {
    ++total_;
    misplaced_.push_back(letter);
    // After a long repeat, it is quicker to sort again.
    ranks_by_counts_ = misplaced_.size() <= k_;
  }
  text_.push_back(letter);
  follow_copy(letter);
  look_for_copy();
  if (last_seen_.size() >= least_prefetched_entries && k_ <= most_prefetched_letters) prefetch();
}

template <class L>
void Predictor<L>::prefetch() const {
  const std::size_t size = text_.size();
  const std::uint64_t oldest = size >= key_length_ ? text_[size - key_length_] + 1U : 0;
  for (std::size_t letter = 0; letter < k_; ++letter)
    __builtin_prefetch(
        &last_seen_[(key_ + letter + 1 - oldest * oldest_factor_) * key_multiplier >> key_shift_]);
  // The contexts two letters from now lie side by side.
  for (auto order = orders_.rbegin(); order->counts.size() >= least_prefetched_entries; ++order) {
    const std::size_t first = order->current * k_ * k_ % order->contexts * k_;
    for (std::size_t entry = 0; entry < k_ * k_ * k_; entry += 32)
      __builtin_prefetch(&order->counts[first + entry]);
  }
}

template <class L>
void Predictor<L>::count(L letter) {
  for (Order& order : orders_) {
    std::uint16_t* counts = &order.counts[order.current * k_];
    if (++counts[letter] == UINT16_MAX) {
      for (std::size_t other = 0; other < k_; ++other) counts[other] /= 2;
      ranks_by_counts_ = false;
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
  const std::uint32_t tag = static_cast<std::uint32_t>(key_ >> (key_shift_ - 32)) & ~place_mask_;
  const std::size_t seen =
      std::exchange(last_seen_[key_ >> key_shift_], tag | static_cast<std::uint32_t>(size)) ^ tag;
  if (seen == 0 || seen > place_mask_ || streak_ >= key_length_) return;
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
  // The Z algorithm on the reversed text finds the longest suffix that occurs twice. One comparison of words
  // passes over a place whose match is too short to matter.
  const std::size_t size = last_search_ = text_.size();
  const std::size_t compared = std::min({8 / sizeof(L), key_length_ + 1, size});
  const auto word_before = [text = text_.data(), compared](std::size_t end) {
    std::uint64_t word = 0;
    std::memcpy(&word, text + end - compared, sizeof word);
    return word << (64 - 8 * sizeof(L) * compared);
  };
  const auto back = [&](std::size_t i) { return text_[size - 1 - i]; };
  Buffer<std::uint32_t> matched(size);
  const std::uint64_t last_word = word_before(size);
  std::size_t longest = key_length_;
  for (std::size_t i = 1, box_begin = 0, box_end = 0; i + compared <= size; ++i) {
    if (word_before(size - i) != last_word) continue;
    std::size_t length = i < box_end ? std::min<std::size_t>(matched[i - box_begin], box_end - i) : 0;
    while (i + length < size && back(length) == back(i + length)) ++length;
    matched[i] = static_cast<std::uint32_t>(length);
    if (i + length > box_end) {
      box_begin = i;
      box_end = i + length;
    }
    if (length <= longest) continue;
    streak_ = longest = length;
    distance_ = i;
    misses_ = 0;
  }
}

template <class L>
class Predictor<L>::Blend {
 public:
  Blend(const Order& order, std::uint64_t total)
      : prior_(order.prior), scale_((std::uint64_t{1} << 36) / (total + order.prior)) {}

  /// `shorter` is its chance by the shorter contexts.
  [[nodiscard]] std::uint32_t of(std::uint64_t count, std::uint64_t shorter) const {
    return static_cast<std::uint32_t>((count * certain + prior_ * shorter) * scale_ >> 36);
  }

 private:
  std::uint64_t prior_, scale_;
};

template <class L>
const Ranking& Predictor<L>::rank(std::optional<L> ruled_out) {
  // Past this, different counts can give the same chance, and then the earlier letter comes first.
  const bool counts_decide = text_.size() + k_ <= certain;
  if (orders_.size() == 1 && k_ > most_rescored_ && counts_decide) {
    rank_by_counts();
    if (ruled_out) misplaced_.push_back(*ruled_out);
  } else {
    rank_by_scores();
  }
  if (ruled_out) ranking_.set_score(*ruled_out, 0);
  return ranking_;
}

template <class L>
void Predictor<L>::rank_by_scores() {
  ranks_by_counts_ = false;
  std::uint32_t* const scores = scores_.data();
  const std::size_t k = k_;
  std::fill_n(scores, k, static_cast<std::uint32_t>(certain / k));
  for (const Order& order : orders_) {
    const std::uint16_t* counts = &order.counts[order.current * k];
    std::uint64_t total = 0;
    for (std::size_t letter = 0; letter < k; ++letter) total += counts[letter];
    if (total == 0) break;
    const Blend blend(order, total);
    for (std::size_t letter = 0; letter < k; ++letter)
      scores[letter] = blend.of(counts[letter], scores[letter]);
  }
  if (distance_ > 0) scores[copied_letter()] += chance_of_copy();
  ranking_.rescore({scores, k}, 1);
}

template <class L>
void Predictor<L>::rank_by_counts() {
  const Order& order = orders_[0];
  // The odd scores lie between two counts.
  const auto score_of = [&](std::size_t letter) { return 2U * order.counts[letter] + 2; };
  if (std::exchange(ranks_by_counts_, true)) {
    for (const L letter : misplaced_) ranking_.set_score(letter, score_of(letter));
  } else {
    total_ = std::accumulate(order.counts.begin(), order.counts.end(), std::uint64_t{0});
    for (std::size_t letter = 0; letter < k_; ++letter) scores_[letter] = score_of(letter);
    ranking_.rescore({scores_.data(), k_});
    ranking_.keep_sorted();
  }
  misplaced_.clear();
  if (distance_ == 0) return;

  const auto chance_at = [blend = Blend(order, total_), even = certain / k_](std::size_t count) {
    return blend.of(count, even);
  };
  const std::uint32_t chance = chance_at(order.counts[copied_letter()]) + chance_of_copy();
  const std::size_t worth = bisect(0, std::min<std::size_t>(total_, UINT16_MAX),
                                   [&](std::size_t count) { return chance_at(count) <= chance; });
  ranking_.set_score(copied_letter(),
                     static_cast<std::uint32_t>(2 * worth + (chance_at(worth) < chance ? 3 : 2)));
  misplaced_.push_back(copied_letter());
}

template <class L>
std::uint32_t Predictor<L>::chance_of_copy() const {
  return streak_ >= key_length_ + 4 ? certain : certain / 8;
}

template <class L>
std::span<const L> Predictor<L>::continuation(std::size_t count) {
  assert(in_repeat());
  continuation_.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    continuation_[i] = i < distance_ ? text_[text_.size() - distance_ + i] : continuation_[i - distance_];
  }
  return continuation_;
}

template class Predictor<Letter>;
template class Predictor<WideLetter>;

}  // namespace wordrec::strategy
