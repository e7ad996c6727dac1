// The decks of a table: recover_table() of wordrec/recover.hpp.
//
// A part of a deck can be a whole deck over fewer letters: the row for "aa" alone is that of a word of a's.
// So no word is handed over until the table has ended, and has shown that its record has no other rows.

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_map>

#include "kernel/subwords/deck_search.hpp"
#include "results/decks/deck_reader.hpp"
#include "session/session.hpp"
#include "support/text/utf8.hpp"
#include "support/threads/in_order.hpp"
#include "support/threads/parallel.hpp"

namespace wordrec {
namespace {

void give_up(TableDeck& deck, std::string_view why) {
  deck.result.words.clear();
  deck.result.problem = fmt::format("{}: record '{}': {}", deck.place, utf8::printable(deck.result.id), why);
}

bool is_done(const TableDeck& deck) { return !deck.result.words.empty() || !deck.result.problem.empty(); }
/// Whether it is no deck by itself. Only those keep their counts once they are done.
bool is_faulty(const TableDeck& deck) { return is_done(deck) && !deck.counts.empty(); }
/// Any one row may be a whole deck, and so may any rows for single letters.
bool may_be_a_part(const TableDeck& deck) { return deck.counts.size() == 1 || deck.key.ends_with("\n1"); }

void solve_deck(TableDeck& deck, const RecoverLimits& limits) {
  try {
    deck.result.words = kernel::recover_spelled(deck.counts, deck.result.tuple.value_or(1), limits);
  } catch (const InputError& error) {
    return give_up(deck, error.what());
  } catch (const LimitError& error) {
    give_up(deck, error.what());
  }
  deck.counts = {};
}

/// For the decks that have one key. They are left as they are if they look like those of joined tables. If
/// they are parts of one deck, the first gets all the counts, and the others lose their key.
void join_parts(std::span<TableDeck* const> parts) {
  std::set<std::string_view> patterns;
  std::size_t rows = 0;
  std::size_t single_rows = 0;
  bool has_all_counts = true;
  for (const TableDeck* part : parts) {
    for (const auto& [pattern, count] : part->counts) patterns.insert(pattern);
    rows += part->counts.size();
    single_rows += part->counts.size() == 1 ? 1 : 0;
    has_all_counts = has_all_counts && !part->counts.empty();
  }
  const bool are_disjoint = has_all_counts && patterns.size() == rows;
  const bool has_fault =
      std::any_of(parts.begin(), parts.end(), [](const TableDeck* part) { return is_faulty(*part); });
  if (!has_fault && !are_disjoint && (single_rows == 0 || patterns.size() == 1)) return;

  TableDeck& first = *parts[0];
  first.result.problem.clear();
  if (!are_disjoint || (!has_fault && single_rows == 0)) {
    give_up(first,
            fmt::format(
                "its rows are not together, and cannot be told from those of another deck (they go on at "
                "{}); give the table in the order that count wrote it, and joined tables as separate files",
                parts[1]->place));
  }
  for (TableDeck* part : parts.subspan(1)) {
    std::move(part->counts.begin(), part->counts.end(), std::back_inserter(first.counts));
    *part = {};
  }
}

void gather_scattered_decks(std::deque<TableDeck>& decks) {
  std::unordered_map<std::string, std::vector<TableDeck*>> by_key;
  for (TableDeck& deck : decks) by_key[deck.key].push_back(&deck);
  for (const auto& [key, parts] : by_key) {
    stop_if_cancelled();
    if (parts.size() > 1) join_parts(parts);
  }
  std::erase_if(decks, [](const TableDeck& deck) { return deck.key.empty(); });
}

/// Solves the decks that are surely whole on the way, so that their counts need not be kept.
void read_decks(DeckReader& reader, const RecoverLimits& limits, std::deque<TableDeck>& decks) {
  std::vector<std::vector<TableDeck>> batches(2 * thread_count());
  const auto solve_whole = [&](std::size_t slot) {
    for (TableDeck& deck : batches[slot]) {
      if (!may_be_a_part(deck)) solve_deck(deck, limits);
    }
  };
  const auto keep = [&](std::size_t slot, bool is_whole) {
    if (is_whole) std::move(batches[slot].begin(), batches[slot].end(), std::back_inserter(decks));
    batches[slot].clear();
  };
  run_in_order(batches.size(),
               {[&](std::size_t slot) { return reader.next(batches[slot]); }, solve_whole, keep});
}

void warn_of_single_rows(const std::deque<TableDeck>& decks, const Warn& warn) {
  const auto single = std::find_if(decks.begin(), decks.end(), [](const TableDeck& deck) {
    return deck.counts.size() == 1 && !is_done(deck);
  });
  if (single == decks.end()) return;
  warn(
      fmt::format("{}: record '{}' has one pattern, so its word is taken to have no other letter; if it may "
                  "have, give the whole output of count --deck",
                  single->place, utf8::printable(single->result.id)));
}

}  // namespace

void recover_table(const std::string& path, const RecoverLimits& limits,
                   const std::function<void(const RecoveredDeck&)>& on_deck, const Control& control) {
  Session session(control);
  session.execute([&] {
    DeckReader reader(path, session.warn());
    std::deque<TableDeck> decks;
    std::exception_ptr damage;
    try {
      read_decks(reader, limits, decks);
    } catch (const InputError&) {
      damage = std::current_exception();
    }
    gather_scattered_decks(decks);
    // The rest of such a deck may lie past the damage.
    if (damage) std::erase_if(decks, [](const TableDeck& deck) { return !is_done(deck); });
    warn_of_single_rows(decks, session.warn());
    parallel_for(decks.size(), [&](std::size_t index) {
      if (!is_done(decks[index])) isolated([&] { solve_deck(decks[index], limits); });
    });
    for (const TableDeck& deck : decks) session.call_back([&] { on_deck(deck.result); });
    if (damage) std::rethrow_exception(damage);
  });
}

}  // namespace wordrec
