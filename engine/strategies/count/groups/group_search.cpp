#include "strategies/count/groups/group_search.hpp"

#include <algorithm>
#include <cassert>
#include <vector>

#include "kernel/blocks/group_descent.hpp"
#include "kernel/numbers/factors.hpp"
#include "kernel/numbers/limb_divisor.hpp"
#include "strategies/count/frontier.hpp"
#include "support/memory/scratch.hpp"
#include "support/numbers/integer_math.hpp"
#include "support/threads/cancellation.hpp"

namespace wordrec::strategy {
namespace {

/// Digits are fixed once the search is a whole segment past them.
constexpr kernel::SegmentPlan segments{.segment_bits = 256, .look_ahead = true};
constexpr std::size_t most_nodes = 50'000;
constexpr std::size_t nodes_per_digit = 256;
constexpr std::int64_t hopeless = std::int64_t{1} << 50;

/// A digit to try after a node.
struct Choice {
  std::int64_t priority = INT64_MIN;
  std::uint32_t node = 0, block = 0;

  [[nodiscard]] bool is_possible() const { return priority != INT64_MIN; }
  bool operator<(const Choice& other) const { return key() < other.key(); }
  /// One number, so that the heap needs no branch to compare.
  [[nodiscard]] Int128 key() const {
    return static_cast<Int128>(Uint128{static_cast<std::uint64_t>(priority)} << 64 | node);
  }
};

/// What a block costs in a random word, in units of 1/log_unit bit. Unlike BlockCosts it allows for no long
/// blocks, and unlike BlockModel it learns nothing.
struct GeometricCosts {
  std::int64_t per_zero, per_block;

  GeometricCosts(std::uint64_t zeros, std::uint64_t ones)
      : per_zero(std::max<std::int64_t>(1, fixed_log2(zeros + ones) - fixed_log2(zeros))),
        per_block(fixed_log2(zeros + ones) - fixed_log2(ones)) {}
};

/// It keeps nothing but its memory from one segment to the next.
class GroupSearch {
 public:
  /// Fills the segment's digits, and takes their sum from `most`.
  bool run(std::uint64_t t, const GeometricCosts& costs, const kernel::Segment& segment,
           kernel::Fraction rest, std::uint64_t& most, std::span<std::uint32_t> digits) {
    size_ = rest.limbs + 1;
    const std::size_t used = mpz_size(rest.scaled.get_mpz_t());
    if (used > size_) return false;
    per_zero_ = costs.per_zero;
    make_levels(t, costs, segment);
    nodes_.resize(0);
    nodes_.push_back({0, 0, 0, 0, 0, 0, most});
    frontier_.clear();
    rests_.resize(std::max(rests_.size(), size_));
    std::fill_n(rests_.begin(), size_, 0);
    std::copy_n(mpz_limbs_read(rest.scaled.get_mpz_t()), used, rests_.begin());
    offer_greedy(0);

    const std::size_t budget = std::min(most_nodes, nodes_per_digit * levels_.size());
    while (frontier_.best().is_possible() && nodes_.size() < budget) {
      const Choice choice = frontier_.take();
      if (choice.block > 0) offer(choice.node, choice.block - 1);
      if (!expand(choice)) continue;
      if (nodes_.back().depth < levels_.size()) {
        offer_greedy(static_cast<std::uint32_t>(nodes_.size() - 1));
        continue;
      }
      for (const Node* node = &nodes_.back(); node->depth > 0; node = &nodes_[node->parent]) {
        if (node->depth == digits.size()) most = node->zeros_left;
        if (node->depth <= digits.size()) digits[node->depth - 1] = node->digit;
      }
      return true;
    }
    return false;
  }

 private:
  struct Level {
    /// The digit's weight is about top * 2^shift, where `top` has 32 bits.
    std::size_t shift;
    std::uint64_t top;
    std::int64_t gain;  ///< The metric of a zero digit.
    /// If a digit leaves r * 2^shift of the value, the next digit will be about r / top times the ratio of
    /// their weights, and will lower the metric by r * cost_of_rest / 2^32.
    Uint128 cost_of_rest;
    bool is_last;  ///< Of the group, so that nothing may be left over.
  };
  /// A sequence of digits. What it leaves of the value is in `rests_`.
  struct Node {
    std::uint32_t parent, digit, depth;
    std::uint32_t greedy;
    std::uint64_t top;
    std::int64_t metric;
    std::uint64_t zeros_left;
  };
  /// Bits shift..shift+63 of a number, or all ones if it has higher bits.
  [[nodiscard]] std::uint64_t bits_from(const mp_limb_t* limbs, std::size_t shift) const {
    const std::size_t low = shift / 64;
    for (std::size_t i = low + 2; i < size_; ++i) {
      if (limbs[i] != 0) return UINT64_MAX;
    }
    const Uint128 bits = (Uint128{low + 1 < size_ ? limbs[low + 1] : 0} << 64 | limbs[low]) >> (shift % 64);
    return bits > UINT64_MAX ? UINT64_MAX : static_cast<std::uint64_t>(bits);
  }

  /// The weights as fractions of W_high, rounded down.
  void make_levels(std::uint64_t t, const GeometricCosts& costs, const kernel::Segment& segment) {
    levels_.resize(segment.high - segment.horizon);
    weights_.assign((levels_.size() + 1) * size_, 0);
    weights_[size_ - 1] = 1;
    std::size_t used = size_;
    for (std::size_t depth = 0; depth < levels_.size(); ++depth) {
      const std::uint64_t j = segment.high - depth;
      mp_limb_t* weight = &weights_[(depth + 1) * size_];
      kernel::scale_down(weight, weight - size_, used, j, t + j);
      while (weight[used - 1] == 0) --used;
      Level& level = levels_[depth];
      level.shift = 64 * (used - 1) + floor_log2(weight[used - 1]) - 31;
      level.top = bits_from(weight, level.shift);
      level.gain = fixed_log2(t + j) - fixed_log2(j) - costs.per_block;
      level.is_last = j == 1;
      const std::uint64_t slope =
          j == 1 ? 0 : static_cast<std::uint64_t>(costs.per_zero) * (t + j - 1) / (j - 1);
      level.cost_of_rest = Uint128{slope} * (UINT64_MAX / level.top) >> 32;
    }
  }

  void offer_greedy(std::uint32_t index) {
    Node& node = nodes_[index];
    const Level& level = levels_[node.depth];
    node.top = bits_from(&rests_[index * size_], level.shift);
    // Rounding makes this one too large at worst. expand() then refuses it, and the next is tried.
    const std::uint64_t greedy = node.top / level.top;
    if (greedy > node.zeros_left + 1) return;
    node.greedy = static_cast<std::uint32_t>(greedy);
    offer(index, node.greedy);
  }

  void offer(std::uint32_t index, std::uint32_t digit) {
    const Node& node = nodes_[index];
    const Level& level = levels_[node.depth];
    const Uint128 next = (node.top - digit * level.top) * level.cost_of_rest >> 32;
    if (next > hopeless || (level.is_last && digit < node.greedy)) return;
    frontier_.add({metric_after(node, digit) - static_cast<std::int64_t>(next), index, digit});
  }

  [[nodiscard]] std::int64_t metric_after(const Node& node, std::uint32_t digit) const {
    return node.metric + levels_[node.depth].gain - per_zero_ * digit;
  }

  bool expand(const Choice& choice) {
    const Node node = nodes_[choice.node];
    if (choice.block > node.zeros_left) return false;
    const std::size_t end = (nodes_.size() + 1) * size_;
    if (rests_.size() < end) rests_.resize(2 * end);
    if (kernel::subtract_multiple(&rests_[end - size_], &rests_[choice.node * size_],
                                  &weights_[(node.depth + 1) * size_], size_, choice.block) != 0)
      return false;
    nodes_.push_back({choice.node, choice.block, node.depth + 1, 0, 0, metric_after(node, choice.block),
                      node.zeros_left - choice.block});
    return true;
  }

  std::size_t size_ = 0;
  std::int64_t per_zero_ = 0;
  std::vector<Level> levels_;
  std::vector<mp_limb_t> weights_;
  Buffer<Node> nodes_;
  Buffer<mp_limb_t> rests_;
  Frontier<Choice> frontier_;
};

/// A first digit from this on suggests that an earlier group was misread.
std::uint64_t implausible_digit(const GeometricCosts& costs, std::uint64_t most) {
  return std::min(most, static_cast<std::uint64_t>(64 * log_unit / costs.per_zero)) + 1;
}

/// Whether value / W_{r-1} is at least `digit`, where `top_weight` is W_r.
bool reaches_digit(std::uint64_t t, std::size_t r, const mpz_class& value, const mpz_class& top_weight,
                   std::uint64_t digit) {
  Scratch<std::array<mpz_class, 2>> sides;
  (*sides)[0] = value * (t + r);
  (*sides)[1] = top_weight * (r * digit);
  return (*sides)[0] >= (*sides)[1];
}

/// Whether a group is surely so long that its frames are those of its whole value.
bool is_searched_in_segments(std::uint64_t t, std::size_t width) {
  // W_r is at least ((t + r) / r)^r.
  return static_cast<std::int64_t>(width) * (fixed_log2(t + width) - fixed_log2(width) - 8) >
         static_cast<std::int64_t>(segments.undivided_segments * segments.segment_bits) * log_unit;
}

}  // namespace

Reading search_group(std::uint64_t t, const mpz_class& value, std::uint64_t zeros, std::uint64_t ones,
                     std::uint64_t most, std::span<std::uint32_t> digits) {
  if (value < 0) return Reading::implausible;
  if (digits.size() == 1) {
    if (value > most) return Reading::implausible;
    digits[0] = static_cast<std::uint32_t>(value.get_ui());
    return Reading::found;
  }
  stop_if_cancelled();
  Scratch<mpz_class> top_weight;
  const GeometricCosts costs(zeros, ones);
  kernel::binomial(*top_weight, t + digits.size(), digits.size());
  if (reaches_digit(t, digits.size(), value, *top_weight, implausible_digit(costs, most)))
    return Reading::implausible;
  const auto read = [&](const kernel::Segment& segment, kernel::Fraction rest) {
    return Scratch<GroupSearch>()->run(t, costs, segment, rest, most, segment.part_of(digits));
  };
  return kernel::read_segments(t, value, *top_weight, digits, segments, std::ref(read)) ? Reading::found
                                                                                        : Reading::exhausted;
}

Reading search_group(std::uint64_t t, const kernel::FramedAnswer& value, std::uint64_t zeros,
                     std::uint64_t ones, std::uint64_t most, std::span<std::uint32_t> digits) {
  if (!is_searched_in_segments(t, digits.size()))
    return search_group(t, value.whole()[0], zeros, ones, most, digits);
  const GeometricCosts costs(zeros, ones);
  const std::size_t r = digits.size();
  const std::uint64_t limit = implausible_digit(costs, most);
  // The first frame mostly shows whether the value is plausible. One that is never given is out of range.
  bool is_plausible = false;
  const auto judge = [&](kernel::Fraction rest) {
    if (rest.scaled <= 1 && value.is_negative()) return false;
    // The fraction is too high by less than 2.
    const mpz_class one = mpz_class(1) << (64 * rest.limbs);
    if (!reaches_digit(t, r, rest.scaled, one, limit)) return true;
    if (reaches_digit(t, r, rest.scaled - 2, one, limit)) return false;
    mpz_class top_weight;
    kernel::binomial(top_weight, t + r, r);
    return !reaches_digit(t, r, value.whole()[0], top_weight, limit);
  };
  const auto read = [&](const kernel::Segment& segment, kernel::Fraction rest) {
    if (segment.high == r) is_plausible = judge(rest);
    return is_plausible &&
           Scratch<GroupSearch>()->run(t, costs, segment, rest, most, segment.part_of(digits));
  };
  if (kernel::read_segments(t, value, digits, segments, std::ref(read))) return Reading::found;
  return is_plausible ? Reading::exhausted : Reading::implausible;
}

}  // namespace wordrec::strategy
