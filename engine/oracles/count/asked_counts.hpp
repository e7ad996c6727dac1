#pragma once

#include "oracles/ledger.hpp"
#include "words/letters.hpp"

namespace wordrec {

/// Which letter counts a strategy has paid for. A pair shows the count of its letter 1, so it opens only
/// after that.
class AskedCounts {
 public:
  explicit AskedCounts(std::size_t k) : asked_(k) {}

  void add(WideLetter letter) { asked_[letter] = true; }

  void check_pair(WideLetter zero, WideLetter one) const {
    if (zero == one || !asked_[zero] || !asked_[one])
      misuse("a pair needs two letters whose counts were asked");
  }

 private:
  Buffer<bool> asked_;
};

}  // namespace wordrec
