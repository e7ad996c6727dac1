// The decks of a table: recover_table() of wordrec/recover.hpp.

#include <fmt/format.h>

#include "pipeline/session.hpp"
#include "results/table_reader.hpp"
#include "support/text/utf8.hpp"
#include "support/threads/in_order.hpp"
#include "support/threads/parallel.hpp"
#include "wordrec/recover.hpp"

namespace wordrec {
namespace {

struct Deck {
  std::string place, file, record;
  std::vector<std::pair<std::string, mpz_class>> counts;
  RecoveredDeck result;

  /// A pattern that comes again starts a new deck, as where two tables were joined.
  [[nodiscard]] bool goes_on_in(const TableRows& row) const {
    return row.text(Column::record) == record && row.text(Column::id) == result.id &&
           row.text(Column::file) == file && row.text(Column::map) == result.map &&
           row.text(Column::pattern) != counts[0].first;
  }

  void solve(const RecoverLimits& limits) {
    try {
      result.words = recover(counts, limits);
    } catch (const Cancelled&) {
      throw;
    } catch (const Error& error) {
      result.problem = fmt::format("{}: record '{}': {}", place, utf8::printable(result.id), error.what());
    }
    counts = {};
  }
};

class DeckReader {
 public:
  DeckReader(const std::string& path, const Warn& warn) : table_({path}, warn) {
    table_.require(columns_of(TableKind::count), "this is no table of wordrec count --deck");
  }

  /// Adds some whole decks. False at the end. An error comes after the decks before it.
  bool next(std::vector<Deck>& decks) {
    constexpr std::size_t rows_per_batch = 512;
    if (error_) std::rethrow_exception(error_);
    try {
      for (std::size_t rows = 0; has_row_ || next_row(); ++rows, has_row_ = false) {
        const TableRows& row = *rows_;
        if (decks.empty() || !decks.back().goes_on_in(row)) {
          if (rows >= rows_per_batch) break;
          decks.push_back({row.place(),
                           std::string(row.text(Column::file)),
                           std::string(row.text(Column::record)),
                           {},
                           {std::string(row.text(Column::id)), std::string(row.text(Column::map)), {}, {}}});
        }
        row.integer(Column::count, decks.back().counts.emplace_back(row.text(Column::pattern), 0).second);
      }
    } catch (const InputError&) {
      error_ = std::current_exception();
      if (!decks.empty()) decks.pop_back();  // It may be cut short.
    }
    return !decks.empty() || error_;
  }

 private:
  bool next_row() {
    while (!rows_ || !rows_->next()) {
      if (!table_.next(chunk_)) return false;
      rows_ = std::make_unique<TableRows>(table_, chunk_);
    }
    return has_row_ = true;
  }

  TableReader table_;
  TableChunk chunk_;
  std::unique_ptr<TableRows> rows_;
  bool has_row_ = false;
  std::exception_ptr error_;
};

}  // namespace

void recover_table(const std::string& path, const RecoverLimits& limits,
                   const std::function<void(const RecoveredDeck&)>& on_deck, const Control& control) {
  Session session(control);
  session.execute([&] {
    DeckReader reader(path, session.warn());
    std::vector<std::vector<Deck>> batches(2 * thread_count());
    const auto solve = [&](std::size_t slot) {
      for (Deck& deck : batches[slot]) deck.solve(limits);
    };
    const auto hand_over = [&](std::size_t slot, bool is_whole) {
      if (!is_whole) return;
      for (const Deck& deck : std::exchange(batches[slot], {}))
        session.call_back([&] { on_deck(deck.result); });
    };
    run_in_order(batches.size(),
                 {[&](std::size_t slot) { return reader.next(batches[slot]); }, solve, hand_over});
  });
}

}  // namespace wordrec
