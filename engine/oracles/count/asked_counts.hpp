#pragma once

#include <bitset>

#include "oracles/ledger.hpp"
#include "wordrec/word.hpp"

namespace wordrec {

/// Which letter counts a strategy has paid for. A pair shows the count of its letter 1, so it opens only
/// after that.
class AskedCounts {
 public:
  void add(Letter letter) { asked_[letter] = true; }

  void check_pair(Letter zero, Letter one) const {
    if (zero == one || !asked_[zero] || !asked_[one])
      misuse("a pair needs two letters whose counts were asked");
  }

 private:
  std::bitset<max_alphabet_size> asked_;
};

}  // namespace wordrec
