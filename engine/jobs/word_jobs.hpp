#pragma once

// The jobs that only hand words over.

#include "pipeline/batch.hpp"

namespace wordrec {

/// Visits one word of one file, by its number from 1. @throws InputError if it is not there, or is skipped.
BatchReport visit_word(const Files& file, std::uint64_t number, const Batch::Visitor& visitor,
                       const Control& control);

/// Writes the words themselves as FASTA: what `wordrec generate` does.
BatchReport write_words(const Corpus& corpus, const TableFile& file, const Control& control);

}  // namespace wordrec
