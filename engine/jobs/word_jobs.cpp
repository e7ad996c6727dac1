#include "jobs/word_jobs.hpp"

#include <fmt/format.h>

#include "pipeline/pipeline.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"

namespace wordrec {

BatchReport visit_word(const Files& file, std::uint64_t number, const Batch::Visitor& visitor,
                       const Control& control) {
  const auto process = [&](Batch& batch, BatchResult& result, ProgressReporter /*reporter*/) {
    batch.visit(visitor, result.totals, true);
  };
  std::uint64_t passed = 0;
  const auto skip_to_word = [&](WordSource& source, Session& session) {
    passed = source.skip(number - 1);
    return to_caller(source, session);
  };
  BatchReport report = run_pipeline(file, {.process = process, .bytes_per_letter = game_bytes_per_letter},
                                    skip_to_word, control, 1);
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

BatchReport write_words(const Corpus& corpus, const TableFile& file, const Control& control) {
  const auto process = [](Batch& batch, BatchResult& result, ProgressReporter /*reporter*/) {
    const auto write = [&out = result.rows](const Item& item) {
      out.push_back('>');
      append(out, item.id);
      out.push_back('\n');
      append_letters(out, item.word, item.alphabet);
      out.push_back('\n');
    };
    batch.visit(write, result.totals, true);
  };
  return run_pipeline(
      corpus, {.process = process, .bytes_per_letter = 5},
      to_table({.header = "", .settings = "command=generate", .kind = Output::Kind::words}, file), control);
}

}  // namespace wordrec
