#pragma once

#include <algorithm>
#include <array>
#include <atomic>

#include "support/threads/progress_reporter.hpp"

namespace wordrec {

/// How far a pipeline has got, in letters. The pipeline writes, and any thread may read.
class Progress {
 public:
  static constexpr std::size_t most_lanes = 1024;

  [[nodiscard]] double done() const {
    double letters = finished_;
    for (const Lane& lane : lanes_) letters += std::min<double>(lane.done, lane.worth);
    return letters;
  }
  /// An estimate, or 0 if there is none.
  [[nodiscard]] double expected() const { return expected_; }

  void expect(double letters) { expected_ = letters; }
  /// A reporter for the batch that now takes `lane`.
  [[nodiscard]] ProgressReporter begin(std::size_t lane, double letters) {
    lanes_[lane].done = 0;
    lanes_[lane].worth = letters;
    return {&lanes_[lane].done, letters};
  }
  void end(std::size_t lane) { finished_ += lanes_[lane].worth.exchange(0); }

 private:
  struct Lane {
    std::atomic<double> done = 0, worth = 0;
  };

  std::atomic<double> finished_ = 0, expected_ = 0;
  std::array<Lane, most_lanes> lanes_;
};

}  // namespace wordrec
