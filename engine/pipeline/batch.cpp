#include "pipeline/batch.hpp"

#include <fmt/format.h>

#include <new>

#include "support/numbers/share.hpp"
#include "support/text/options.hpp"
#include "support/text/utf8.hpp"
#include "support/threads/parallel.hpp"

namespace wordrec {

std::uint64_t WordSource::skip(std::uint64_t words) {
  std::uint64_t passed = 0;
  while (const std::unique_ptr<Batch> batch =
             passed == words ? nullptr : next(std::min(words - passed, batch_words)))
    passed += batch->words;
  return passed;
}

void add_to_totals(Totals& totals, const Batch& batch, const BatchResult& result) {
  for (const auto& [key, field] : total_fields) totals.*field += result.totals.*field;
  constexpr std::size_t most_distinct = 4096;
  for (const auto& [letter, count] : result.totals.dropped)
    totals.dropped[totals.dropped.size() < most_distinct || totals.dropped.contains(letter) ? letter : ""] +=
        count;
  if (totals.first_broken_bound.empty()) totals.first_broken_bound = result.totals.first_broken_bound;
  if (!totals.first_strays) totals.first_strays = result.totals.first_strays;
  totals.wrong_words.count += result.totals.wrong_words.count;
  for (const std::string& message : result.totals.wrong_words.first) {
    if (totals.wrong_words.first.size() < Totals::WrongWords::most_shown)
      totals.wrong_words.first.push_back(message);
  }
  totals.words += batch.words;
  totals.letters += batch.letters;
  if (batch.is_shifted) totals.shifted_rows += result.totals.rows;
}

std::string out_of_memory() {
  return "out of memory" + remedies({"cut long words with " + option("window"),
                                     "hold fewer at a time with " + option("max-memory"),
                                     "lower " + option("threads", {}, 'j'), "use a larger machine"});
}

void rethrow_at(const std::string& place) {
  try {
    throw;
  } catch (const LimitError& error) {
    throw LimitError(at_place(place, error));
  } catch (StrategyError& error) {
    add_place(place, error);
    throw;
  } catch (const ForeignToken& error) {
    throw InputError(at_place(place, error));
  } catch (const std::bad_alloc&) {
    throw LimitError(fmt::format("{}: {}", place, out_of_memory()));
  }
}

ProgressReporter reporter_for(const Item& item, const Batch& batch, ProgressReporter reporter) {
  const std::size_t length = item.word.size();
  return length < long_word && !item.word.is_wide()
             ? ProgressReporter()
             : reporter.part(share_of(length * item.alphabet.width, batch.letters * batch.items_per_word));
}

}  // namespace wordrec
