#include "input/formats/sniff.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "input/formats/token_layout.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t most_title_lines = 10;

struct Stranger {
  std::string_view start, what, advice;
};
constexpr std::string_view use_samtools = "convert it with samtools fasta";
constexpr std::string_view export_fasta = "export its sequences as FASTA";
constexpr std::string_view numpy_start = "\x93NUMPY";
constexpr std::array<Stranger, 21> strangers{{
    {"BAM\1", "a BAM file", use_samtools},
    {"CRAM\2", "a CRAM file", use_samtools},
    {"CRAM\3", "a CRAM file", use_samtools},
    {"@HD\tVN:", "a SAM file", use_samtools},
    {"@SQ\tSN:", "a SAM file", use_samtools},
    {"@RG\tID:", "a SAM file", use_samtools},
    {"@PG\tID:", "a SAM file", use_samtools},
    {"LOCUS  ", "a GenBank record", export_fasta},
    {"ID   ", "an EMBL or UniProt record", export_fasta},
    {"CLUSTAL ", "a Clustal alignment", export_fasta},
    {"# STOCKHOLM", "a Stockholm alignment", export_fasta},
    {"#NEXUS", "a NEXUS file", export_fasta},
    {"##fileformat=VCF", "a VCF table", "give the sequences themselves"},
    {"##gff-version", "a GFF table", "give the sequences themselves"},
    {"\x43\x27\x41\x1A", "a 2bit file", "convert it with twoBitToFa"},
    {"\x1A\x41\x27\x43", "a 2bit file", "convert it with twoBitToFa"},
    {"PK\3\4", "a zip archive or an office document", "unpack it, or save it as plain text"},
    {"%PDF-", "a PDF document", "save it as plain text"},
    {"{\\rtf", "a rich text (RTF) document", "save it as plain text"},
    {"<!DOCTYPE", "a web page", "download the sequence file itself"},
    {"version https://git-lfs", "a Git LFS pointer", "fetch the file with git lfs pull"},
}};

bool is_tar(std::string_view text) { return text.size() > 262 && text.substr(256).starts_with("\0ustar"sv); }

/// A whole file may be anything, but a user who gives one of these probably means what is in it.
void warn_of_archive(Scanner& scanner, const Warn& warn) {
  const std::string_view text = scanner.ahead(512);
  const std::string_view kind = text.starts_with("PK\3\4")               ? "zip"
                                : text.starts_with("7z\xBC\xAF\x27\x1C") ? "7z"
                                : text.starts_with("Rar!\x1A\x07")       ? "RAR"
                                : is_tar(text)                           ? "tar"
                                                                         : "";
  if (kind.empty() || !warn) return;
  warn(
      fmt::format("{}: this is a {} archive, and is taken as it stands, with its headers; to take the files "
                  "in it, unpack it",
                  shown_name(scanner.origin().name), kind));
}

std::string_view without_marks(std::string_view line) {
  while (line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
  return line;
}

bool is_comment(std::string_view line) {
  const std::size_t first = line.find_first_not_of(blanks);
  return line[first] == ';' || line[first] == '#';
}

/// Whether it has nothing but what a record would have, so that it cannot be taken for a title.
bool looks_like_sequence(std::string_view line) {
  return consists_of(line, "ACGTUNacgtun-01 ") ||
         (line.size() >= 10 && consists_of(line, "ABCDEFGHIJKLMNOPQRSTUVWXYZ*-.")) ||
         (line.size() >= 40 && consists_of(line, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz*-."));
}

/// The start of a text, as lines that are not blank.
class Sample {
 public:
  explicit Sample(Scanner& scanner)
      : scanner_(scanner), text_(scanner.ahead(sample_bytes).substr(0, sample_bytes)) {
    for (const std::string_view line : tokens(text_, "\r\n")) {
      if (consists_of(without_marks(line), " \t\v\f\x1A")) continue;
      lines_.push_back(without_marks(line));
      if (!is_comment(lines_.back())) content_.push_back(lines_.back());
    }
  }

  [[nodiscard]] const std::vector<std::string_view>& content() const { return content_; }
  [[nodiscard]] bool is_whole() const { return text_.size() < sample_bytes; }

  /// The index in content() of the first header, and its format.
  [[nodiscard]] std::optional<std::pair<std::size_t, InputFormat>> first_header(InputFormat given) const {
    for (std::size_t index = 0; index < content_.size(); ++index) {
      const std::string_view line = content_[index];
      if (line.starts_with('>') && given != InputFormat::fastq) return {{index, InputFormat::fasta}};
      if (line.starts_with('@') && given != InputFormat::fasta &&
          (index == 0 || starts_like_fastq(text_.substr(offset_of(line))))) {
        return {{index, InputFormat::fastq}};
      }
    }
    return std::nullopt;
  }

  void refuse_strangers() const {
    if (lines_.empty()) return;
    for (const Stranger& stranger : strangers) {
      for (const std::string_view line : {lines_[0], content_.empty() ? ""sv : content_[0]}) {
        if (line.starts_with(stranger.start))
          refuse(line, fmt::format("this is {}, not FASTA or FASTQ; {}, or, {}", stranger.what,
                                   stranger.advice, whole_file_advice()));
      }
    }
    if (is_tar(text_)) refuse(lines_[0], "this is a tar archive; unpack it");
  }

  /// Control characters alone are left to the parser, which names their line.
  void refuse_binary() const {
    // The sample may end within a letter.
    const std::string_view whole =
        std::string_view(text_).substr(0, is_whole() ? text_.size() : text_.find_last_of("\n ") + 1);
    if (!utf8::is_valid(whole) && looks_binary(whole)) refuse(text_, binary_message());
  }

  void warn_of_other_than_tokens(InputFormat format, const Warn& warn) const {
    std::vector<std::string_view> lines = content_;
    if (format == InputFormat::fasta)
      std::erase_if(lines, [](std::string_view line) { return line.starts_with('>'); });
    const std::optional<std::string> doubt = warn ? doubt_about_token_lines(lines) : std::nullopt;
    if (!doubt) return;
    warn(fmt::format("{}: {}{}", place_ahead(lines[0]), *doubt,
                     format == InputFormat::lines
                         ? ", or confirm the tokens with " + option("input-format", "lines")
                         : ""));
  }

  /// For text that has no headers.
  void refuse_other_than_words() const {
    if (text_.find('\0') != std::string_view::npos) refuse(text_, binary_message());
    refuse_binary();
    for (const std::string_view line : content_) {
      if (line.starts_with("LOCUS  ") || line.starts_with("ORIGIN  "))
        refuse(line, "this is a GenBank record; export its sequences as FASTA");
    }
    const std::size_t rows = content_.size() - (is_whole() || content_.empty() ? 0 : 1);
    for (const char separator : {',', ';'}) {
      const auto fields = [&](std::string_view line) {
        return std::count(line.begin(), line.end(), separator);
      };
      const auto is_row = [&](std::string_view line) {
        return fields(line) > 0 && fields(line) == fields(content_[rows - 1]);
      };
      // One line may be a title.
      if (rows >= 2 && std::all_of(content_.begin() + (rows > 2 ? 1 : 0),
                                   content_.begin() + static_cast<std::ptrdiff_t>(rows), is_row)) {
        refuse(content_[0], fmt::format("this looks like a table (CSV) with '{}' between its columns; cut "
                                        "out the column of words, or pass {} to take whole lines",
                                        separator, option("input-format", "lines")));
      }
    }
  }

  /// PHYLIP starts with the number of sequences and their length. Its lines are words all the same.
  void warn_of_phylip(const Warn& warn) const {
    if (content_.size() < 2 || !warn || consists_of(content_[1], "0123456789 \t")) return;
    const std::vector<std::string_view> numbers = tokens(content_[0], blanks);
    if (numbers.size() < 2 || numbers.size() > 3 || parse_number(numbers[0]).value_or(0) == 0 ||
        parse_number(numbers[1]).value_or(0) == 0)
      return;
    warn(fmt::format("{}: this looks like a PHYLIP alignment, but is read as one word a line; {}",
                     place_ahead(content_[0]), export_fasta));
  }

  /// Moves the scanner to the start of `line`.
  void go_to(std::string_view line) const {
    for (const std::uint64_t offset = offset_of(line); scanner_.offset() < offset;) scanner_.skip_line();
  }
  [[nodiscard]] std::string place_of(std::string_view line) const {
    go_to(line);
    return scanner_.origin().place(scanner_.line());
  }
  [[noreturn]] void refuse(std::string_view line, std::string_view why) const {
    throw InputError(fmt::format("{}: {}", place_of(line), why));
  }

 private:
  /// As place_of(), but the scanner stays.
  [[nodiscard]] std::string place_ahead(std::string_view line) const {
    return scanner_.origin().place(1 + std::count(text_.data(), line.data(), '\n'));
  }
  [[nodiscard]] std::size_t offset_of(std::string_view line) const {
    return static_cast<std::size_t>(line.data() - text_.data());
  }

  Scanner& scanner_;
  std::string text_;
  std::vector<std::string_view> lines_, content_;
};

}  // namespace

bool looks_binary(std::string_view bytes) {
  // Text may have white space, the escapes of a terminal, and the end-of-file mark of DOS.
  return std::ranges::any_of(
      bytes, [](unsigned char c) { return c < '\t' || (c > '\r' && c < ' ' && c != 0x1A && c != 0x1B); });
}

std::string binary_message() {
  return fmt::format(
      "this is a binary file, not FASTA, FASTQ or text; convert it, load an array of ids with numpy.load or "
      "numpy.fromfile and give that to the Python module, or take each byte as a letter with {} alone",
      option("input-format", "bytes"));
}

bool starts_like_fastq(std::string_view text) {
  const std::vector<std::string_view> lines = tokens(text, "\r\n");
  if (lines.empty() || !lines[0].starts_with('@')) return false;
  const auto mark = std::find_if(lines.begin() + 1, lines.end(),
                                 [](std::string_view line) { return line.find_first_of("+@>") == 0; });
  return mark != lines.end() && mark->starts_with('+') &&
         (mark->size() == 1 || lines[0].substr(1).starts_with(mark->substr(1)));
}

bool holds_fasta_or_fastq(const std::string& path) try {
  Scanner scanner(open_decoded({path}), {path});
  const Sample sample(scanner);
  const auto header = sample.first_header(InputFormat::automatic);
  // A title may come first, but not the start of a table or a page.
  return header && header->first <= most_title_lines &&
         (header->first == 0 || sample.content()[0].find_first_of("\t,{<") == std::string_view::npos);
} catch (const InputError&) {
  return false;
}

InputFormat sniff(Scanner& scanner, InputFormat given, const Warn& warn, bool has_tokens) {
  if (is_one_word(given)) warn_of_archive(scanner, warn);
  if (given != InputFormat::bytes && scanner.ahead(numpy_start.size()).starts_with(numpy_start))
    throw InputError(fmt::format("{}: {}", scanner.origin().place(1), binary_message()));
  if (has_tokens && given == InputFormat::text) Sample(scanner).warn_of_other_than_tokens(given, warn);
  if (given == InputFormat::lines || is_one_word(given)) return given;
  const Sample sample(scanner);
  sample.refuse_strangers();
  const std::vector<std::string_view>& content = sample.content();
  // Among tokens, a later line may well start with '>' or '@'.
  auto header = sample.first_header(given);
  if (has_tokens && header && header->first > 0 && given == InputFormat::automatic) {
    header.reset();
    sample.refuse_binary();
    if (warn)
      warn(
          fmt::format("{}: a later line looks like a header, but the first does not, so each line is a word; "
                      "{} confirms this",
                      shown_name(scanner.origin().name), option("input-format", "lines")));
  }
  if (!header) {
    if (given != InputFormat::automatic) return given;
    // Comments that fill the whole sample are a preamble.
    if (content.empty() && !sample.is_whole()) {
      while (scanner.peek() == ';' || scanner.peek() == '#' || scanner.peek() == '\n' ||
             scanner.peek() == '\r')
        scanner.skip_line();
      return scanner.peek() == '>'   ? InputFormat::fasta
             : scanner.peek() == '@' ? InputFormat::fastq
                                     : InputFormat::lines;
    }
    // Lists of tokens look like a table, or like an alignment.
    if (has_tokens) {
      sample.refuse_binary();
      sample.warn_of_other_than_tokens(InputFormat::lines, warn);
      return InputFormat::lines;
    }
    sample.refuse_other_than_words();
    sample.warn_of_phylip(warn);
    return InputFormat::lines;
  }
  const auto [title_lines, format] = *header;
  if (has_tokens && format == InputFormat::fasta) sample.warn_of_other_than_tokens(format, warn);
  if (title_lines == 0) return format;
  const auto title_end = content.begin() + static_cast<std::ptrdiff_t>(title_lines);
  const auto is_binary = [](std::string_view line) {
    return line.find('\0') != std::string_view::npos || (!utf8::is_valid(line) && looks_binary(line));
  };
  if (std::any_of(content.begin(), title_end, is_binary)) sample.refuse(content[0], binary_message());
  if (title_lines > most_title_lines || std::any_of(content.begin(), title_end, looks_like_sequence) ||
      content[0][content[0].find_first_not_of(blanks)] == '>') {
    sample.refuse(content[0], fmt::format("found a sequence before the first header; put a header ('>' at "
                                          "the start of a line) above it, or pass {} for one word a line",
                                          option("input-format", "lines")));
  }
  const std::string place = sample.place_of(content[0]);
  if (warn) {
    warn(fmt::format("{}: ignoring the title '{}' above the first header ({}); for one word a line, pass {}",
                     place, utf8::printable(content[0], 40), counted(title_lines, "line"),
                     option("input-format", "lines")));
  }
  sample.go_to(content[title_lines]);
  return format;
}

}  // namespace wordrec
