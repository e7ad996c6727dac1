#pragma once

#include "oracles/fast/part_local.hpp"
#include "support/hints.hpp"
#include "support/numbers/integer_math.hpp"
#include "support/numbers/share.hpp"
#include "support/threads/progress_reporter.hpp"

namespace wordrec {

/// Turns the work of a game on n letters over k into shares of the whole game.
class GameProgress {
 public:
  /// Holds back the small shares of a part, so that threads seldom meet at the reporter.
  struct Part : PartLocal<const GameProgress, double> {
    using PartLocal::PartLocal;
    ~Part() { owner.reporter_.add(value); }
  };

  GameProgress(ProgressReporter reporter, std::size_t n, std::size_t k) : reporter_(reporter), n_(n), k_(k) {}

  /// A game reports nothing until it proves long.
  void start() {
    is_started_ = true;
    // Each letter is taken to be the rarer one in (k - 1) / 2 pairs.
    share_of_block_ = share_of(2, n_ * (k_ - 1));
  }

  /// So many blocks were read of a pair with so many ones.
  [[gnu::always_inline]] void report_blocks(std::size_t blocks, std::size_t ones = SIZE_MAX) const {
    if (rarely(is_started_) && ones >= least_followed_ones)
      report(static_cast<double>(blocks) * share_of_block_);
  }
  /// Over thousands of letters there are millions of tiny pairs. A few of them stand for all, when they are
  /// opened.
  [[gnu::always_inline]] void report_pair(std::size_t ones, std::size_t sum_of_letters) const {
    constexpr std::size_t one_in = 32;
    if (rarely(is_started_) && ones < least_followed_ones && sum_of_letters % one_in == 0)
      report(static_cast<double>(one_in * ones) * share_of_block_);
  }
  /// Each letter is taken to be in log k merges.
  [[gnu::always_inline]] void report_merged(std::size_t letters) const {
    if (rarely(is_started_)) report(share_of(letters, n_ * ceil_log2(k_)));
  }
  /// For an oracle that knows its own shares.
  [[nodiscard]] const ProgressReporter& reporter() const { return reporter_; }

 private:
  static constexpr std::size_t least_followed_ones = 256;

  [[gnu::noinline]] void report(double share) const noexcept {
    constexpr double least_reported = 1e-4;
    double* held = Part::of(*this);
    if (held == nullptr) return reporter_.add(share);
    if ((*held += share) >= least_reported) reporter_.add(std::exchange(*held, 0));
  }

  ProgressReporter reporter_;
  std::size_t n_, k_;
  double share_of_block_ = 0;
  bool is_started_ = false;
};

}  // namespace wordrec
