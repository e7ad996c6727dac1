#include "input/reader.hpp"

#include <fmt/format.h>

#include <new>

#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {

std::string shorter_words() {
  return remedies({"cut it into shorter words with " + option("window"), "split the record"});
}

Reader::Reader(Input input, ReadOptions options, std::size_t chunk_bytes)
    : input_(std::move(input)),
      options_(std::move(options)),
      chunk_bytes_(chunk_bytes),
      scanner_(open(0)),
      format_(sniff(*scanner_, options_.format, options_.warn, options_.tokens)) {
  make_parser();
}

Reader::Reader(std::string_view text, InputFormat format, ReadOptions options)
    : options_(std::move(options)), scanner_(std::make_unique<Scanner>(text)), format_(format) {
  options_.warn = nullptr;
  make_parser();
}

std::unique_ptr<Scanner> Reader::open(std::uint64_t start) {
  std::unique_ptr<ByteSource> source;
  if (start == 0) {
    source = open_decoded(input_, options_.warn, content_of(options_.format));
  } else {
    File file = open_file(input_);
    file.seek(start);
    source = raw_source(std::move(file), start);
  }
  if (chunk_bytes_ > 0 && ReadAhead::suits(input_, chunk_bytes_)) {
    auto ahead = std::make_unique<ReadAhead>(input_, std::move(source), start, chunk_bytes_, options_.warn);
    ahead_ = ahead.get();
    source = std::move(ahead);
  }
  return std::make_unique<Scanner>(std::move(source), Origin{input_.name, start, input_.location()});
}

void Reader::parse_ahead(ReadAhead::ChunkParser parse) {
  // The id of a word on a line is its true line number, which a chunk does not tell.
  if (ahead_ != nullptr) ahead_->start(has_headers(format_) ? std::move(parse) : nullptr);
}

void Reader::parse_records(std::string_view text, InputFormat format, const ReadOptions& options,
                           ParsedRecords& parsed, const std::function<bool(Reader&)>& read,
                           const std::function<void()>& keep) {
  // The parsers look this far ahead, and must see there what the reader of the file would.
  constexpr std::size_t margin = 4096;
  parsed.begin = parsed.end = guess_record_start(text, format);
  Reader reader(text.substr(parsed.begin), format, options);
  try {
    while (read(reader)) {
      if (reader.parser_->is_open()) continue;
      if (!reader.parser_->find_record() || parsed.begin + reader.offset() + margin > text.size()) break;
      keep();
      parsed.end = parsed.begin + reader.offset();
      parsed.records = reader.record_;
      parsed.lines = reader.scanner_->line() - 1;
      parsed.shortest = std::min(parsed.shortest, reader.parser_->letters_read());
      parsed.longest = std::max(parsed.longest, reader.parser_->letters_read());
    }
  } catch (const Error&) {
    // The reader of the file will meet this error too, if the guess was right, and knows its line.
  }
  parsed.findings = std::move(reader.parser_->findings());
}

std::unique_ptr<ReadAhead::ParsedStretch> Reader::take_parsed(std::uint64_t limit, RawWord& base) {
  if (ahead_ == nullptr || parser_->is_open() || !parser_->find_record()) return nullptr;
  const auto* parsed = static_cast<const ParsedRecords*>(ahead_->parsed_at(offset()));
  if (parsed == nullptr || parsed->records == 0 || offset() + (parsed->end - parsed->begin) > limit)
    return nullptr;
  base = {record_, scanner_->line() - 1, offset(), offset() + (parsed->end - parsed->begin), 0};
  Findings& findings = parser_->findings();
  findings.add(parsed->findings, scanner_->line(), parsed->lines);
  findings.note_record(parsed->shortest);
  findings.note_record(parsed->longest);
  warn_of_findings(false);
  record_ += parsed->records;
  scanner_->jump(parsed->end - parsed->begin, parsed->lines);
  return ahead_->take_parsed();
}

void Reader::make_parser() {
  LetterRules rules = options_.rules ? options_.rules(format_) : LetterRules{};
  if (options_.tokens) {
    parser_ = token_parser(*scanner_, {.format = format_,
                                       .is_guessed = options_.format == InputFormat::automatic,
                                       .folds_case = rules.folds_case,
                                       .keeps_commas = options_.keeps_commas});
  } else if (format_ == InputFormat::fasta) {
    parser_ = fasta_parser(*scanner_, std::move(rules));
  } else if (format_ == InputFormat::fastq) {
    parser_ = fastq_parser(*scanner_, std::move(rules));
  } else if (is_one_word(format_)) {
    parser_ = whole_file_parser(*scanner_, rules, format_);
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
  if (is_one_word(format_) || !source().is_verbatim() || !is_regular_file(input_)) return;
  const std::uint64_t start = find_record_start(input_.location(), format_, scanner_->offset(), offset);
  if (start == scanner_->offset()) return;
  scanner_ = open(start);
  make_parser();
}

std::string Reader::place() const {
  return fmt::format("{}: record '{}'", origin().place(record_line_), utf8::printable(parser_->id()));
}

std::optional<RawWord> Reader::next(Text& letters, Text& ids) {
  const bool starts_record = !parser_->is_open();
  if (starts_record && !parser_->find_record()) {
    if (record_ == 0 && origin().start == 0 && options_.warn)
      options_.warn(fmt::format("{}: this input is empty: it has no records", shown_name(origin().name)));
    if (options_.warn) warn_of_findings(origin().start == 0);
    return std::nullopt;
  }
  const std::uint64_t begin = scanner_->offset();
  if (starts_record) {
    ++record_;
    record_line_ = scanner_->line();
  }
  std::size_t count = 0;
  try {
    if (starts_record) parser_->open_record();
    count = parser_->read_letters(options_.window.value_or(options_.longest_word), letters);
  } catch (const std::bad_alloc&) {
    throw LimitError(fmt::format("{}: out of memory after {} of it{}", place(),
                                 in_bytes(static_cast<double>(scanner_->offset() - begin)), shorter_words()));
  }
  if (!options_.window && parser_->is_open()) {
    throw LimitError(fmt::format("{}: it is longer than the limit of {}{}", place(),
                                 counted(options_.longest_word, "letter"), shorter_words()));
  }
  if (starts_record && count == 0 && is_one_word(format_) && options_.warn)
    options_.warn(fmt::format("{}: this input is empty, and so is its word", shown_name(origin().name)));
  if (options_.warn && parser_->findings().has_news()) warn_of_findings(false);
  append(ids, parser_->id());
  if (options_.window) {
    ids.push_back(':');
    append(ids, fmt::format_int(parser_->letters_read() - count + 1).c_str());
    ids.push_back('-');
    append(ids, fmt::format_int(parser_->letters_read()).c_str());
  }
  return RawWord{record_, record_line_, begin, scanner_->offset(), count, parser_->commas_separate()};
}

}  // namespace wordrec
