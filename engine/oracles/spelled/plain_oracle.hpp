#pragma once

#include "oracles/spelled/query_counter.hpp"

namespace wordrec {

/// What the plain oracles share. Each is the twin of a fast one: it takes the same descriptions of queries,
/// but spells them out for an Oracle. Parts run in order, so that a transcript is always the same.
class PlainOracle {
 public:
  explicit PlainOracle(QueryCounter& counter) : counter_(counter) {}

  template <class Part>
  void for_each(std::size_t count, std::size_t /*lanes*/, const Part& part) {
    for (std::size_t index = 0; index < count; ++index) part(index);
  }
  template <class Part>
  void both(const Part& part) {
    for_each(2, 2, part);
  }

  template <class Action>
  void one_at_a_time(std::size_t /*key*/, const Action& action) {
    action();
  }

 protected:
  [[nodiscard]] QueryCounter& counter() const { return counter_; }

  /// Notes an answer that implies so many of this letter, to stop an oracle that claims too many in all.
  void note_count(WideLetter letter, std::size_t count) {
    if (count > counts_[letter])
      letters_ = counter_.checked_size(letters_ + count - std::exchange(counts_[letter], count));
  }

 private:
  QueryCounter& counter_;
  Buffer<std::size_t> counts_{counter_.alphabet_size()};
  std::size_t letters_ = 0;
};

}  // namespace wordrec
