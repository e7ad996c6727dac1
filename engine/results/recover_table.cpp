// The decks of a table: recover_table() of wordrec/recover.hpp.

#include <fmt/format.h>
#include <oneapi/tbb/parallel_pipeline.h>

#include "pipeline/session.hpp"
#include "results/table_reader.hpp"
#include "support/text/utf8.hpp"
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

/// Whole decks, and the error after them.
struct DeckBatch {
  std::vector<Deck> decks;
  std::exception_ptr error;
};

class DeckReader {
 public:
  DeckReader(const std::string& path, const Warn& warn) : table_(path, warn) {
    table_.require(columns_of(TableKind::count), "this is no table of wordrec count --deck");
  }

  /// Nothing at the end.
  std::shared_ptr<DeckBatch> next() {
    constexpr std::size_t rows_per_batch = 512;
    if (ended_) return nullptr;
    auto batch = std::make_shared<DeckBatch>();
    std::vector<Deck>& decks = batch->decks;
    try {
      for (std::size_t rows = 0; has_row_ || next_row(); ++rows, has_row_ = false) {
        const TableRows& row = *rows_;
        if (decks.empty() || !decks.back().goes_on_in(row)) {
          if (rows >= rows_per_batch) return batch;
          decks.push_back({row.place(),
                           std::string(row.text(Column::file)),
                           std::string(row.text(Column::record)),
                           {},
                           {std::string(row.text(Column::id)), std::string(row.text(Column::map)), {}, {}}});
        }
        row.integer(Column::count, decks.back().counts.emplace_back(row.text(Column::pattern), 0).second);
      }
    } catch (const InputError&) {
      batch->error = std::current_exception();
      if (!decks.empty()) decks.pop_back();  // It may be cut short.
    }
    ended_ = true;
    return batch;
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
  bool has_row_ = false, ended_ = false;
};

}  // namespace

void recover_table(const std::string& path, const RecoverLimits& limits,
                   const std::function<void(const RecoveredDeck&)>& on_deck, const Control& control) {
  Session session(control);
  session.execute([&] {
    using Batch = std::shared_ptr<DeckBatch>;
    DeckReader reader(path, session.warn());
    const auto read = [&](tbb::flow_control& flow) {
      Batch batch = reader.next();
      if (!batch) flow.stop();
      return batch;
    };
    const auto solve = [&, stop = StopScope::current()](Batch batch) {
      const StopScope scope(stop);
      isolated([&] {
        for (Deck& deck : batch->decks) deck.solve(limits);
      });
      return batch;
    };
    const auto hand_over = [&](const Batch& batch) {
      for (const Deck& deck : batch->decks) session.call_back([&] { on_deck(deck.result); });
      if (batch->error) std::rethrow_exception(batch->error);
    };
    tbb::parallel_pipeline(2 * thread_count(),
                           tbb::make_filter<void, Batch>(tbb::filter_mode::serial_in_order, read) &
                               tbb::make_filter<Batch, Batch>(tbb::filter_mode::parallel, solve) &
                               tbb::make_filter<Batch, void>(tbb::filter_mode::serial_in_order, hand_over));
  });
}

}  // namespace wordrec
