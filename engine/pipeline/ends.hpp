#pragma once

// The two ends of the pipeline: where the words come from, and where the rows go.

#include "pipeline/checkpoints/checkpointed_writer.hpp"
#include "session/session.hpp"

namespace wordrec {

[[nodiscard]] std::unique_ptr<WordSource> open_source(const Corpus& corpus, Session& session);

using OpenSink = std::function<std::unique_ptr<Sink>(WordSource&, Session&)>;
/// For a job whose results have `deliver`.
[[nodiscard]] std::unique_ptr<Sink> to_caller(WordSource& source, Session& session);
/// @throws UsageError
[[nodiscard]] OpenSink to_table(TableSpec spec, const TableFile& table);

}  // namespace wordrec
