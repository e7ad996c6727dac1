#include "strategies/count/moments/moment_search.hpp"

#include "strategies/count/frontier.hpp"
#include "strategies/count/moments/open_paths.hpp"
#include "strategies/count/moments/search_tree.hpp"
#include "support/memory/scratch.hpp"

#include <cassert>

namespace wordrec::strategy {
namespace {

using kernel::MomentFrame;

using namespace tuning;

/// It is `unsure` where a listing leaves open what the plain search would do.
enum class Verdict : std::uint8_t { found, failed, unsure };

constexpr std::size_t most_kept_choices = 1 << 16;

struct Workspace {
  TreeRoom tree;
  Frontier<NodeChoice> frontier;
  Buffer<bool> is_beyond;
};

/// What the search of a frame may spend.
struct Budget {
  std::size_t steps = 0, nodes = 0;
};

/// The search of one frame.
template <bool Free>
class FrameSearch {
 public:
  FrameSearch(Workspace& space, const MomentFrame& frame, const BlockModel& model, Budget& budget)
      : space_(space), frame_(frame), budget_(budget), tree_(space.tree, frame, model, budget.nodes) {}

  [[nodiscard]] SearchTree<Free>& tree() { return tree_; }

  /// The stack algorithm, from the root's first choice. True if a path gets to the horizon. That ends in the
  /// newest node.
  [[gnu::noinline]] bool find_path(NodeChoice next) {
    Frontier<NodeChoice>& frontier = space_.frontier;
    frontier.clear();
    // `next` extends the newest path. It is mostly the best, and then need not go through the frontier.
    while (spend()) {
      if (next < frontier.best()) {
        frontier.add(next);
        next = frontier.take();
      }
      if (!next.is_possible()) return false;
      const auto [sibling, child, is_complete] = tree_.follow(next);
      frontier.add(sibling);
      if (is_complete) return true;
      next = child;
    }
    return false;
  }

  /// Whether a runner-up to the path just found gets to the horizon too. To run out of steps counts as that.
  [[gnu::noinline]] bool has_runner_up(std::int64_t margin) {
    SearchLevel* const levels = &space_.tree.levels[0];
    std::uint32_t edge = tree_.size() - 1;
    for (const SearchNode* node = &tree_[edge]; node->depth > 0; node = &tree_[node->parent])
      levels[node->depth - 1].runner_up_priority = node->priority - margin;
    Buffer<NodeChoice>& open = space_.frontier.in_any_order();
    // A path that leaves this one only past the frame's end is for the next frame to judge.
    if (const std::size_t given = frame_.extent().end - frame_.extent().begin; given < frame_.depth()) {
      while (tree_[edge].depth > given) edge = tree_[edge].parent;
      drop_choices_after(edge, open);
    }
    // The first `kept` choices are a stack. This writes every choice and counts only those that may lead to a
    // runner-up, since a branch would often miss.
    std::size_t kept = 0;
    const auto keep_if_close = [&](NodeChoice choice, std::size_t depth) __attribute__((always_inline)) {
      open[kept] = choice;
      kept += without_branch<std::size_t>(choice.priority() >= levels[depth].runner_up_priority ? 1 : 0);
    };
    for (const NodeChoice choice : open) keep_if_close(choice, tree_[choice.node()].depth);
    while (kept > 0) {
      if (!spend()) return true;
      open.grow_to(kept + 1);
      const NodeChoice choice = open[--kept];
      const std::size_t depth = tree_[choice.node()].depth;
      const auto [sibling, child, is_complete] = tree_.follow(choice);
      if (is_complete) return true;
      keep_if_close(sibling, depth);
      if (child.is_possible()) keep_if_close(child, depth + 1);
    }
    return false;
  }

 private:
  bool spend() {
    if (budget_.steps == 0 || tree_.size() >= budget_.nodes) return false;
    --budget_.steps;
    return true;
  }

  void drop_choices_after(std::uint32_t edge, Buffer<NodeChoice>& choices) {
    Buffer<bool>& is_beyond = space_.is_beyond;
    is_beyond.resize(0);
    is_beyond.resize(tree_.size());
    is_beyond[edge] = true;
    for (std::size_t node = edge + 1; node < tree_.size(); ++node)
      is_beyond[node] = is_beyond[tree_[node].parent];
    const auto is_dropped = [&](NodeChoice choice) { return is_beyond[choice.node()]; };
    choices.truncate(std::remove_if(choices.begin(), choices.end(), is_dropped) - choices.begin());
  }

  Workspace& space_;
  const MomentFrame& frame_;
  Budget& budget_;
  SearchTree<Free> tree_;
};

/// The search of a side, one frame after another.
class SideSearch {
 public:
  SideSearch(const PairSide& side, std::int64_t margin, BlockModel& model,
             std::span<std::int32_t> differences, Searching searching)
      : side_(side), margin_(margin), model_(model), differences_(differences), searching_(searching) {}

  /// Fills the differences from the guess in the frame's extent.
  Verdict read(MomentFrame& frame) {
    earn_steps(frame);
    const auto [begin, end, horizon] = frame.extent();
    const bool is_free = side_.limits.is_free();
    Verdict verdict = is_free ? Verdict::unsure : list(frame);
    if (verdict == Verdict::unsure) verdict = is_free ? search<true>(frame) : search<false>(frame);
    if (verdict != Verdict::found || end == side_.blocks) return verdict;
    for (std::size_t block = begin; block < end; ++block) {
      guessed_ += side_.guessed(block);
      zeros_ += side_.guessed(block) + differences_[block];
    }
    if (is_free) model_.observe(differences_.subspan(begin, end - begin));
    return verdict;
  }

 private:
  /// A frame may use what the earlier ones have saved, within a bound on its memory.
  void earn_steps(const MomentFrame& frame) {
    const std::size_t depth = frame.depth();
    budget_.nodes = std::max(least_search_bytes, search_bytes_per_block * side_.blocks) /
                    (bytes_per_node + sizeof(mp_limb_t) * frame.state_limbs());
    budget_.steps += steps_per_block * depth;
    if (frame.extent().begin > 0) return;
    budget_.steps += frame.reaches_end()
                         ? short_side_steps + depth * (steps_per_block + depth / short_side_blocks_per_step)
                         : std::min(budget_.nodes, advance_steps_per_block * side_.blocks);
  }

  /// The search would take at least one step for each block, and at most those that the listing counts.
  Verdict list(const MomentFrame& frame) {
    if (searching_ == Searching::plain || frame.moments() > 1) return Verdict::unsure;
    const std::size_t most_steps = std::min(budget_.steps - doubtful_steps_, budget_.nodes - 1);
    const std::optional<std::size_t> steps =
        read_only_open_path(side_, frame, {zeros_, guessed_}, most_steps, differences_);
    if (!steps) return Verdict::unsure;
    budget_.steps -= frame.depth();
    doubtful_steps_ += *steps - frame.depth();
    return Verdict::found;
  }

  template <bool Free>
  Verdict search(MomentFrame& frame) {
    kernel::Ratios ratios;
    if (!frame.start(ratios)) return Verdict::failed;
    // Only for one frame, since this thread may work on another side while it waits for the next.
    Scratch<Workspace> space;
    space->tree.levels.make(side_, model_, frame, guessed_);
    FrameSearch<Free> search(*space, frame, model_, budget_);
    const auto [begin, end, horizon] = frame.extent();
    // The model needs the block before the frame. A side starts as if after one that is not empty.
    const auto block_before = static_cast<std::uint32_t>(begin == 0 ? 1 : differences_[begin - 1]);
    SearchTree<Free>& tree = search.tree();
    if (!search.find_path(tree.plant(ratios, zeros_, block_before))) return Verdict::failed;

    for (const SearchNode* node = &tree[tree.size() - 1]; node->depth > 0; node = &tree[node->parent]) {
      const std::size_t block = begin + node->depth - 1;
      if (block < end)
        differences_[block] =
            static_cast<std::int32_t>(node->block - space->tree.levels[node->depth - 1].guess);
    }
    // Two readings share a moment where neighbouring weights have a simple ratio: one zero may be worth just
    // two of the next block. They hardly ever share several, unless the numbers are small.
    if ((frame.moments() == 1 || frame.reaches_end()) && search.has_runner_up(margin_))
      return Verdict::failed;
    return budget_.steps < doubtful_steps_ ? Verdict::unsure : Verdict::found;
  }

  const PairSide& side_;
  std::int64_t margin_;
  BlockModel& model_;
  std::span<std::int32_t> differences_;
  Searching searching_;
  /// In the blocks before the frame: the zeros found, and those of the guess.
  std::uint32_t zeros_ = 0, guessed_ = 0;
  Budget budget_;
  /// The plain search may have spent up to so many of the budget's steps, in the frames that were listed.
  std::size_t doubtful_steps_ = 0;
};

}  // namespace

bool search_moments(const PairSide& side, kernel::MomentAnswers moments, std::int64_t margin,
                    BlockModel& model, std::span<std::uint32_t> found, const SideProgress& progress,
                    Searching searching) {
  assert(side.blocks >= 1 && side.blocks <= side.ones_beyond());
  const std::span differences(reinterpret_cast<std::int32_t*>(found.data()), found.size());
  SideSearch search(side, margin, model, differences, searching);
  Verdict verdict = Verdict::failed;
  const auto read = [&](MomentFrame& frame) {
    verdict = search.read(frame);
    if (verdict == Verdict::found) progress(frame.extent().end);
    return verdict == Verdict::found;
  };
  const bool is_found =
      kernel::read_moments(side.ones_beyond(), moments, differences, look_ahead_bits, std::ref(read));

  // A hard side leaves megabytes, which each thread would keep. Buffers go back to a pool that all share.
  if (Scratch<Workspace> space; space->tree.nodes.size() > TreeRoom::kept_nodes) {
    space->tree.nodes = {};
    space->tree.states = {};
    if (space->frontier.capacity() > most_kept_choices) space->frontier = {};
  }
  // That happens only under limits, where the model learns nothing.
  if (verdict == Verdict::unsure)
    return search_moments(side, moments, margin, model, found, progress, Searching::plain);
  for (std::size_t block = 0; is_found && block < side.blocks; ++block) found[block] += side.guessed(block);
  return is_found;
}

}  // namespace wordrec::strategy
