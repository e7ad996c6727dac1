// Counts subwords in each word: count() of wordrec/run.hpp.

#include <fmt/format.h>

#include "jobs/corpus_shape.hpp"
#include "jobs/unseen_letters.hpp"
#include "jobs/word_counter.hpp"
#include "pipeline/pipeline.hpp"
#include "support/numbers/random.hpp"
#include "support/system/checksum.hpp"
#include "support/text/text.hpp"

namespace wordrec {
namespace {

/// Calls on_word(item, counter) after the counts of each word.
template <class OnWord>
void count_batch(const CountPlan& plan, UnseenLetters& unseen, Batch& batch, Totals& totals,
                 ProgressReporter reporter, const OnWord& on_word) {
  WordCounter counter(plan);
  // A count takes time for each letter of the alphabet, and only a deck needs those that do not occur.
  batch.most_listed_tuples = max_alphabet_size;
  const auto count = [&](const Item& item) {
    unseen.look_at(item);
    counter.count(item, reporter_for(item, batch, reporter));
    totals.rows += counter.counts().size();
    on_word(item, counter);
  };
  batch.visit(count, totals, true);
}

UnseenLetters unseen_letters_of(const CountPlan& plan, const CorpusShape& shape) {
  std::vector<std::span<const std::u32string>> readings{plan.patterns};
  if (!plan.patterns_in_utf8.empty()) readings.emplace_back(plan.patterns_in_utf8);
  return {plan.options.patterns, readings, shape.has_tokens};
}

BatchReport count_corpus(const Corpus& corpus, const Job& job, const UnseenLetters& unseen,
                         const OpenSink& sink, const Control& control) {
  BatchReport report = run_pipeline(corpus, job, sink, control);
  // The words of an earlier run were not looked at.
  const std::optional<std::string> doubt = report.resumed_words == 0 ? unseen.doubt() : std::nullopt;
  if (doubt && control.on_warning) control.on_warning(*doubt);
  return report;
}

/// The counts of a word, kept until it is their turn to become rows.
struct CountedWord {
  Place place;
  OwnedSpelling alphabet;
  std::vector<mpz_class> counts;
  double seconds;

  void deliver(const CountOptions& options, CountRow& row,
               const std::function<void(const CountRow&)>& on_row) {
    place.fill(row);
    if (options.timing) row.seconds = seconds;
    DeckPatterns deck(alphabet.view(), options.deck.value_or(0));
    for (std::size_t i = 0; i < counts.size(); ++i) {
      stop_if_cancelled();
      row.pattern = options.deck ? deck.next() : options.patterns[i];
      row.count.swap(counts[i]);
      on_row(row);
    }
  }
};

class CountTable {
 public:
  CountTable(const CountOptions& options, TableFormat format, OptionalColumns optional)
      : layout(layout_of(TableKind::count, format, optional)), options_(options), optional_(optional) {
    for (const std::string& pattern : options.patterns)
      pattern_fields_.push_back(Text::copy_of(as_field(format, pattern)));
  }

  void write(RowWriter& row, PlaceWriter& place, const Item& item, WordCounter& counter) const {
    const std::vector<mpz_class>& counts = counter.counts();
    if (counts.empty()) return;
    place.write(row, item);
    const RowWriter::Start start = row.so_far();
    DeckPatterns deck(item.alphabet, options_.deck.value_or(0));
    for (std::size_t i = 0; i < counts.size(); ++i) {
      row.start_with(start);
      if (options_.deck) {
        row.text(deck.next());
      } else {
        row.verbatim(pattern_fields_[i]);
      }
      // In JSON a count is a string, since most readers would round a large number.
      if (counts[i].fits_ulong_p() && layout.format() != TableFormat::jsonl) {
        row.number(counts[i].get_ui());
      } else {
        row.text(counts[i].get_str());
      }
      write_optional_columns(row, optional_, item, counter.seconds());
      row.end_row();
    }
  }

  [[nodiscard]] std::string settings() const {
    std::uint64_t hash = 0;
    for (const std::string& pattern : options_.patterns) hash = mix(hash, crc64(1, pattern));
    return fmt::format(
        "command=count {} format={} timing={}",
        options_.deck ? fmt::format("deck={}", *options_.deck) : fmt::format("patterns={:016x}", hash),
        table_format_names[static_cast<std::size_t>(layout.format())], options_.timing);
  }

  TableLayout layout;

 private:
  const CountOptions& options_;
  OptionalColumns optional_;
  std::vector<Text> pattern_fields_;
};

/// Earlier releases replaced the commas between the numbers of a pattern file by blanks. A run that one of
/// them began goes on with those patterns.
CountOptions options_to_resume(const CountOptions& options, const TableFile& table) {
  CountOptions earlier = options;
  for (std::string& pattern : earlier.patterns) {
    Text cut;
    TokenCutter(pattern).append_next(SIZE_MAX, cut);
    pattern = trimmed(view_of(cut));
  }
  return settings_of_unfinished_run(table).starts_with(CountTable(earlier, table.format, {}).settings())
             ? earlier
             : options;
}

}  // namespace

BatchReport count(const Corpus& corpus, const CountOptions& options,
                  const std::function<void(const CountRow&)>& on_row, const Control& control) {
  const CorpusShape shape(corpus);
  const CountPlan plan(options, shape);
  UnseenLetters unseen = unseen_letters_of(plan, shape);
  Job job = plan.job();
  job.process = [&](Batch& batch, BatchResult& result, ProgressReporter reporter) {
    const auto words = std::make_shared<std::vector<CountedWord>>();
    result.deliver = [&options, &on_row, words] {
      CountRow row;
      for (CountedWord& word : *words) word.deliver(options, row, on_row);
    };
    count_batch(plan, unseen, batch, result.totals, reporter, [&](const Item& item, WordCounter& counter) {
      words->push_back({Place(item), OwnedSpelling(options.deck ? item.alphabet : Spelling()),
                        std::exchange(counter.counts(), {}), counter.seconds()});
    });
  };
  return count_corpus(corpus, job, unseen, to_caller, control);
}

BatchReport count(const Corpus& corpus, const CountOptions& options, const TableFile& table,
                  const Control& control) {
  const CorpusShape shape(corpus);
  const CountOptions chosen = table.resume && shape.has_tokens ? options_to_resume(options, table) : options;
  const CountPlan plan(chosen, shape);
  UnseenLetters unseen = unseen_letters_of(plan, shape);
  const CountTable columns(chosen, table.format, shape.columns(options.timing));
  Job job = plan.job();
  job.process = [&](Batch& batch, BatchResult& result, ProgressReporter reporter) {
    RowWriter row(columns.layout, result.rows);
    PlaceWriter place(table.format);
    count_batch(plan, unseen, batch, result.totals, reporter,
                [&](const Item& item, WordCounter& counter) { columns.write(row, place, item, counter); });
  };
  return count_corpus(corpus, job, unseen,
                      to_table({.header = columns.layout.header(), .settings = columns.settings()}, table),
                      control);
}

}  // namespace wordrec
