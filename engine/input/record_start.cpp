#include <algorithm>

#include "input/reader.hpp"

namespace wordrec {
namespace {

/// A quality line may start with '@' too, so a header is one from which several records can be read.
bool fastq_reads_from(const std::string& path, std::uint64_t offset) {
  constexpr int records = 4;
  File file = File::open_input(path);
  file.seek(offset);
  Scanner scanner(raw_source(std::move(file)), {path});
  const std::unique_ptr<Parser> parser = fastq_parser(scanner, {});
  Text letters;
  try {
    for (int record = 0; record < records && parser->find_record(); ++record) {
      for (parser->open_record(); parser->is_open(); letters.resize(0))
        parser->read_letters(1 << 16, letters);
    }
  } catch (const InputError&) {
    return false;
  }
  return true;
}

bool is_line_end(char c) { return c == '\n' || c == '\r'; }

}  // namespace

std::uint64_t find_record_start(const std::string& path, InputFormat format, std::uint64_t first,
                                std::uint64_t last) {
  constexpr std::uint64_t step = 32 << 10;
  const File file = File::open_input(path);
  for (std::uint64_t end = std::min(last + 1, static_cast<std::uint64_t>(file.status().st_size));
       end > first + 1;) {
    const std::uint64_t begin = end - std::min(step, end - first);
    const std::string block = file.read_at(begin, end - begin);
    for (std::size_t at = block.size(); at-- > 1;) {
      if (!is_line_end(block[at - 1])) continue;
      if (format == InputFormat::fasta   ? block[at] == '>'
          : format == InputFormat::fastq ? block[at] == '@' && fastq_reads_from(path, begin + at)
                                         : !is_line_end(block[at])) {
        return begin + at;
      }
    }
    end = begin + 1;
  }
  return first;
}

std::size_t guess_record_start(std::string_view text, InputFormat format) {
  const bool is_fasta = format == InputFormat::fasta;
  for (std::size_t at = 0; (at = text.find(is_fasta ? '>' : '@', at + 1)) != std::string_view::npos;) {
    if (text[at - 1] != '\n') continue;
    if (is_fasta) return at;
    // A line of qualities may start with '@' too, but the line after the next then holds letters.
    std::size_t third_line = at;
    for (int line = 0; line < 2; ++line)
      third_line = std::min(text.find('\n', third_line), text.size() - 1) + 1;
    if (text.substr(third_line).starts_with('+')) return at;
  }
  return text.size();
}

}  // namespace wordrec
