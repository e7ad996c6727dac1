#pragma once

// Adaptive group testing on one stretch of the gaps. docs/theory/contexts.md has the terms and the proof.

#include "oracles/subword/subword_oracle.hpp"
#include "strategies/subword/context/gap_model.hpp"

namespace wordrec::strategy::context {

/// What the answers have shown of each gap: it holds at least so many x, and no more if it is closed.
class KnownGaps {
 public:
  explicit KnownGaps(std::size_t gaps) : entries_(gaps) {}

  [[nodiscard]] std::uint32_t least(std::uint32_t gap) const { return entries_[gap] & ~closed; }
  /// Whether the answer to this item is known.
  [[nodiscard]] bool decide(const Point& at) const { return at.count < entries_[at.gap]; }
  /// Whether it is the first item of its gap whose answer is not known.
  [[nodiscard]] bool come_to(const Point& at) const { return at.count == entries_[at.gap]; }

  /// Records the answer to that item.
  void record(std::uint32_t gap, bool yes) { entries_[gap] = least(gap) + (yes ? 1 : closed); }

  [[nodiscard]] Buffer<std::uint32_t> counts() && {
    for (std::uint32_t& entry : entries_) entry &= ~closed;
    return std::move(entries_);
  }

 private:
  static constexpr std::uint32_t closed = 1U << 31;
  Buffer<std::uint32_t> entries_;
};

/// The terms of one stretch in an insertion of m letters into N gaps.
struct Terms {
  std::uint32_t first_gap, end_gap;
  unsigned rice_bits;  ///< t = floor(log(N / m)), or 0.
  std::size_t skew;
  std::int64_t credit;
};

template <class Asker, class Predictor>
class alignas(128) Stretch {
 public:
  Stretch(KnownGaps& known, Predictor model, const Terms& terms)
      : known_(known),
        model_(std::move(model)),
        first_gap_(terms.first_gap),
        end_gap_(terms.end_gap),
        t_(terms.rice_bits),
        least_horizon_(std::min(least_horizon + horizon_per_skew * terms.skew, most_horizon)),
        credit_(terms.credit) {
    tip_.gap = first_gap_;
  }

  [[nodiscard]] Predictor& model() { return model_; }
  [[nodiscard]] std::uint32_t placed() const { return placed_; }
  /// All items before this one are known.
  [[nodiscard]] const Point& frontier() const { return head_ < size_ ? plan_[head_].at : tip_; }
  [[nodiscard]] std::uint32_t gaps_passed() const { return frontier().gap - first_gap_; }

  /// Goes on for at least so many items. The other stretches leave it at most `letters` x, and `gaps` gaps.
  [[gnu::noinline]] void play(Asker& asker, std::size_t items, std::uint32_t letters, std::uint32_t gaps) {
    asker_ = &asker;
    most_placed_ = letters;
    model_.expect(letters, gaps, frontier());
    for (const std::size_t end = items_passed_ + items; items_passed_ < end && is_open();) {
      credit_ >= (t_ + 4) * one ? test_pools() : take_rice_step();
      pass_known_items();
    }
  }

 private:
  struct Item {
    Point at;
    Prediction prediction;
    std::uint32_t risk;  ///< About -ln of the chance that the guess is right.
    bool yes;            ///< The guess.
  };
  /// Open items of the plan, all with the same guess.
  using Pool = std::vector<std::uint32_t>;

  [[nodiscard]] bool is_open() const { return placed_ < most_placed_ && frontier().gap < end_gap_; }
  [[nodiscard]] bool may_ask() const { return credit_ >= one && placed_ < most_placed_; }

  void record(std::uint32_t gap, bool yes) {
    known_.record(gap, yes);
    placed_ += yes ? 1 : 0;
    credit_ += (t_ + 1) * one & -static_cast<std::int64_t>(yes);
  }
  [[nodiscard, gnu::always_inline]] bool ask_more_than(std::uint32_t count, std::uint32_t first,
                                                       std::uint32_t last) {
    credit_ -= one;
    return asker_->ask_range(first, last, count + 1);
  }

  /// Adds the next item to the plan, if there is one. A doubtful item is asked at once.
  [[gnu::always_inline]] bool extend_plan() {
    if (tip_.gap == end_gap_ || tip_.passed >= most_placed_) return false;
    if (rarely(size_ == plan_.size())) plan_.resize(2 * size_ + 64);
    Item& item = plan_[size_++];
    Point at = tip_;
    model_.predict(at, item.prediction);
    item.at = at;
    const std::int64_t chance = item.prediction.chance;
    const std::int64_t doubt = std::min(chance, one - chance);
    item.risk = static_cast<std::uint32_t>(doubt + (doubt * doubt >> 31));
    if (doubt >= one / 100 * ask_at_once && known_.come_to(at) && may_ask())
      record(at.gap, ask_more_than(at.count, at.gap, at.gap));
    item.yes = known_.decide(at) ? at.count < known_.least(at.gap) : chance > one / 2;
    model_.step(at, item.prediction, item.yes);
    tip_ = at;
    return true;
  }
  [[gnu::always_inline]] bool reach(std::size_t index) { return index < size_ || extend_plan(); }

  /// Moves the frontier over all that is known, and teaches the model.
  void pass_known_items() {
    while (is_open() && known_.decide(frontier()) && reach(head_)) {
      const Item& item = plan_[head_++];
      model_.learn(item.at, item.prediction, item.yes);
      credit_ += (one + one / 8) >> t_ & (static_cast<std::int64_t>(item.yes) - 1);
      if (++items_passed_ >= horizon_set_at_ + horizon_) set_horizon(std::min(2 * horizon_, most_horizon));
    }
    if (head_ == size_ || (2 * head_ >= size_ && head_ >= 128)) {
      std::copy(plan_.begin() + head_, plan_.begin() + size_, plan_.begin());
      size_ -= std::exchange(head_, 0);
    }
  }
  void set_horizon(std::size_t items) {
    horizon_ = items;
    horizon_set_at_ = items_passed_;
  }

  /// One query: are these guesses all right? If so, they are recorded.
  bool confirm(std::span<const std::uint32_t> guesses) {
    const bool yes = plan_[guesses[0]].yes;
    if (yes) {
      counts_.clear();
      for (const std::uint32_t index : guesses) {
        const Point& at = plan_[index].at;
        if (!counts_.empty() && counts_.back().gap == at.gap) counts_.pop_back();
        counts_.push_back({at.gap, at.count + 1});
      }
      credit_ -= one;
      if (!asker_->ask_all(counts_)) return false;
    } else {
      // All yeses between these are known, so any further x is a wrong no.
      const Point& first = plan_[guesses.front()].at;
      const Point& last = plan_[guesses.back()].at;
      if (ask_more_than(last.passed - first.passed + first.count, first.gap, last.gap)) return false;
    }
    for (const std::uint32_t index : guesses) record(plan_[index].at.gap, yes);
    return true;
  }

  /// Moves to the front of the pool the part whose risk is nearest to half, and returns its size. That is its
  /// first items, or the riskiest one.
  std::size_t choose_half(std::span<std::uint32_t> pool) const {
    std::int64_t total = 0;
    std::int64_t top_risk = 0;
    std::size_t top = 0;
    for (std::size_t i = 0; i < pool.size(); ++i) {
      const Item& item = plan_[pool[i]];
      total += item.risk;
      const std::int64_t risk = known_.come_to(item.at) ? item.risk : 0;
      top = risk > top_risk ? i : top;
      top_risk = std::max(top_risk, risk);
    }
    total -= total * total >> 32;  // Twice the risk of a part that is wrong half as often as the pool.
    std::size_t size = 1;
    std::int64_t risk = plan_[pool[0]].risk;
    while (size + 1 < pool.size() && 2 * risk + plan_[pool[size]].risk < total)
      risk += plan_[pool[size++]].risk;
    if (std::abs(2 * top_risk - total) >= std::abs(2 * risk - total)) return size;
    const std::uint32_t riskiest = pool[top];
    std::copy_backward(pool.begin(), pool.begin() + top, pool.begin() + top + 1);
    pool[0] = riskiest;
    return 1;
  }

  /// Confirms the pool. Or else it finds a wrong guess in it, and corrects that.
  void settle(std::span<std::uint32_t> pool) {
    if (pool.empty() || !may_ask() || confirm(pool)) return;
    while (pool.size() > 1) {
      if (!may_ask()) return;
      const std::size_t half = choose_half(pool);
      pool = confirm(pool.first(half)) ? pool.subspan(half) : pool.first(half);
    }
    Item& wrong = plan_[pool[0]];
    wrong.yes = !wrong.yes;
    record(wrong.at.gap, wrong.yes);
    set_horizon((horizon_ + least_horizon_) / 2);
    mend_plan_after(pool[0]);
  }

  /// Plans again from a corrected item. A few letters on, the model no longer sees the correction, and from
  /// there the old plan is kept.
  void mend_plan_after(std::size_t corrected) {
    const Point old_tip = std::exchange(tip_, plan_[corrected].at);
    model_.step(tip_, plan_[corrected].prediction, plan_[corrected].yes);
    const auto rest = plan_.view().first(size_).subspan(corrected + 1);
    size_ = corrected + 1;
    if (rest.size() < least_kept_items || rest.size() > most_kept_items) return;
    old_plan_.truncate(0);
    old_plan_.append(rest);
    std::span<const Item> old = old_plan_.view();
    for (std::size_t items = 0; items < most_mended_items && extend_plan(); ++items) {
      while (!old.empty() && old.front().at.gap < tip_.gap) old = old.subspan(1);
      if (old.empty()) return;
      if (Predictor::look_alike(old.front().at, tip_)) return append_to_plan(old, old_tip);
    }
  }
  /// These items start at the tip, but for the x that their path had passed.
  void append_to_plan(std::span<const Item> items, const Point& their_tip) {
    const std::uint32_t more_passed = tip_.passed - items.front().at.passed;
    plan_.grow_to(size_ + items.size());
    for (const Item& item : items) {
      plan_[size_] = item;
      plan_[size_++].at.passed += more_passed;
    }
    tip_ = their_tip;
    tip_.passed += more_passed;
  }

  /// Adds an item to the pool, unless that would take the pool further from an even chance.
  [[gnu::always_inline]] bool admit(std::size_t index, Pool& pool, std::int64_t& risk) {
    if (risk + plan_[index].risk / 2 > one / 100 * pool_risk) return false;
    risk += plan_[index].risk;
    pool.push_back(static_cast<std::uint32_t>(index));
    return true;
  }

  void test_yeses_from(std::size_t first) {
    yeses_.clear();
    std::int64_t risk = 0;
    for (std::size_t i = first; i < first + horizon_ && reach(i); ++i) {
      if (plan_[i].yes && !known_.decide(plan_[i].at) && !admit(i, yeses_, risk)) break;
    }
    settle(std::span(yeses_).first(std::min<std::size_t>(yeses_.size(), most_placed_ - placed_)));
  }

  /// Settles a pool of noes at the frontier, and first the yeses among them.
  void test_pools() {
    noes_.clear();
    std::int64_t risk = 0;
    for (std::size_t i = head_; i < head_ + horizon_ && may_ask() && reach(i);) {
      if (known_.decide(plan_[i].at)) {
        if (noes_.empty()) break;
        ++i;
      } else if (plan_[i].yes) {
        test_yeses_from(i);
      } else if (!admit(i++, noes_, risk)) {
        break;
      }
    }
    settle(noes_);
    if (credit_ < one) set_horizon(least_horizon_);
  }

  /// Without the model, a step of Rice's code closes 2^t gaps or finds an x in them. It earns what it costs.
  void take_rice_step() {
    tip_ = frontier();
    head_ = size_ = 0;
    set_horizon(least_horizon_);
    const auto hold_more = [this](std::uint32_t first, std::uint32_t last) {
      std::uint32_t count = 0;
      for (std::uint32_t gap = first; gap <= last; ++gap) count += known_.least(gap);
      if (ask_more_than(count, first, last)) return true;
      for (std::uint32_t gap = first; gap <= last; ++gap) record(gap, false);
      return false;
    };
    std::uint32_t first = tip_.gap;
    std::uint32_t last = std::min(end_gap_, first + (1U << t_)) - 1;
    if (!hold_more(first, last)) return;
    while (first < last) {
      const std::uint32_t middle = first + (last - first) / 2;
      hold_more(first, middle) ? last = middle : first = middle + 1;
    }
    record(first, true);
  }

  KnownGaps& known_;
  Predictor model_;
  Asker* asker_ = nullptr;
  std::uint32_t first_gap_, end_gap_;
  std::int64_t t_;
  std::size_t least_horizon_, horizon_ = least_horizon_, horizon_set_at_ = 0;
  std::int64_t credit_;
  std::uint32_t placed_ = 0, most_placed_ = 0;
  std::size_t items_passed_ = 0;
  /// The likeliest path is its items from `head_` to `size_`, and goes on at `tip_`.
  Buffer<Item> plan_;
  std::size_t head_ = 0, size_ = 0;
  Point tip_;
  Buffer<Item> old_plan_;
  Pool noes_, yeses_;
  std::vector<GapCount> counts_;
};

}  // namespace wordrec::strategy::context
