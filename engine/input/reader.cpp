#include "input/reader.hpp"

#include <fmt/format.h>

#include <new>

#include "support/text.hpp"
#include "support/utf8.hpp"

namespace wordrec {

Reader::Reader(std::unique_ptr<ByteSource> source, const std::string& path, ReadOptions options)
    : options_(std::move(options)),
      scanner_(std::make_unique<Scanner>(std::move(source), Origin{path})),
      format_(sniff(*scanner_, options_.format, options_.warn)) {
  make_parser();
}

void Reader::make_parser() {
  LetterRules rules = options_.rules ? options_.rules(format_) : LetterRules{};
  if (format_ == InputFormat::fasta) {
    parser_ = fasta_parser(*scanner_, std::move(rules));
  } else if (format_ == InputFormat::fastq) {
    parser_ = fastq_parser(*scanner_, std::move(rules));
  } else {
    parser_ = lines_parser(*scanner_, std::move(rules), options_.format == InputFormat::automatic);
  }
}

void Reader::warn_of_findings(bool at_end_of_file) {
  while (const std::optional<Suspicion> found = parser_->findings().take(at_end_of_file)) {
    if (options_.warn) options_.warn(fmt::format("{}: {}", origin().place(found->line), found->message()));
  }
}

void Reader::jump_towards(std::uint64_t offset) {
  const std::string path = origin().path;
  if (!source().is_verbatim() || !is_regular_file(path)) return;
  const std::uint64_t start = find_record_start(path, format_, scanner_->offset(), offset);
  if (start == scanner_->offset()) return;
  File file = File::open_input(path);
  file.seek(start);
  scanner_ = std::make_unique<Scanner>(raw_source(std::move(file), start), Origin{path, start});
  make_parser();
}

std::string Reader::place() const {
  return fmt::format("{}: record '{}'", origin().place(record_line_), utf8::printable(parser_->id()));
}

std::optional<RawWord> Reader::next(Text& letters, Text& ids) {
  const bool starts_record = !parser_->is_open();
  if (starts_record && !parser_->find_record()) {
    if (record_ == 0 && origin().start == 0 && options_.warn)
      options_.warn(fmt::format("{}: this input is empty: it has no records", shown_name(origin().path)));
    warn_of_findings(origin().start == 0);
    return std::nullopt;
  }
  const std::uint64_t begin = scanner_->offset();
  if (starts_record) {
    ++record_;
    record_line_ = scanner_->line();
    parser_->open_record();
  }
  std::size_t count = 0;
  try {
    count = parser_->read_letters(options_.window.value_or(options_.longest_word), letters);
  } catch (const std::bad_alloc&) {
    throw LimitError(fmt::format("{}: out of memory after {} of it; cut it into shorter words with --window",
                                 place(), in_bytes(static_cast<double>(scanner_->offset() - begin))));
  }
  if (!options_.window && parser_->is_open()) {
    throw LimitError(
        fmt::format("{}: it is longer than the limit of {}; cut it into shorter words with --window", place(),
                    counted(options_.longest_word, "letter")));
  }
  if (parser_->findings().has_news()) warn_of_findings(false);
  append(ids, parser_->id());
  if (options_.window) {
    ids.push_back(':');
    append(ids, fmt::format_int(parser_->letters_read() - count + 1).c_str());
    ids.push_back('-');
    append(ids, fmt::format_int(parser_->letters_read()).c_str());
  }
  return RawWord{record_, record_line_, begin, scanner_->offset(), count};
}

}  // namespace wordrec
