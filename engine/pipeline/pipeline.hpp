#pragma once

#include "pipeline/ends.hpp"

namespace wordrec {

/// The memory that the games of a word take, on up to eight threads.
inline constexpr std::size_t game_bytes_per_letter = 24;

/// Reads the corpus in batches, has the job work on many at once, and gives their rows to the sink in order.
/// It reads no further than `most_words`. An error comes after the rows before it, whatever the number of
/// threads.
BatchReport run_pipeline(const Corpus& corpus, const Job& job, const OpenSink& open_sink,
                         const Control& control, std::uint64_t most_words = UINT64_MAX);

}  // namespace wordrec
