#pragma once

#include <array>

#include "input/formats/scanner.hpp"
#include "support/text/options.hpp"
#include "wordrec/batch.hpp"

namespace wordrec {

inline constexpr std::array<std::string_view, 6> input_format_names{"auto",  "fasta", "fastq",
                                                                    "lines", "text",  "bytes"};

[[nodiscard]] constexpr bool has_headers(InputFormat format) {
  return format == InputFormat::fasta || format == InputFormat::fastq;
}
[[nodiscard]] constexpr bool is_one_word(InputFormat format) {
  return format == InputFormat::text || format == InputFormat::bytes;
}

[[nodiscard]] constexpr Content content_of(InputFormat format) {
  return format == InputFormat::bytes ? Content::bytes : Content::text;
}

/// For an error about something that is no sequence file.
[[nodiscard]] inline std::string whole_file_advice() {
  return "to take the whole file as one word, pass " + option("input-format", "bytes") + " or text";
}

/// Whether bytes that are no UTF-8 are no text in any other encoding either.
[[nodiscard]] bool looks_binary(std::string_view bytes);
/// Says so, and what would read them.
[[nodiscard]] std::string binary_message();

/// How much of a text decides its format.
inline constexpr std::size_t sample_bytes = fuzzing ? 300 : 16 << 10;

/// Looks at the start of a text, and tells its format, or checks the `given` one. Passes a title above the
/// first header, with a warning. @throws InputError if the text is something else, or ambiguous.
[[nodiscard]] InputFormat sniff(Scanner& scanner, InputFormat given, const Warn& warn,
                                bool has_tokens = false);

/// By its start, after any comments. False if it cannot be read.
[[nodiscard]] bool holds_fasta_or_fastq(const std::string& path);

/// Whether a FASTQ record starts here: a line with '@', lines of letters, and a line with '+'.
[[nodiscard]] bool starts_like_fastq(std::string_view text);

}  // namespace wordrec
