#pragma once

// The tree of moment_search.hpp for one frame, as far as it has been explored. It says what each choice is
// worth and where it leads, and not in which order to take them.

#include "strategies/count/moments/search_levels.hpp"
#include "strategies/count/moments/search_tuning.hpp"

namespace wordrec::strategy {

/// The best length that is left to try after a node: its priority and that node, in one number that orders
/// the choices. A frame has under 700 blocks and 2^27 nodes, and a priority stays below 2^33.
class NodeChoice {
 public:
  static constexpr std::int64_t no_priority = -(std::int64_t{1} << 34);

  /// No choice, which comes after all others.
  constexpr NodeChoice() = default;
  constexpr NodeChoice(std::int64_t priority, std::uint32_t node) : key_(priority << node_bits | node) {}

  [[nodiscard]] std::int64_t priority() const { return key_ >> node_bits; }
  [[nodiscard]] std::uint32_t node() const { return key_ & ((1 << node_bits) - 1); }
  [[nodiscard]] bool is_possible() const { return priority() > no_priority; }
  bool operator<(NodeChoice other) const { return key_ < other.key_; }

 private:
  static constexpr int node_bits = 28;

  std::int64_t key_ = no_priority << node_bits;
};

/// The end of a path.
struct SearchNode {
  /// The likeliest lengths for the next block are those on either side of its estimate, and the smallest.
  /// Ties go to the first of these ways.
  enum Way : std::uint8_t { down, up, small };

  std::int64_t priority;  ///< Of the choice that made it.
  std::int64_t gained;    ///< Its metric, with the gain of the next block.
  std::int64_t estimate;  ///< Of the next block.
  std::uint32_t parent, depth, block, zeros;
  std::uint32_t state;  ///< Where the limbs begin that its path leaves of the moments.
  std::int32_t lowest, highest;
  /// For each way, its next length, and four times what that loses of `gained`, plus the way.
  std::array<std::int32_t, 3> lengths;
  std::array<std::uint32_t, 3> losses;
  std::uint32_t best_loss;
  BlockCosts costs;  ///< Only under limits.
};

/// The next hard search can then reuse the memory as it is, where another size would take fresh pages.
template <class T>
void reserve_in_few_sizes(Buffer<T>& buffer, std::size_t count) {
  constexpr std::size_t step = 2 << 20;
  buffer.reserve((ceil_div(count * sizeof(T) + buffer_slack, step) * step - buffer_slack) / sizeof(T));
}

/// What a thread keeps from one tree to the next.
struct TreeRoom {
  static constexpr std::size_t kept_nodes = 1024;

  SearchLevels levels;
  Buffer<SearchNode> nodes;
  Buffer<mp_limb_t> states;
};

/// `Free` tells that the side has no limits.
template <bool Free>
class SearchTree {
 public:
  /// @pre the room has the frame's levels.
  SearchTree(TreeRoom& room, const kernel::MomentFrame& frame, const BlockModel& model,
             std::size_t node_limit)
      : room_(room),
        frame_(frame),
        model_(model),
        levels_(&room.levels[0]),
        depth_(static_cast<std::uint32_t>(frame.depth())),
        per_doubling_(static_cast<std::int64_t>(tuning::far_penalty_per_moment * frame.moments())),
        most_nodes_(node_limit) {}

  /// Makes the root, after so many zeros and a block of this length. Returns its first choice.
  NodeChoice plant(const kernel::Ratios& ratios, std::uint32_t zeros, std::uint32_t block) {
    size_ = 0;
    make_room();
    std::copy_n(frame_.first_state(), frame_.state_limbs(), states_);
    used_limbs_ = static_cast<std::uint32_t>(frame_.state_limbs());
    SearchNode& root = nodes_[0];
    root.parent = root.depth = root.state = 0;
    root.block = block;
    root.zeros = zeros;
    Reading reading{*levels_->filter};
    for (std::size_t a = 0; a < frame_.moments(); ++a) reading(a, ratios[a]);
    return prepare(root, *levels_, 0, reading, 0);
  }

  /// The choices that take the place of one that has been followed. Either may be none.
  struct Outcome {
    NodeChoice sibling, child;
    bool is_complete = false;  ///< The newest node is at the horizon.
  };

  [[gnu::always_inline]] Outcome follow(NodeChoice choice) {
    if (rarely(size_ == roomy_size_)) make_room();
    SearchNode& parent = nodes_[choice.node()];
    SearchNode& node = nodes_[size_];
    const SearchLevel* level = levels_ + parent.depth;
    const std::uint32_t way = parent.best_loss % 4;
    const auto block = static_cast<std::uint32_t>(parent.lengths[way]);
    node.priority = choice.priority();
    node.parent = choice.node();
    node.depth = without_branch(parent.depth + 1);
    node.block = block;
    node.zeros = without_branch(parent.zeros + block);
    node.state = used_limbs_;

    const std::int32_t next = static_cast<std::int32_t>(block) + (way == SearchNode::down ? -1 : 1);
    parent.lengths[way] = next;
    parent.losses[way] = loss_of(parent, *level, std::max(next, Free ? 0 : parent.lowest), way);
    const NodeChoice sibling = best_choice(parent, choice.node());

    if (rarely(node.depth == depth_)) {
      const bool is_complete = !frame_.reaches_end() || leaves_nothing(parent, block - level->guess);
      size_ += is_complete ? 1 : 0;
      return {sibling, {}, is_complete};
    }
    Reading reading{*level[1].filter};
    if (rarely(!frame_.step(states_ + parent.state, parent.depth, Free ? block : block - level->guess,
                            states_ + used_limbs_, reading)))
      return {sibling, {}};
    return {sibling,
            prepare(node, level[1], parent.gained - cost_of(parent, static_cast<std::int32_t>(block)),
                    reading, frame_.limbs_after(parent.depth))};
  }

  [[nodiscard]] std::uint32_t size() const { return size_; }
  [[nodiscard]] const SearchNode& operator[](std::size_t index) const { return nodes_[index]; }

 private:
  static constexpr std::uint32_t no_loss = UINT32_MAX;
  static constexpr std::int64_t log_of_knee = fixed_log2(tuning::knee);

  /// What a node needs of its ratios.
  struct Reading {
    const kernel::DigitFilter& filter;
    kernel::DigitFilter::Sum filtered{};
    std::int64_t first = 0;
    std::int64_t signs = 0;  ///< Negative if one of them is, past the tolerance.

    [[gnu::always_inline]] void operator()(std::size_t a, std::int64_t ratio) {
      if (a == 0) first = ratio;
      if constexpr (Free) signs |= ratio + ratio_tolerance;
      filter.add(filtered, a, ratio);
    }
  };

  [[gnu::noinline]] bool leaves_nothing(const SearchNode& parent, std::int64_t last_digit) {
    bool is_spent = true;
    return frame_.step(states_ + parent.state, parent.depth, last_digit, states_ + used_limbs_,
                       [&](std::size_t /*a*/, std::int64_t ratio) {
                         is_spent &= kernel::MomentFrame::is_spent(ratio);
                       }) &&
           is_spent;
  }

  [[gnu::noinline]] void make_room() {
    // A hard frame gets all its room at once, so that nothing is copied again. Only what it uses is touched.
    constexpr std::size_t nodes_at_once = 128;
    if (size_ == TreeRoom::kept_nodes) {
      reserve_in_few_sizes(room_.nodes, most_nodes_ + nodes_at_once);
      reserve_in_few_sizes(room_.states, (most_nodes_ + nodes_at_once) * frame_.state_limbs());
    }
    roomy_size_ = static_cast<std::uint32_t>(size_ + nodes_at_once);
    room_.nodes.grow_to(roomy_size_);
    room_.states.grow_to((size_ == 0 ? 0 : used_limbs_) + nodes_at_once * frame_.state_limbs());
    nodes_ = room_.nodes.data();
    states_ = room_.states.data();
  }

  [[nodiscard, gnu::always_inline]] std::int64_t cost_of(const SearchNode& node, std::int32_t length) const {
    if constexpr (Free) return model_.cost(length, node.block == 0);
    return node.costs.of(length - node.lowest);
  }

  /// A length loses its cost, and a penalty for its distance from the estimate. That is below 2^30.
  [[nodiscard, gnu::always_inline]] std::uint32_t loss_of(const SearchNode& node, const SearchLevel& level,
                                                          std::int32_t length, std::uint32_t way) const {
    using tuning::knee;
    const std::int64_t distance = std::abs(node.estimate - length * ratio_one);
    std::int64_t deviations = 0;
    if (rarely(__builtin_mul_overflow(distance, level.inverse_deviation, &deviations))) {
      deviations = static_cast<std::int64_t>(
          std::min(Int128{distance} * level.inverse_deviation >> SearchLevel::inverse_bits, Int128{1} << 62));
    } else {
      deviations >>= SearchLevel::inverse_bits;
    }
    // Far out, a long block ahead is the likelier cause, and the penalty grows more slowly. Up to the knee
    // the second term is 0, so this needs no branch, which would often miss.
    const std::int64_t far = without_branch(std::max(deviations, knee));
    const std::int64_t penalty =
        tuning::near_penalty * (deviations + knee - far) + per_doubling_ * (fixed_log2(far) - log_of_knee);
    return static_cast<std::uint32_t>(cost_of(node, length) + penalty) * 4 + way;
  }

  [[gnu::always_inline]] static NodeChoice best_choice(SearchNode& node, std::uint32_t index) {
    using enum SearchNode::Way;
    // A way that has no length left gets all bits set.
    const auto if_left = [&](std::int32_t room, SearchNode::Way way) {
      return node.losses[way] | static_cast<std::uint32_t>(room >> 31);
    };
    const std::int32_t apart = node.lengths[down] - node.lengths[small];
    const std::uint32_t loss =
        std::min(without_branch(std::min(if_left(apart, down), if_left(node.highest - node.lengths[up], up))),
                 if_left(apart - 1, small));
    node.best_loss = loss;
    const std::int64_t priority = without_branch(node.gained - loss / 4);
    return {without_branch(loss == no_loss ? NodeChoice::no_priority : priority), index};
  }

  /// Estimates the block after a new node, keeps it, and returns its first choice. There is none if no blocks
  /// can account for what its path leaves of the moments.
  [[gnu::always_inline]] NodeChoice prepare(SearchNode& node, const SearchLevel& level, std::int64_t metric,
                                            const Reading& reading, std::size_t limbs) {
    std::int64_t lowest = 0;
    std::int64_t highest = std::int64_t{level.upper} - node.zeros;
    if constexpr (Free) {
      if ((reading.signs | (highest * ratio_one + ratio_tolerance - reading.first)) < 0) return {};
      highest = (reading.first + ratio_tolerance) >> kernel::ratio_bits;
    } else {
      const std::int64_t average = reading.first + (node.zeros - level.guessed_before) * ratio_one;
      if (((average - level.least) | (level.most - average)) < 0) return {};
      lowest = std::max<std::int64_t>(0, std::int64_t{level.lower} - node.zeros);
      node.costs = highest > lowest ? BlockCosts(highest - lowest, level.alike) : BlockCosts();
    }
    node.gained = metric + level.gain;
    node.estimate = level.estimate(reading.filtered);
    node.lowest = without_branch(static_cast<std::int32_t>(lowest));
    node.highest = static_cast<std::int32_t>(highest);
    const auto down = static_cast<std::int32_t>(
        std::min(without_branch(std::max(node.estimate >> kernel::ratio_bits, lowest)), highest));
    const auto set = [&](SearchNode::Way way, std::int32_t length, bool is_left)
        __attribute__((always_inline)) {
      node.lengths[way] = without_branch(length);
      return node.losses[way] = without_branch(is_left ? loss_of(node, level, length, way) : no_loss);
    };
    std::uint32_t loss = set(SearchNode::down, down, true);
    loss = std::min(loss, set(SearchNode::up, down + 1, down < highest));
    loss = std::min(loss, set(SearchNode::small, static_cast<std::int32_t>(lowest), lowest < down));
    node.best_loss = loss;
    used_limbs_ += static_cast<std::uint32_t>(limbs);
    return {node.gained - loss / 4, size_++};
  }

  TreeRoom& room_;
  const kernel::MomentFrame& frame_;
  const BlockModel& model_;
  const SearchLevel* levels_;
  SearchNode* nodes_ = nullptr;
  mp_limb_t* states_ = nullptr;
  std::uint32_t depth_, size_ = 0, roomy_size_ = 0, used_limbs_ = 0;
  std::int64_t per_doubling_;
  std::size_t most_nodes_;
};

}  // namespace wordrec::strategy
