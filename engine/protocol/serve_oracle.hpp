#pragma once

#include "support/system/file.hpp"
#include "wordrec/word.hpp"

namespace wordrec {

/// Answers the queries of `input` about a word until it ends. @throws InputError on a bad line.
void serve_oracle(WordView word, std::u32string_view alphabet, File input, const File& output);

}  // namespace wordrec
