#include "oracles/fast/ledger_keeper.hpp"

namespace wordrec {

LedgerKeeper::Part::~Part() {
  const std::lock_guard lock(owner.mutex_);
  owner.ledger_.add(value.ledger);
  owner.open_cursors_ += value.open_cursors;
}

void LedgerKeeper::check_all_counted() const {
  if (open_cursors_ != 0) misuse("a cursor outlived its game or its words, so its queries do not count");
}

void LedgerKeeper::record_shared(Phase phase, std::uint64_t queries, Uint128 letters, std::uint64_t longest,
                                 std::size_t closed) noexcept {
  const std::lock_guard lock(mutex_);
  ledger_.add(phase, GameTally{queries, letters, longest});
  open_cursors_ -= closed;
}

void LedgerKeeper::open_shared() noexcept {
  const std::lock_guard lock(mutex_);
  ++open_cursors_;
}

}  // namespace wordrec
