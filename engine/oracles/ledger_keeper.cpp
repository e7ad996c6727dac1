#include "oracles/ledger_keeper.hpp"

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
  Entries* part = Part::of(*this);
  const auto lock = part != nullptr ? std::unique_lock<std::mutex>() : std::unique_lock(mutex_);
  (part != nullptr ? part->ledger : ledger_).add(phase, GameTally{queries, letters, longest});
  (part != nullptr ? part->open_cursors : open_cursors_) -= closed;
}

void LedgerKeeper::open_shared() noexcept {
  Entries* part = Part::of(*this);
  const auto lock = part != nullptr ? std::unique_lock<std::mutex>() : std::unique_lock(mutex_);
  ++(part != nullptr ? part->open_cursors : open_cursors_);
}

}  // namespace wordrec
