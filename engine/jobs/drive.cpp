#include "jobs/drive.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "pipeline/family_source.hpp"
#include "pipeline/file_source.hpp"
#include "pipeline/memory_source.hpp"
#include "pipeline/pipeline.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "words/tuples.hpp"

namespace wordrec {
namespace {

class CallerSink final : public Sink {
 public:
  explicit CallerSink(Session& session) : session_(session) {}

  void take(Batch& batch, Product& product, std::uint64_t /*digest*/,
            std::optional<double> /*share*/) override {
    add_to_totals(totals_, batch, product);
    take_last_rows(product);
  }
  void take_last_rows(const Product& product) override {
    if (product.deliver) session_.call_back(product.deliver);
  }
  [[nodiscard]] const Totals& totals() const override { return totals_; }

 private:
  Session& session_;
  Totals totals_;
};

/// Null for a sweep.
const LetterOptions* letter_options_of(const Corpus& corpus) {
  if (const auto* files = std::get_if<Files>(&corpus)) return &files->letters;
  const auto* words = std::get_if<Words>(&corpus);
  return words != nullptr ? &words->letters : nullptr;
}

std::unique_ptr<WordSource> open_source(const Corpus& corpus, Session& session) {
  if (const LetterOptions* letters = letter_options_of(corpus)) {
    const TextRules rules(*letters);
    for (const std::string& doubt : rules.doubts()) session.warn()(doubt);
  }
  if (std::holds_alternative<Files>(corpus)) {
    Files files = std::get<Files>(corpus);
    for (Input& input : files.inputs) input = session.with_callback(input);
    return std::make_unique<FileSource>(std::move(files), session.warn());
  }
  if (const auto* sweep = std::get_if<Sweep>(&corpus)) return std::make_unique<FamilySource>(*sweep);
  Words words = std::get<Words>(corpus);
  if (!words.next) throw UsageError("the words have no function `next`; set one, or use Words::of");
  words.next = session.as_callback(std::move(words.next));
  return std::make_unique<MemorySource>(std::move(words));
}

std::vector<std::pair<std::string, std::uint64_t>> commonest_first(const LetterTally& tally) {
  std::vector<std::pair<std::string, std::uint64_t>> letters(tally.begin(), tally.end());
  std::ranges::stable_sort(letters, std::greater(), &std::pair<std::string, std::uint64_t>::second);
  return letters;
}

void warn_of_oddities(const Totals& totals, const Warn& warn) {
  std::ranges::for_each(totals.wrong_words.first, warn);
  if (const std::uint64_t more = totals.wrong_words.count - totals.wrong_words.first.size(); more > 0)
    warn(
        fmt::format("not verified either: {}; the column `verified` shows which", counted(more, "more row")));
  if (!totals.first_broken_bound.empty())
    warn(totals.first_broken_bound + "; the columns `queries` and `bound` show any others");
  if (totals.emptied > 0 && !totals.dropped.empty()) {
    const std::string commonest = commonest_first(totals.dropped)[0].first;
    warn(
        fmt::format("every letter of {} was outside the alphabet, and was dropped; the commonest such letter "
                    "is {}, so check the alphabet{}",
                    counted(totals.emptied, "word"), utf8::describe(commonest),
                    std::ranges::any_of(commonest, [](char c) { return c >= 'a' && c <= 'z'; })
                        ? " and the case of the letters"
                        : ""));
  }
  if (totals.out_of_frame > 0)
    warn(fmt::format("a dropped letter shifted all later tuples, in {}; to keep them in frame, pass {}",
                     counted(totals.out_of_frame, "word"), option("foreign", "drop-tuple")));
  if (totals.skipped > 0)
    warn(fmt::format("skipped {} with a letter outside the alphabet", counted(totals.skipped, "word")));
  if (totals.unmapped > 0)
    warn(fmt::format("letters in no class of {} were kept as they are, in {}", option("map"),
                     counted(totals.unmapped, "word")));
  if (totals.not_fasta > 0) {
    warn(
        fmt::format("{} has {} that will not read back from FASTA, because of a blank, a '>', a leading ';' "
                    "or '#', or commas among numbers",
                    option("words-out"), counted(totals.not_fasta, "word")));
  }
}

using MakeSink = std::function<std::unique_ptr<Sink>(WordSource&, Session&)>;

BatchReport drive(const Corpus& corpus, const Job& job, const MakeSink& make_sink, const Control& control,
                  std::uint64_t most_words = UINT64_MAX) {
  Session session(control);
  PipelineResult result;
  session.execute([&] {
    const std::unique_ptr<WordSource> source = open_source(corpus, session);
    const std::unique_ptr<Sink> sink = make_sink(*source, session);
    result = run_pipeline(*source, job, *sink,
                          {.max_memory = session.max_memory(),
                           .warn = session.warn(),
                           .most_for_a_word = control.refuses_large_words ? available_memory() : UINT64_MAX,
                           .most_words = most_words},
                          session.progress());
  });
  const Totals& totals = result.totals;
  warn_of_oddities(totals, session.warn());
  return {.words = totals.words,
          .letters = totals.letters,
          .rows = totals.rows,
          .queries = totals.queries,
          .failures = totals.failures,
          .skipped = totals.skipped,
          .resumed_words = result.resumed.words,
          .reading_seconds = result.reading_seconds,
          .writing_seconds = result.writing_seconds,
          .dropped_letters = commonest_first(totals.dropped),
          .dropped_tuples = totals.dropped_tuples};
}

}  // namespace

CorpusShape::CorpusShape(const Corpus& corpus) {
  if (const auto* sweep = std::get_if<Sweep>(&corpus)) {
    for (const std::size_t k : sweep->alphabet_sizes)
      most_letters = std::max(most_letters.value_or(0), std::min(k, max_wide_alphabet_size));
    return;
  }
  const auto* files = std::get_if<Files>(&corpus);
  const LetterOptions& letters = *letter_options_of(corpus);
  tuples = letters.tuples;
  if (const std::optional<std::size_t> k = TextRules(letters).most_letters())
    most_letters = count_tuples(*k, tuples.empty() ? 1 : std::ranges::max(tuples));
  has_maps = !letters.maps.empty();
  has_tokens = letters.tokens;
  has_bytes = files != nullptr && files->format == InputFormat::bytes;
  may_have_line_ends = files == nullptr || is_one_word(files->format);
  repeats_records = letters.window || (files != nullptr && files->paths.size() + files->inputs.size() > 1);
}

void CorpusShape::check_tuples(std::size_t limit) const {
  if (most_letters <= limit || tuples.empty()) return;
  throw UsageError(
      fmt::format("{}: this alphabet has more tuples of {} letters than the limit of {}; use shorter tuples "
                  "or fewer letters, or {} for only those that occur",
                  option("tuple"), std::ranges::max(tuples), with_commas(limit), option("alphabet", "auto")));
}

BatchReport drive_to_caller(const Corpus& corpus, const Job& job, const Control& control) {
  return drive(
      corpus, job,
      [](WordSource& /*source*/, Session& session) { return std::make_unique<CallerSink>(session); },
      control);
}

BatchReport visit_word(const Files& file, std::uint64_t number, const Batch::Visitor& visitor,
                       const Control& control) {
  const auto process = [&](Batch& batch, Product& product, ProgressReporter /*reporter*/) {
    batch.visit(visitor, product.totals, true);
  };
  std::uint64_t passed = 0;
  const auto skip_to_word = [&](WordSource& source, Session& session) {
    passed = source.skip(number - 1);
    return std::make_unique<CallerSink>(session);
  };
  BatchReport report = drive(file, {process, game_bytes_per_letter}, skip_to_word, control, 1);
  const std::string name = shown_name(file.paths[0]);
  const std::string_view noun = file.letters.window ? "window" : "record";
  if (report.words == 0)
    throw InputError(fmt::format("{}: found {}, so there is no {} {}; check the file and {}", name,
                                 counted(passed, noun), noun, number, option("record")));
  if (report.skipped > 0)
    throw InputError(
        fmt::format("{}: {} {} was skipped, so there is no game; pick another with {}, or pass {}", name,
                    noun, number, option("record"), option("foreign", "drop")));
  return report;
}

BatchReport drive_to_table(const Corpus& corpus, const Job& job, TableSpec spec, const TableFile& table,
                           const Control& control) {
  if (table.shard &&
      (table.shard->index == 0 || table.shard->index > table.shard->count || table.shard->count > UINT32_MAX))
    bad_value("shard", fmt::format("{}/{}", table.shard->index, table.shard->count),
              "I/N with I from 1 to N, as in 3/8");
  if (!spec.trace && !(table.trace.empty() && table.words_out.empty()))
    throw UsageError("only run writes a trace or words; leave those files out");
  TableFile own_table = table;
  const auto make_writer = [&](WordSource& source, Session& session) {
    if (table.before_rows) own_table.before_rows = [&] { session.call_back(table.before_rows); };
    return std::make_unique<CheckpointedWriter>(source, std::move(spec), own_table, session.warn());
  };
  return drive(corpus, job, make_writer, control);
}

BatchReport write_words(const Corpus& corpus, const TableFile& file, const Control& control) {
  const auto process = [](Batch& batch, Product& product, ProgressReporter /*reporter*/) {
    const auto write = [&out = product.rows](const Item& item) {
      out.push_back('>');
      append(out, item.id);
      out.push_back('\n');
      append_letters(out, item.word, item.alphabet);
      out.push_back('\n');
    };
    batch.visit(write, product.totals, true);
  };
  return drive_to_table(corpus, {process, 5}, {"", "command=generate"}, file, control);
}

}  // namespace wordrec
