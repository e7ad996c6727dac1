#pragma once

// Text that is read as letters, but is probably something else.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace wordrec {

/// Each kind gets one warning in a file.
enum class Oddity : std::uint8_t {
  prose,
  numbers,
  qualities,
  punctuation,
  typography,
  pir_title,
  grep_separator,
  closing_dashes,
  nul_run,
  file_names,
  comment,
  blank,
  all_empty,
  bracketed_numbers,
  tokens_in_header,
  folded_tokens,
  spoiled_list,
};

struct Suspicion {
  Oddity kind;
  std::uint64_t line;
  std::string text;  ///< The line or letter in question.

  /// What was found, its likely cause and what to do.
  [[nodiscard]] std::string message() const;
};

/// What a parser noticed in a stretch of a file, besides the words.
class Findings {
 public:
  /// Keeps only the first of each kind.
  void note(Oddity kind, std::uint64_t line, std::string_view text);
  [[nodiscard]] bool has(Oddity kind) const { return (kinds_ >> static_cast<unsigned>(kind) & 1) != 0; }

  void note_record(std::uint64_t letters) {
    shortest_ = std::min(shortest_, letters);
    longest_ = std::max(longest_, letters);
  }

  /// Takes in the notes, but not the records, of the first `lines` lines of a later stretch, which starts at
  /// `first_line`.
  void add(const Findings& later, std::uint64_t first_line, std::uint64_t lines);

  /// The next suspicion that is ripe and has not been given out. Some ripen late: a closing "--" belongs to
  /// an alignment until two records differ in length, and only the end shows that all records are empty.
  [[nodiscard]] std::optional<Suspicion> take(bool at_end_of_file);
  [[nodiscard]] bool has_news() const { return !pending_.empty(); }

 private:
  std::vector<Suspicion> pending_;
  std::uint32_t kinds_ = 0;
  std::uint64_t shortest_ = UINT64_MAX, longest_ = 0;
};

/// Letters and digits, and the gaps, stops and unknowns of alignments.
[[nodiscard]] constexpr bool is_usual_in_sequence(char c) {
  return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') ||
         std::string_view("-.*~?_!'").find(c) != std::string_view::npos;
}

/// Dashes, curly quotes and the like, which word processors put in.
[[nodiscard]] constexpr bool is_typography(char32_t c) {
  return (c >= 0x2010 && c <= 0x2027) || c == 0x2212 || c == 0xAB || c == 0xBB || c == 0xB4 || c == 0xB7 ||
         c == 0x3001 || c == 0x3002 || c == 0xFF0C || c == 0xFFFD;
}

/// What a line of a FASTA record, or of a file with one word a line, seems to be instead. Characters of
/// `expected` are letters that the user asked for.
[[nodiscard]] std::optional<Oddity> oddity_of_sequence_line(std::string_view line,
                                                            std::u32string_view expected);
[[nodiscard]] std::optional<Oddity> oddity_of_word_line(std::string_view line, std::u32string_view expected);

/// A header such as "P1;name", without its '>'.
[[nodiscard]] bool is_pir_header(std::string_view header);

}  // namespace wordrec
