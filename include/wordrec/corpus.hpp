#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "wordrec/word.hpp"

namespace wordrec {

/// Calls `visit` for each record of a FASTA, FASTQ or one-word-a-line file, in order, as `wordrec run`
/// reads it by default. The file may be compressed, and "-" is standard input. The alphabet is the word's
/// own letters. The arguments last until `visit` returns.
/// @throws InputError with the file, line and cause; LimitError past the limits of word.hpp.
void for_each_record(
    const std::string& path,
    const std::function<void(std::string_view id, WordView word, const Alphabet& alphabet)>& visit);
/// The same for words of up to 2^20 distinct letters.
void for_each_wide_record(
    const std::string& path,
    const std::function<void(std::string_view id, WideView word, const WideAlphabet& alphabet)>& visit);

}  // namespace wordrec
