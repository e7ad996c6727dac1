#include "pipeline/ends.hpp"

#include <fmt/format.h>

#include "pipeline/sources/family_source.hpp"
#include "pipeline/sources/file_source.hpp"
#include "pipeline/sources/memory_source.hpp"
#include "support/text/options.hpp"

namespace wordrec {
namespace {

class CallerSink final : public Sink {
 public:
  explicit CallerSink(Session& session) : session_(session) {}

  void take(Batch& batch, BatchResult& result, std::uint64_t /*digest*/,
            std::optional<double> /*share*/) override {
    add_to_totals(totals_, batch, result);
    take_last_rows(result);
  }
  void take_last_rows(const BatchResult& result) override {
    if (result.deliver) session_.call_back(result.deliver);
  }
  [[nodiscard]] const Totals& totals() const override { return totals_; }

 private:
  Session& session_;
  Totals totals_;
};

}  // namespace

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

std::unique_ptr<Sink> to_caller(WordSource& /*source*/, Session& session) {
  return std::make_unique<CallerSink>(session);
}

OpenSink to_table(TableSpec spec, const TableFile& table) {
  if (table.shard &&
      (table.shard->index == 0 || table.shard->index > table.shard->count || table.shard->count > UINT32_MAX))
    bad_value("shard", fmt::format("{}/{}", table.shard->index, table.shard->count),
              "I/N with I from 1 to N, as in 3/8");
  if (!spec.trace && !(table.trace.empty() && table.words_out.empty()))
    throw UsageError("only run writes a trace or words; leave those files out");
  return [spec = std::move(spec), table = table](WordSource& source, Session& session) mutable {
    if (table.before_rows)
      table.before_rows = [&session, own = table.before_rows] { session.call_back(own); };
    return std::make_unique<CheckpointedWriter>(source, std::move(spec), table, session.warn());
  };
}

}  // namespace wordrec
