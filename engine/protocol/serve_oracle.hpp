#pragma once

#include "support/system/file.hpp"
#include "words/spelling.hpp"

namespace wordrec {

/// Answers the queries of `input` about a word until it ends. @throws InputError on a bad line.
void serve_oracle(AnyView word, const Symbols& alphabet, File input, const File& output);

}  // namespace wordrec
