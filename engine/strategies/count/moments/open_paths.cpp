#include "strategies/count/moments/open_paths.hpp"

#include "kernel/numbers/limb_divisor.hpp"
#include "strategies/count/moments/search_tuning.hpp"
#include "support/memory/scratch.hpp"

#include <cassert>

namespace wordrec::strategy {
namespace {

/// The search works out its bounds with ratios of 30 bits. With wider limits their error could pass its
/// tolerance.
constexpr std::uint32_t widest_limits = 1 << 10;
/// A path is judged in units that leave so many bits of its next weight.
constexpr std::size_t judged_bits = 26;
/// The search's tolerance is 2^-10 of a block's weight, which is at most twice the weight of its one.
constexpr std::int64_t tolerance = 1 << (judged_bits - 8);

class OpenPaths {
 public:
  /// False if the limits are too wide.
  bool prepare(const PairSide& side, const kernel::MomentFrame& frame, ZerosBefore zeros) {
    const auto [begin, end, horizon] = frame.extent();
    limbs_ = frame.limbs();
    begin_ = begin;
    end_ = end;
    zeros_ = zeros;
    // The search takes any length for the last block before its horizon.
    const auto stop = static_cast<std::uint32_t>(frame.reaches_end() ? horizon : horizon - 1);
    std::uint32_t widest = 0;
    ones_.resize(0);
    side.for_each_open(
        begin, std::min(side.blocks, horizon + tuning::limits_look_ahead), zeros.guessed,
        [&](const PairLimits::Run& run, std::size_t block, std::uint32_t guessed) {
          widest = std::max(widest, run.upper - run.lower);
          if (block < stop)
            ones_.push_back({static_cast<std::uint32_t>(block), run.lower, run.upper, guessed});
        });
    if (widest > widest_limits) return false;
    // All later blocks together are off the guess by no more than a last one with these limits.
    const std::uint32_t later = frame.reaches_end() ? 0 : 2 * widest;
    ones_.push_back({.block = stop, .lower = 0, .upper = 2 * later, .guessed = later});
    numbers_.grow_to(2 * ones_.size() * limbs_);
    weigh(side, frame);
    add_up();
    return true;
  }

  /// Depth first. Returns the bound on the search's steps, if all paths agree.
  std::optional<std::size_t> list(std::size_t most_steps) {
    std::size_t steps = ones_[0].block - begin_;
    // The path has chosen the zeros before so many ones. It shares `kept` of those with the last whole path.
    std::size_t depth = 0;
    std::optional<std::size_t> kept;
    while (true) {
      const Fit fit = judge(depth);
      if (fit == Fit::possible && depth + 1 < ones_.size()) {
        steps += choose_fewest_zeros(depth++);
        if (steps > most_steps) return std::nullopt;
        continue;
      }
      if (fit == Fit::possible) {
        if (kept && ones_[*kept].block < end_) return std::nullopt;
        for (Open& one : ones_) one.found = one.sum;
        kept = depth;
        ++steps;
      }
      const std::optional<std::size_t> turn = last_open_choice(depth, fit);
      if (!turn) return kept && steps <= most_steps ? std::optional(steps) : std::nullopt;
      choose_one_zero_more(*turn);
      if (kept) kept = std::min(*kept, *turn);
      depth = *turn + 1;
    }
  }

  void write(std::span<std::int32_t> differences) const {
    std::fill(differences.data() + begin_, differences.data() + end_, 0);
    differences[begin_] = static_cast<std::int32_t>(zeros_.guessed - zeros_.found);
    for (const Open& one : ones_) {
      if (one.block >= end_) return;
      const auto excess = static_cast<std::int32_t>(one.found - one.guessed);
      differences[one.block] += excess;
      if (one.block + 1 < end_) differences[one.block + 1] = -excess;
    }
  }

 private:
  enum class Fit : std::uint8_t { overdrawn, possible, too_much_left };

  struct Open {
    std::uint32_t block, lower, upper;
    /// The zeros before it: in the guess, in the present path, and in the last whole one.
    std::uint32_t guessed, sum = 0, found = 0;
    /// The limbs that its numbers need, and the bit that is the unit in which a path is judged before it.
    std::uint32_t limbs = 0, unit = 0;
    /// What the zeros above the lower limits can make up from here on, in such units.
    std::int64_t most = 0;
  };

  // These numbers have the frame's scale, and are in two's complement.
  /// Each zero more before a one adds this to the moment.
  mp_limb_t* weight(std::size_t at) { return &numbers_[2 * at * limbs_]; }
  /// What the path leaves for the zeros above the lower limits, from this one on.
  mp_limb_t* rest(std::size_t at) { return weight(at) + limbs_; }

  /// number >> bit, but cut to the nearest that fits.
  static std::int64_t leading(const mp_limb_t* number, std::size_t limbs, std::size_t bit) {
    const std::size_t low = bit / 64;
    const auto value = static_cast<std::int64_t>(kernel::shift_limbs(number[low + 1], number[low], bit % 64));
    std::int64_t excess = (static_cast<std::int64_t>(number[low + 1]) >> (bit % 64)) ^ (value >> 63);
    for (std::size_t limb = low + 2; limb < limbs; ++limb)
      excess |= static_cast<std::int64_t>(number[limb]) ^ (value >> 63);
    return excess == 0 ? value : (static_cast<std::int64_t>(number[limbs - 1]) >> 63) ^ INT64_MAX;
  }

  Fit judge(std::size_t at) {
    const std::int64_t left = leading(rest(at), at == 0 ? limbs_ : ones_[at - 1].limbs, ones_[at].unit);
    return left < -tolerance                   ? Fit::overdrawn
           : left > ones_[at].most + tolerance ? Fit::too_much_left
                                               : Fit::possible;
  }

  /// Returns the steps that the search may take for this one: it may follow each length over all the closed
  /// blocks after it.
  std::size_t choose_fewest_zeros(std::size_t at) {
    Open& one = ones_[at];
    one.sum = std::max(one.lower, at == 0 ? zeros_.found : ones_[at - 1].sum);
    kernel::subtract_multiple(rest(at + 1), rest(at), weight(at), one.limbs, one.sum - one.lower);
    return std::size_t{one.upper - one.sum + 1} * (ones_[at + 1].block - one.block);
  }

  void choose_one_zero_more(std::size_t at) {
    ++ones_[at].sum;
    kernel::subtract_multiple(rest(at + 1), rest(at + 1), weight(at), ones_[at].limbs, 1);
  }

  /// The last one of a path before which a further zero is allowed and could help.
  [[nodiscard]] std::optional<std::size_t> last_open_choice(std::size_t depth, Fit fit) const {
    // More zeros in the last choice would overdraw still further.
    if (fit == Fit::overdrawn && depth > 0) --depth;
    while (depth > 0 && ones_[depth - 1].sum == ones_[depth - 1].upper) --depth;
    return depth > 0 ? std::optional(depth - 1) : std::nullopt;
  }

  /// A one with j blocks after it weighs binom(t + j - 1, j). The closed ones are passed several at a time.
  void weigh(const PairSide& side, const kernel::MomentFrame& frame) {
    const std::uint64_t t = side.ones_beyond();
    std::uint64_t j = side.blocks - 1 - begin_;
    std::size_t size = limbs_;
    kernel::scale_down(weight(0), frame.unit(), size, j + 1, t + j + 1);
    // The frame is relative to the guess's blocks, and so lacks what the earlier ones are off it.
    std::copy_n(frame.first_state(), size, rest(0));
    if (zeros_.found != zeros_.guessed) {
      mpn_addmul_1(rest(0), weight(0), static_cast<mp_size_t>(size), zeros_.found);
      mpn_submul_1(rest(0), weight(0), static_cast<mp_size_t>(size), zeros_.guessed);
    }
    mp_limb_t factor = t;
    mp_limb_t divisor = t + j;
    const mp_limb_t most_divisor = UINT64_MAX / (t + j);
    const mp_limb_t* from = weight(0);
    for (std::size_t at = 0; at < ones_.size(); ++at) {
      mp_limb_t* const own = weight(at);
      const auto scale = [&] {
        kernel::scale_down(own, std::exchange(from, own), size, std::exchange(factor, 1),
                           std::exchange(divisor, 1));
      };
      for (const std::uint64_t own_j = side.blocks - std::min<std::size_t>(ones_[at].block + 1, side.blocks);
           j > own_j; --j) {
        if (divisor > most_divisor) scale();
        factor *= j;
        divisor *= t + j - 1;
      }
      scale();
      std::size_t top = size - 1;
      while (own[top] == 0) --top;
      const std::size_t bits = 64 * top + std::bit_width(own[top]);
      // What a path leaves is within the limits of all later blocks, as a state of the search is.
      size = std::min(size, ceil_div(bits + kernel::state_headroom, 64));
      ones_[at].limbs = static_cast<std::uint32_t>(size);
      ones_[at].unit = static_cast<std::uint32_t>(bits - judged_bits);
    }
  }

  /// Works backwards. It also makes the first rest relative to the lower limits, in place of the guess.
  void add_up() {
    sums_.resize(0);
    sums_.resize(2 * limbs_);
    mp_limb_t* const most = sums_.data();
    mp_limb_t* const guessed = most + limbs_;
    for (std::size_t at = ones_.size(); at-- > 0;) {
      Open& one = ones_[at];
      mpn_addmul_1(most, weight(at), one.limbs, one.upper - one.lower);
      mpn_addmul_1(guessed, weight(at), one.limbs, one.guessed - one.lower);
      one.most = leading(most, one.limbs, one.unit);
    }
    mpn_add_n(rest(0), rest(0), guessed, static_cast<mp_size_t>(limbs_));
  }

  Buffer<Open> ones_;
  Buffer<mp_limb_t> numbers_, sums_;
  std::size_t limbs_ = 0, begin_ = 0, end_ = 0;
  ZerosBefore zeros_{};
};

}  // namespace

std::optional<std::size_t> read_only_open_path(const PairSide& side, const kernel::MomentFrame& frame,
                                               ZerosBefore zeros, std::size_t most_steps,
                                               std::span<std::int32_t> differences) {
  assert(frame.moments() == 1);
  Scratch<OpenPaths> paths;
  if (!paths->prepare(side, frame, zeros)) return std::nullopt;
  const std::optional<std::size_t> steps = paths->list(most_steps);
  if (steps) paths->write(differences);
  return steps;
}

}  // namespace wordrec::strategy
