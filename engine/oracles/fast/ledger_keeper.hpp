#pragma once

#include <mutex>

#include "oracles/fast/part_local.hpp"
#include "oracles/ledger.hpp"

namespace wordrec {

/// Enters the queries of a game into its ledger, from one thread or, once it is shared, from any.
class LedgerKeeper {
  struct Entries {
    Ledger ledger;
    std::size_t open_cursors = 0;
  };

 public:
  /// Gathers the entries of a part, and hands them over when it ends.
  struct Part : PartLocal<LedgerKeeper, Entries> {
    using PartLocal::PartLocal;
    ~Part();
  };

  explicit LedgerKeeper(Ledger& ledger) : ledger_(ledger) {}

  void share() { is_shared_ = true; }

  void record_one(Phase phase, std::uint64_t length) { record(phase, Tally{1, length, length}); }

  /// `closed` is 1 for the last tally of a cursor.
  template <class Sum>
  [[gnu::always_inline]] void record(Phase phase, BasicTally<Sum> tally, std::size_t closed = 0) {
    if (is_shared_) [[unlikely]] {
      record_in_part(phase, tally.queries, tally.letters, tally.longest, closed);
    } else {
      ledger_.add(phase, tally);
      open_cursors_ -= closed;
    }
  }

  /// A cursor keeps its own tally until it is destroyed. So a game is void while one is left.
  [[gnu::always_inline]] void open_cursor() {
    if (is_shared_) [[unlikely]] {
      open_in_part();
    } else {
      ++open_cursors_;
    }
  }
  /// @throws std::logic_error
  void check_all_counted() const;

 private:
  // Over thousands of letters each tiny pair comes here several times, so these do as little as they can.
  template <class Sum>
  [[gnu::noinline]] void record_in_part(Phase phase, std::uint64_t queries, Sum letters,
                                        std::uint64_t longest, std::size_t closed) noexcept {
    Entries* part = Part::of(*this);
    if (part == nullptr) return record_shared(phase, queries, letters, longest, closed);
    part->ledger.add(phase, BasicTally<Sum>{queries, letters, longest});
    part->open_cursors -= closed;
  }
  [[gnu::noinline]] void open_in_part() noexcept {
    Entries* part = Part::of(*this);
    part != nullptr ? static_cast<void>(++part->open_cursors) : open_shared();
  }
  [[gnu::noinline]] void record_shared(Phase phase, std::uint64_t queries, Uint128 letters,
                                       std::uint64_t longest, std::size_t closed) noexcept;
  [[gnu::noinline]] void open_shared() noexcept;

  Ledger& ledger_;
  std::size_t open_cursors_ = 0;
  bool is_shared_ = false;
  std::mutex mutex_;
};

}  // namespace wordrec
