#include "jobs/count_job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/reader.hpp"
#include "kernel/subwords/subword_count.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"
#include "support/utf8.hpp"

namespace wordrec {
namespace {

std::vector<std::string_view> columns_for(const CountOptions& options) {
  std::vector<std::string_view> columns{"file", "record", "id", "pattern", "count"};
  if (options.timing) columns.emplace_back("seconds");
  if (options.with_map) columns.emplace_back("map");
  return columns;
}

}  // namespace

/// Works through one batch.
class CountJob::Worker {
 public:
  Worker(const CountJob& job, Product& product)
      : job_(job), product_(product), row_(job.layout_, product.rows) {}

  void count_patterns(const Item& item, ProgressReporter reporter) {
    start_clock();
    if (&item.coding != coding_ || item.alphabet != alphabet_) rank_patterns(item);
    counts_.resize(patterns_.size());
    const auto count = [&](std::size_t i) {
      counts_[i] = patterns_[i] ? kernel::count_subword(item.word, *patterns_[i],
                                                        reporter.part(share_of(1, patterns_.size())))
                                : 0;
    };
    if (patterns_.size() > 1 && item.word.size() * patterns_.size() >= long_word) {
      parallel_for(patterns_.size(), count);
    } else {
      for (std::size_t i = 0; i < patterns_.size(); ++i) count(i);
    }
    write_rows(item, [&](std::size_t i) { row_.verbatim(job_.pattern_fields_[i]); });
  }

  void count_deck(const Item& item, std::size_t length, ProgressReporter reporter) {
    start_clock();
    const std::size_t k = item.alphabet.size();
    counts_ = kernel::deck(item.word, k, length, reporter);
    Word pattern(length, 0);
    write_rows(item, [&](std::size_t /*index*/) {
      spelled_.resize(0);
      append_letters(spelled_, pattern, item.alphabet);
      row_.text(view_of(spelled_));
      for (std::size_t at = length;
           at-- > 0 && (pattern[at] = static_cast<Letter>((pattern[at] + 1U) % k)) == 0;) {
      }
    });
  }

 private:
  void start_clock() {
    if (job_.options_.timing) stopwatch_.emplace();
  }

  /// A pattern with a letter that is not in the word's alphabet does not occur.
  void rank_patterns(const Item& item) {
    coding_ = &item.coding;
    alphabet_ = item.alphabet;
    patterns_.clear();
    for (const std::u32string& letters : job_.pattern_letters_) {
      std::optional<Word>& pattern = patterns_.emplace_back(Word());
      for (const char32_t typed : letters) {
        const std::size_t rank = alphabet_.find(item.coding.of_pattern(typed));
        if (rank == std::u32string::npos) {
          pattern.reset();
          break;
        }
        pattern->push_back(static_cast<Letter>(rank));
      }
    }
  }

  template <class WritePattern>
  void write_rows(const Item& item, const WritePattern& write_pattern) {
    if (counts_.empty()) return;
    const double seconds = stopwatch_ ? stopwatch_->seconds() : 0;
    write_place(row_, item);
    const RowWriter::Start start = row_.so_far();
    for (std::size_t i = 0; i < counts_.size(); ++i) {
      row_.start_with(start);
      write_pattern(i);
      // In JSON a count is a string, since most readers would round a large number.
      if (counts_[i].fits_ulong_p() && job_.format() != TableFormat::jsonl) {
        row_.number(counts_[i].get_ui());
      } else {
        row_.text(counts_[i].get_str());
      }
      if (stopwatch_) row_.decimal(seconds, 9);
      if (job_.options_.with_map) row_.text(item.coding.map().name());
      row_.end_row();
    }
    product_.totals.rows += counts_.size();
  }

  const CountJob& job_;
  Product& product_;
  RowWriter row_;
  const Coding* coding_ = nullptr;
  std::u32string alphabet_;
  std::vector<std::optional<Word>> patterns_;
  std::vector<mpz_class> counts_;
  Text spelled_;
  std::optional<Stopwatch> stopwatch_;
};

CountJob::CountJob(CountOptions options)
    : options_(std::move(options)), layout_(options_.format, columns_for(options_)) {
  if (options_.deck) kernel::deck_size(options_.alphabet_size.value_or(1), *options_.deck);
  for (const std::string& pattern : options_.patterns) {
    pattern_letters_.push_back(utf8::decode(pattern));
    pattern_fields_.push_back(as_field(options_.format, pattern));
  }
}

std::string CountJob::settings() const {
  std::uint64_t hash = 0;
  for (const std::string& pattern : options_.patterns) hash = mix(hash, crc64(1, pattern));
  return fmt::format(
      "command=count {} format={} timing={}",
      options_.deck ? fmt::format("deck={}", *options_.deck) : fmt::format("patterns={:016x}", hash),
      table_format_names[static_cast<std::size_t>(options_.format)], options_.timing);
}

std::size_t CountJob::words_per_batch() const {
  constexpr double bytes_per_batch = 2 << 20;
  constexpr double bytes_per_row = 64;
  constexpr std::size_t protein_letters = 20;
  double bytes = options_.deck ? bytes_per_row * std::pow(options_.alphabet_size.value_or(protein_letters),
                                                          *options_.deck)
                               : 1;
  for (const std::string& field : pattern_fields_) bytes += bytes_per_row + static_cast<double>(field.size());
  return static_cast<std::size_t>(std::clamp<double>(bytes_per_batch / bytes, 1, batch_words));
}

std::optional<std::string> CountJob::doubt_about(const Coding& coding) const {
  std::optional<std::string> doubt;
  std::size_t others = 0;
  for (std::size_t i = 0; i < pattern_letters_.size(); ++i) {
    const std::u32string& letters = pattern_letters_[i];
    const auto stranger = std::find_if(letters.begin(), letters.end(), [&](char32_t typed) {
      return typed == '\n' || typed == '\r' || coding.of_pattern(typed) == Coding::foreign_letter;
    });
    if (stranger == letters.end()) continue;
    others += doubt ? 1 : 0;
    if (doubt) continue;
    doubt = fmt::format(
        "no word can hold the pattern '{}', since {} is not in the alphabet{}, so its counts are 0; {}",
        utf8::printable(options_.patterns[i], 40), utf8::describe(*stranger),
        coding.map().empty() ? "" : " after --map " + utf8::printable(coding.map().name()),
        *stranger == ',' ? "give each pattern its own -p" : "correct it, or widen --alphabet");
  }
  if (doubt && others > 0) *doubt += fmt::format(" (and likewise {})", counted(others, "more pattern"));
  return doubt;
}

void CountJob::process(Batch& batch, Product& product, ProgressReporter reporter) const {
  Worker worker(*this, product);
  const auto count = [&](const Item& item) {
    const ProgressReporter own = reporter_for(item, batch, reporter);
    return options_.deck ? worker.count_deck(item, *options_.deck, own) : worker.count_patterns(item, own);
  };
  batch.visit(count, product.totals, true);
}

std::vector<std::string> read_patterns(const std::string& path, const Warn& warn) {
  ReadOptions options;
  options.warn = warn;
  Reader reader(path, options);
  std::vector<std::string> patterns;
  Text ids;
  for (Text letters; reader.next(letters, ids); letters.resize(0)) patterns.emplace_back(view_of(letters));
  if (patterns.empty())
    throw InputError(fmt::format("{}: found no pattern; write one on each line", shown_name(path)));
  return patterns;
}

}  // namespace wordrec
