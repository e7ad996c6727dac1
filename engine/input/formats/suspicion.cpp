#include "input/formats/suspicion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

constexpr std::string_view small_letters = "abcdefghijklmnopqrstuvwxyz";

template <std::size_t Size>
bool is_among(std::string_view text, const std::array<std::string_view, Size>& list) {
  return std::find(list.begin(), list.end(), text) != list.end();
}

bool has_any(std::string_view text, std::string_view characters) {
  return text.find_first_of(characters) != std::string_view::npos;
}

bool has_odd_punctuation(std::string_view line, std::u32string_view expected) {
  return std::any_of(line.begin(), line.end(), [&](char c) {
    return c > ' ' && c <= '~' && !is_usual_in_sequence(c) &&
           expected.find(static_cast<char32_t>(c)) == std::u32string_view::npos;
  });
}

bool is_list_of_numbers(std::string_view line) {
  return consists_of(line.substr(line.starts_with("word: ") ? 6 : 0), "0123456789,;-[]() ") &&
         has_any(line, ",;") && has_any(line, decimal_digits);
}

/// A FASTQ '+' line, or a line in the characters of Phred scores.
bool looks_like_qualities(std::string_view line) {
  return line == "+" || (line.size() >= 8 && has_any(line, "ABCDEFGHIJ") &&
                         std::all_of(line.begin(), line.end(), [](char c) { return c >= '!' && c <= 'K'; }));
}

/// As in a .qual file. Single digits, and groups of bits, are a word with blanks.
bool is_row_of_scores(std::string_view line, const std::vector<std::string_view>& parts) {
  const auto longest =
      std::max_element(parts.begin(), parts.end(), [](auto a, auto b) { return a.size() < b.size(); });
  return consists_of(line, "0123456789 \t") && !consists_of(line, "01 \t") && longest->size() == 2;
}

/// Whether the blank-separated parts of a line are words of a language, and not groups of letters.
bool is_prose(std::string_view line, const std::vector<std::string_view>& parts) {
  if (consists_of(line, "ACGTUNRYKMSWBDHVacgtunrykmswbdhv-.* \t") ||
      consists_of(line, "ACDEFGHIKLMNPQRSTVWXY-.* \t") || consists_of(line, "0123456789 \t"))
    return false;
  const std::size_t width = parts[0].size();
  const bool is_grouped = parts.back().size() <= width &&
                          std::all_of(parts.begin(), parts.end() - 1,
                                      [&](std::string_view part) { return part.size() == width; });
  const bool is_capitalised = width > 1 && !consists_of(parts[0].substr(0, 1), small_letters) &&
                              consists_of(parts[0].substr(1), small_letters);
  return !is_grouped || (is_capitalised && width < 10) ||
         (parts.size() == 2 && width != 1 && width != 3 && width % 5 != 0);
}

bool is_file_name(std::string_view line) {
  constexpr std::array<std::string_view, 17> endings{"fa",  "fasta", "fna",   "faa", "ffn", "fas",
                                                     "fsa", "fq",    "fastq", "a3m", "seq", "txt",
                                                     "gz",  "bgz",   "xz",    "bz2", "zst"};
  const std::size_t dot = line.rfind('.');
  // A line of an alignment may have dots too, but then has many.
  return (dot != std::string_view::npos && dot > 0 && line[dot - 1] != '.' &&
          is_among(line.substr(dot + 1), endings)) ||
         ((line.starts_with('/') || line.starts_with("./") || line.starts_with("../")) &&
          has_any(line, small_letters));
}

}  // namespace

std::string Suspicion::message() const {
  const std::string found = utf8::printable(text, 40);
  const auto about_found = [&](std::string_view what) { return fmt::format("'{}' {}", found, what); };
  const std::string confirm_letters = "confirm it with " + option("alphabet", "letters:XYZ", 'a');
  const std::string as_lines = option("input-format", "lines");
  switch (kind) {
    case Oddity::prose:
      return about_found("is read as letters, but looks like prose or a log line; remove it, or its record");
    case Oddity::numbers:
      return about_found(
          "looks like a list of numbers, but each digit and comma is read as a letter; write each letter as "
          "one character, with nothing between them");
    case Oddity::qualities:
      return about_found(
          "is read as letters, but looks like quality scores or the '+' line before them; give the FASTQ "
          "file itself, or only its sequences");
    case Oddity::punctuation:
      return fmt::format(
          "the punctuation in '{}' is read as letters, but may come from a log line, a table or quality "
          "scores{}",
          found, remedies({"remove it", confirm_letters}));
    case Oddity::typography:
      return about_found("is read as a letter, but looks like punctuation from a word processor" +
                         remedies({"retype it", confirm_letters}));
    case Oddity::pir_title:
      return fmt::format(
          "'>{}' looks like a PIR header, whose next line is a title, and that line is read as letters; "
          "convert the file to FASTA",
          found);
    case Oddity::grep_separator:
      return about_found(
          "looks like what grep puts between matches, and is skipped in FASTQ but is a word elsewhere; use "
          "grep --no-group-separator");
    case Oddity::closing_dashes:
      return about_found(
          "is read as two letters of its record, but looks like what grep puts between matches; use grep "
          "--no-group-separator");
    case Oddity::nul_run:
      return "a run of NUL bytes is skipped here, but a crash may have left it in place of records; check "
             "that the file is whole";
    case Oddity::file_names:
      return fmt::format(
          "'{}' is read as a word, but looks like a file's name{}", found,
          remedies({"give a list of files with " + option("infile-list"), "confirm words with " + as_lines}));
    case Oddity::comment:
      return fmt::format(
          "this line is read as a word, not as a comment, since the file has one word a line; {} confirms "
          "this",
          as_lines);
    case Oddity::blank:
      return fmt::format(
          "the blanks in this line are read as letters, since the file has one word a line; {} confirms this",
          as_lines);
    case Oddity::all_empty:
      return fmt::format(
          "every record is empty, as when each sequence stands on its header's line ('{}'); put the "
          "sequences on lines of their own",
          found);
    case Oddity::bracketed_numbers:
      return about_found(
          "looks like a list of numbers, but its brackets make its commas parts of the tokens; remove the "
          "brackets");
    case Oddity::tokens_in_header:
      return fmt::format(
          "'>{}' is taken as a FASTA header, so its tokens are in no word; for one word a line, pass {}",
          found, as_lines);
    case Oddity::spoiled_list:
      return about_found(
          "is one token, since not all of its items are whole numbers as in other lines; correct it, or put "
          "blanks between its items");
    case Oddity::folded_tokens:
      return "the tokens of FASTA are folded to upper case, and this record has both cases; to keep them, "
             "pass " +
             option("keep-case");
  }
  return {};
}

void Findings::note(Oddity kind, std::uint64_t line, std::string_view text) {
  if (has(kind)) return;
  kinds_ |= 1U << static_cast<unsigned>(kind);
  pending_.push_back({kind, line, std::string(text)});
}

void Findings::add(const Findings& later, std::uint64_t first_line, std::uint64_t lines) {
  for (const Suspicion& one : later.pending_) {
    if (one.line <= lines) note(one.kind, first_line + one.line - 1, one.text);
  }
}

std::optional<Suspicion> Findings::take(bool at_end_of_file) {
  if (longest_ > 0)
    std::erase_if(pending_, [](const Suspicion& one) { return one.kind == Oddity::all_empty; });
  const auto ripe = std::find_if(pending_.begin(), pending_.end(), [&](const Suspicion& one) {
    if (one.kind == Oddity::all_empty) return at_end_of_file;
    return one.kind != Oddity::closing_dashes || shortest_ < longest_;
  });
  if (ripe == pending_.end()) return std::nullopt;
  Suspicion taken = std::move(*ripe);
  pending_.erase(ripe);
  return taken;
}

std::optional<Oddity> oddity_of_sequence_line(std::string_view line, std::u32string_view expected) {
  constexpr std::array<std::string_view, 8> messages{
      "Killed", "Terminated", "Aborted", "Done", "done", "None", "undefined", "Sequenceunavailable"};
  const std::vector<std::string_view> parts = tokens(line, blanks);
  if (parts.empty() || parts[0].starts_with('#') || parts[0].starts_with(';')) return std::nullopt;
  if (has_odd_punctuation(line, expected)) {
    if (is_list_of_numbers(line)) return Oddity::numbers;
    if (looks_like_qualities(line)) return Oddity::qualities;
    return parts.size() > 1 && has_any(line, small_letters) ? Oddity::prose : Oddity::punctuation;
  }
  if (parts.size() == 1) return is_among(parts[0], messages) ? std::optional(Oddity::prose) : std::nullopt;
  if (is_row_of_scores(line, parts)) return Oddity::qualities;
  return is_prose(line, parts) ? std::optional(Oddity::prose) : std::nullopt;
}

std::optional<Oddity> oddity_of_word_line(std::string_view line, std::u32string_view expected) {
  if (line == "--") return Oddity::grep_separator;
  if (is_file_name(line)) return Oddity::file_names;
  if (!has_odd_punctuation(line, expected)) return std::nullopt;
  if (is_list_of_numbers(line)) return Oddity::numbers;
  if (looks_like_qualities(line)) return Oddity::qualities;
  return has_any(line, ",") ? std::optional(Oddity::punctuation) : std::nullopt;
}

bool is_pir_header(std::string_view header) {
  constexpr std::array<std::string_view, 10> types{"P1", "F1", "D1", "DL", "DC",
                                                   "RL", "RC", "N1", "N3", "XX"};
  // USEARCH writes ">P1;size=3".
  return header.size() > 2 && header[2] == ';' && is_among(header.substr(0, 2), types) &&
         !has_any(header, "=");
}

}  // namespace wordrec
